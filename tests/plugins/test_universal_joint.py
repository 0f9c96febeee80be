import math

import numpy as np
import pytest

import cadmech
from tests import properties
from tests.catalog import design_of
from tests.solids import posed_solids

AT = np.linspace(-200, 560, 381)


def pin_directions(design, at):
    """Of the two forks, from where their caps are."""
    caps = {name: np.array(solid.Center().toTuple()) for name, solid in posed_solids(design, at).items()}
    return [
        (caps[a] - caps[b]) / np.linalg.norm(caps[a] - caps[b])
        for a, b in (("cap_2", "cap_1"), ("cap_4", "cap_3"))
    ]


@pytest.mark.parametrize("angle", [0, 12, 35, 80])
def test_the_tangent_law(angle):
    motion = cadmech.make("universal-joint", angle=angle).motion(AT)
    driving, driven = np.radians(AT), np.radians(motion.links["output"].angle)
    assert np.sin(driven) * np.cos(driving) * math.cos(math.radians(angle)) == pytest.approx(
        np.sin(driving) * np.cos(driven), abs=1e-12
    )
    assert abs(driven - driving).max() < math.pi / 2


def test_the_solids_pins_stay_square_and_start_in_the_plane_of_the_shafts():
    design = design_of("universal-joint")
    output = np.array([math.cos(math.radians(20)), math.sin(math.radians(20)), 0])
    for at in (0, 33, 140):
        first, second = pin_directions(design, at)
        assert [first @ second, first[0], second @ output] == pytest.approx([0, 0, 0], abs=1e-9)
        assert first[2] == pytest.approx(math.sin(math.radians(at)), abs=1e-9)


def test_a_flywheel_driven_through_twenty_degrees():
    found = cadmech.make("universal-joint", angle=20, drive={"speed": 1500}).analyze(100)
    assert found["links"]["output"] == pytest.approx(
        {"angle": 99.40804349, "omega": 148.1290691, "alpha": 934.2214285}
    )
    assert found["values"]["speed_ratio"] == pytest.approx(0.9430189425)
    assert found["summary"]["output_acceleration_max"] == pytest.approx(3083.40203)


def test_the_summary_against_its_formulas():
    summary, bend = cadmech.make("universal-joint", angle=25).summary, math.radians(25)
    first = math.degrees(math.atan(math.sqrt(math.cos(bend))))
    assert summary["unit_ratio_angles"] == pytest.approx([first, 180 - first, 180 + first, 360 - first])
    assert summary["fluctuation"] == pytest.approx(math.tan(bend) * math.sin(bend))
    assert summary["output_lead_max"] == pytest.approx(90 - 2 * first)
    assert (summary["equivalent_angle"], summary["mobility"]) == (pytest.approx(25), 1)
    allowed = cadmech.make("universal-joint", allowed_fluctuation=0.12).summary["angle_for_fluctuation"]
    assert cadmech.make("universal-joint", angle=allowed).summary["fluctuation"] == pytest.approx(0.12)


@pytest.mark.parametrize("angle", [0, 35])
def test_the_default_forks_take_these_angles(angle):
    report = cadmech.make("universal-joint", angle=angle).check()
    assert report.findings == ()


def test_past_its_limit_the_forks_collide():
    limit = design_of("universal-joint").check().summary["angle_limit"]
    design = cadmech.make("universal-joint", angle=limit + 0.5)
    assert not design.check().ok
    said, found = design.check().findings
    assert said.message.startswith(
        f"angle = {limit + 0.5:g} bends the joint too far: input_fork and output_fork"
    )
    assert found.message.startswith("input_fork and output_fork overlap by")
    assert found.message.endswith(f"at {found.at:.2f}°")
    solids = posed_solids(design, found.at)
    assert properties.shared_volume(solids["input_fork"], solids["output_fork"]) > 1e-3

    solids = posed_solids(cadmech.make("universal-joint", angle=limit), found.at)
    assert 0 < solids["input_fork"].distance(solids["output_fork"]) < 0.1


def test_deeper_forks_allow_more():
    shallow = cadmech.make("universal-joint", fork_depth=14).check().summary["angle_limit"]
    assert shallow < design_of("universal-joint").check().summary["angle_limit"] - 5


def test_the_cross_goes_in_between_the_ears():
    """With no caps, it slides straight out of the fork."""
    design = design_of("universal-joint")
    for lift in (0, 4, 8):
        assert design.solid("input_fork").distance(design.solid("cross").translate((0, 0, lift))) > 0.5


@pytest.mark.parametrize("arrangement", ["z", "w"])
def test_equal_angles_in_phase_are_even(arrangement):
    design = cadmech.make("double-universal-joint", angle=30, arrangement=arrangement)
    motion = design.motion(AT)
    assert motion.links["output"].angle == pytest.approx(AT)
    assert np.ptp(motion.links["middle"].omega) > 0.5
    assert design.summary["unit_ratio_angles"] is None
    x, y, _ = motion.points["B"].position[0] - motion.points["S"].position[0]
    assert math.degrees(math.atan2(y, x)) == pytest.approx({"z": 0, "w": 60}[arrangement])


@pytest.mark.parametrize(
    ("second", "phase", "arrangement"), [(20, 90, "z"), (10, 0, "w"), (33, 27, "z"), (5, -130, "w")]
)
def test_a_double_joint_against_vectors(second, phase, arrangement):
    design = cadmech.make(
        "double-universal-joint", angle=20, second_angle=second, phase=phase, arrangement=arrangement
    )
    headings = np.radians([20, 20 + (second if arrangement == "w" else -second)])
    middle, output = ([math.cos(one), math.sin(one), 0] for one in headings)
    at = np.radians(np.linspace(0, 360, 73))
    pin = np.cross(middle, np.column_stack([0 * at, np.cos(at), np.sin(at)]))
    pin = math.cos(math.radians(phase)) * pin + math.sin(math.radians(phase)) * np.cross(middle, pin)
    pin = np.cross(output, pin)
    turned = np.unwrap(np.arctan2(pin[:, 2], pin @ np.cross([0, 0, 1], output)))
    assert design.motion(np.degrees(at)).links["output"].angle == pytest.approx(
        np.degrees(turned - turned[0])
    )
    properties.assert_joints_stay_together(design)
    even = design.motion(design.summary["unit_ratio_angles"]).links
    assert even["output"].omega == pytest.approx(even["input"].omega)
    assert 1 / design.summary["speed_ratio_max"] == pytest.approx(
        math.cos(math.radians(design.summary["equivalent_angle"]))
    )


def test_a_twisted_double_joint_builds():
    design = cadmech.make("double-universal-joint", angle=15, second_angle=35, phase=40, arrangement="w")
    assert design.check().ok
    properties.assert_solids_keep_reported_gaps(design, [77])


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("universal-joint", {"angle": 90}, "angle = 90: must be less than or equal to 85"),
        ("universal-joint", {"fork_width": 4}, "fork_width = 4 is too small to make; use 10 or more"),
        ("universal-joint", {"fork_depth": 5}, "fork_depth = 5 .* use from 12 to 200"),
        ("universal-joint", {"stock": {"pin_diameter": 20}}, "pin_diameter = 20 .* use from 4 to 12.8"),
        ("universal-joint", {"layout": {"layers": {"input": 1}}}, "layout is for mechanisms of flat layers"),
        ("double-universal-joint", {"length": 30}, "length = 30 .* use 68 or more"),
    ],
)
def test_impossible_sizes(name, settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **settings).check()
