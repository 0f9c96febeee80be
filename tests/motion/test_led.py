"""Linkages with two freedoms, one point of which is led along a route."""

import math
from itertools import pairwise

import numpy as np
import pytest

import cadmech
from cadmech import kit
from cadmech.errors import PluginError
from tests import properties
from tests.catalog import design_from

FIVE_BAR = {
    "points": {"O": (0, 0), "G": (80, 0), "A": (-30, 70), "B": (110, 70), "S": (40, 140)},
    "links": {"frame": "OG", "left": "OA", "right": "GB", "near": "AS", "far": "BS"},
    "driver": "near",
}
ARM = {
    "points": {"O": (0, 0), "E": (100, 0), "S": (100, -60)},
    "links": {"frame": "O", "upper": "OE", "fore": "ES"},
    "driver": "fore",
}


def lines(*corners):
    return [kit.Line(a, b) for a, b in pairwise(corners)]


def led(sketch, edges, point="S"):
    lead = kit.Lead(point, kit.Route(edges))
    return design_from(kit.Parameters, lambda _: kit.linkage(kit.Sketch(**sketch, lead=lead)))


def test_a_five_bar_follows_lines_and_arcs_at_the_drives_speed():
    design = led(FIVE_BAR, [*lines(60 + 120j, 20 + 120j), kit.Arc(40 + 120j, 20, math.pi, -math.pi)])
    assert design.cycle == kit.Cycle(0, pytest.approx(40 + 20 * math.pi), closed=True)
    motion = design.motion([10, 40 + 10 * math.pi, 50 + 20 * math.pi])
    position, velocity, acceleration = (rows[:, :2] for rows in motion.points["S"])
    assert position == pytest.approx(np.array([[50, 120], [40, 140], [50, 120]]))
    assert velocity / motion.speed == pytest.approx(np.array([[-1, 0], [1, 0], [-1, 0]]))
    assert acceleration / motion.speed**2 == pytest.approx(np.array([[0, 0], [0, -1 / 20], [0, 0]]))
    assert (design.summary["mobility"], design.summary["kutzbach"]) == (2, 2)
    properties.assert_joints_stay_together(design)
    properties.assert_derivatives_match_differences(design, properties.inner_positions(design, 23))


def test_an_open_route_has_a_knob_and_no_dead_center():
    design = led(ARM, lines(100 - 60j, 120 - 20j, 90))
    names = {part.name for part in design.parts}
    assert "knob_S" in names
    assert "handwheel" not in names
    assert not design.cycle.closed
    assert design.check().findings == ()
    with pytest.raises(cadmech.InputError, match="at = 90 is out of reach: the path runs from 0 mm to 80"):
        design.motion(90)


@pytest.mark.parametrize(
    ("closed", "used"), [(True, None), (False, None), (True, [-130, 95]), (False, [33, 170])]
)
def test_steps_end_at_corners_and_bound_the_motion(closed, used):
    points = [[0, 0], [40, 3], [2, 7], [41, 11], [5, 30], [44, 31]]
    drive = {"range": used} if used else {}
    travel = cadmech.make("pantograph", points=points, closed=closed, drive=drive)._pipeline.travel
    steps = travel.steps
    assert len(steps.start) < 80
    origin = travel.poses(np.linspace(steps.start, steps.stop, 201, axis=1).ravel()).origin
    spacing = (steps.stop - steps.start) / 200
    bend = abs(np.diff(origin.reshape(len(origin), -1, 201), 2)).max(axis=-1)
    assert (bend <= steps.bend[0] * spacing**2 + 1e-10).all()


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        ((100, 160.001, 100 + 10j), r"\[160, 0\], 60 mm along the path: upper and fore do not meet"),
        ((40 - 33j, 40 + 50j), r"\[40, 0\], 33 mm along the path: upper and fore lie flat"),
    ],
)
def test_a_route_out_of_reach_is_refused_with_the_place(corners, message):
    with pytest.raises(cadmech.InputError, match=message):
        led(ARM, lines(*corners))


def test_only_a_moving_point_can_be_led():
    with pytest.raises(cadmech.InputError, match="lead: 'O' is no moving point of fore"):
        led(ARM, lines(100, 110), point="O")


def test_a_linkage_with_one_freedom_cannot_be_led():
    sketch = ARM | {"points": ARM["points"] | {"G": (30, -70)}}
    sketch["links"] = ARM["links"] | {"frame": "OG", "stay": "GS"}
    with pytest.raises(cadmech.InputError, match="locked"):
        led(sketch, lines(100 - 60j, 120 - 40j))


def test_a_route_must_be_in_one_piece():
    with pytest.raises(PluginError, match="edge 1 of a route"):
        kit.Route([kit.Line(0, 1), kit.Line(2, 3)])
