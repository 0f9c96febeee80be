import numpy as np
import pytest
import shapely

from cadmech.geometry.outline import Region
from cadmech.geometry.polygon import inset
from cadmech.geometry.shapes import Disc, circle, flatted_circle, hull, rounded_rectangle, scalloped_circle
from cadmech.geometry.skin import Tangled, skin
from cadmech.geometry.spline import ARC_ERROR, SPLINE_ERROR, fit_spline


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


def test_a_spline_and_its_arcs_stay_on_the_curve():
    spline = fit_spline(lambda t: 90 * np.cos(t) + 30j * np.sin(t), 0.2, 4.0)
    points = np.array([corner for edge in spline.arcs() for corner in edge.polyline(1e-5)])
    x, y = points.real, points.imag
    off = ((x / 90) ** 2 + (y / 30) ** 2 - 1) / np.hypot(2 * x / 90**2, 2 * y / 30**2)
    assert 1e-5 < abs(off).max() < SPLINE_ERROR + ARC_ERROR


@pytest.mark.parametrize(
    "prisms",
    [
        [(Region(circle(5), (circle(2, 4),)), 0, 1)],
        [(Region(circle(5)), 0, 1), (Region(circle(2, 4)), 1, 2)],
        [(Region(circle(5)), 0, 1), (Region(circle(2)), 2, 3)],
    ],
    ids=["a hole through the edge", "an overhang", "two pieces"],
)
def test_prisms_that_make_no_plain_solid_are_refused(prisms):
    with pytest.raises(Tangled):
        skin(prisms)
