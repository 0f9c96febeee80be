import numpy as np
import pytest
import shapely

from cadmech.geometry.polygon import inset
from cadmech.geometry.shapes import Disc, flatted_circle, hull, rounded_rectangle, scalloped_circle


def signed_area(loop):
    ring = shapely.LinearRing([(z.real, z.imag) for edge in loop for z in edge.polyline(1e-5)])
    return shapely.Polygon(ring).area * (1 if ring.is_ccw else -1)


def assert_closed(loop):
    assert [edge.end for edge in loop] == pytest.approx([edge.start for edge in loop[1:] + loop[:1]])


@pytest.mark.parametrize("seed", range(20))
def test_hull_agrees_with_shapely(seed):
    random = np.random.default_rng(seed)
    rows = random.integers((0, 0, 1), (6, 3, 4), (random.integers(1, 7), 3)) * [5.0, 5.0, 1.0]
    loop = hull(Disc(complex(x, y), radius) for x, y, radius in rows)
    expected = shapely.union_all(
        [shapely.Point(x, y).buffer(radius, 256) for x, y, radius in rows]
    ).convex_hull
    assert_closed(loop)
    assert signed_area(loop) == pytest.approx(expected.area, rel=1e-4)


@pytest.mark.parametrize(
    "loop", [flatted_circle(3, 2), rounded_rectangle(9, 4, 1), scalloped_circle(30, 10, 5)]
)
def test_outlines_close_and_run_counter_clockwise(loop):
    assert_closed(loop)
    assert signed_area(loop) > 0


def test_inset_shrinks_a_triangle_to_its_incircle():
    corners = [0j, 4 + 0j, 3j]
    assert inset(corners, 0.999) == pytest.approx([1 + 1j] * 3, abs=0.01)
    assert inset(corners, 1.001) == []
