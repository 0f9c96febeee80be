import numpy as np
import pytest

import cadmech
from tests.catalog import design_of

SKETCH = {
    "points": {"A": [0, 0], "B": [20, 30], "C": [160, 80], "D": [150, 0]},
    "links": {"frame": ["A", "D"], "crank": ["A", "B"], "coupler": ["B", "C"], "rocker": ["D", "C"]},
    "lengths": {"A-B": 40, "B-C": 150, "C-D": 80},
}


def test_a_rough_sketch_with_lengths_is_the_four_bar():
    at = np.arange(360)
    sketched, named = cadmech.make("linkage", **SKETCH).motion(at), design_of("four-bar").motion(at)
    assert np.array(sketched.points["C"]) == pytest.approx(np.array(named.points["C"]))


def test_jansen_leg_keeps_its_lengths_and_walks_flat():
    design = design_of("jansen_leg.toml")
    points = design.motion(np.arange(360)).points
    for key, length in design.parameters.lengths.items():
        a, b = key.split("-")
        assert np.linalg.norm(points[a].position - points[b].position, axis=1) == pytest.approx(length)
    x, y, _ = points["F"].position.T
    on_ground = y < y.min() + 2
    assert on_ground.mean() > 0.4
    assert np.ptp(x[on_ground]) > 110
    assert design.summary["paths"]["F"] == pytest.approx({"width": np.ptp(x), "height": np.ptp(y)}, abs=0.01)


def test_triad_matches_a_separate_solution():
    """The expected place was worked out apart from cadmech."""
    design = design_of("triad.toml")
    assert design.motion(130).points["P"].position[0, :2] == pytest.approx([86.46416576, 30.66865407])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"driver": "coupler"}, "driver = 'coupler' must be pinned to the frame.*choose from crank, rocker"),
        ({"driver": "crnk"}, "did you mean 'crank'"),
        ({"lengths": {"A-X": 4}}, "lengths.A-X = 4 must name two of A, B, C, D"),
        ({"lengths": {"A-C": 4}}, "must join two points of one link"),
        ({"lengths": {"A-D": 4}}, "the frame is exactly as sketched"),
        ({"lengths": {"A-B": 40, "B-A": 41}}, "contradicts"),
        ({"lengths": {"B-C": 10, "C-D": 20, "A-B": 40}}, "span 10 to 30 mm, but .* 110 to 190 mm apart"),
        ({"links": SKETCH["links"] | {"extra": ["C", "Z"]}}, "links.extra: 'Z' is no point"),
        ({"links": SKETCH["links"] | {"brace": ["A", "C"]}}, "locked"),
        ({"points": SKETCH["points"] | {"B": [0, 0]}}, "in the same place"),
        ({"sliders": [{"point": "C", "on": "rail"}]}, r"sliders\[0\].on = 'rail' is no link"),
    ],
)
def test_a_faulty_sketch_is_explained(change, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("linkage", **SKETCH | change)


def test_a_slider_that_runs_off_to_infinity_ends_the_cycle():
    """Its second, equal slide leaves it to Newton's method."""
    on_crank = {"point": "S", "on": "crank", "link": "block"}
    design = cadmech.make(
        "linkage",
        points={"O": [0, 0], "T": [500, 0], "S": [400, 0]},
        links={"frame": ["O"], "crank": ["O", "T"]},
        sliders=[on_crank, on_crank, {"point": "S", "direction": 90}],
    )
    assert -90 < design.cycle.start < -80
    assert 80 < design.cycle.stop < 90
