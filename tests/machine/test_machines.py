import cadquery
import numpy as np
import pygltflib
import pytest

import cadmech
from tests import properties
from tests.catalog import design_of

GEARS = {"mechanism": "gear-train", "parameters": {"module": 2, "stages": [[18, 36]]}}


def machine(first=GEARS, dynamics=None, **second):
    members = {"a": first, "b": {"mechanism": "four-bar", "driven_by": "a.output"} | second}
    return cadmech.make("machine", members=members, dynamics=dynamics)


def flat(rows):
    return rows[:, 0] + 1j * rows[:, 1]


def test_a_member_moves_as_it_does_alone_but_turned_and_on_its_shaft():
    design, at = machine(rotation=40, phase=25), np.linspace(0, 720, 31)
    alone = cadmech.make("four-bar", drive={"speed": -15}).motion(25 - at / 2).points["C"]
    together, turn = design.motion(at).points["b.C"], np.exp(1j * np.radians(40))
    assert (design.cycle.length, design.summary["mobility"]) == (720, 1)
    assert flat(together.position) == pytest.approx(54 + turn * flat(alone.position))
    assert flat(together.acceleration) == pytest.approx(turn * flat(alone.acceleration))
    assert design.analyze(100)["values"]["b.transmission_angle"] == pytest.approx(
        cadmech.make("four-bar").analyze(-25)["values"]["transmission_angle"]
    )


def test_the_shaper_cuts_slowly_and_returns_quickly():
    design = design_of("shaper.toml")
    ram = design.motion(np.linspace(0, 1080, 10_801)).points["lever.R"]
    assert np.ptp(ram.position[:, 0]) == pytest.approx(160, abs=1e-3)
    assert np.mean(ram.velocity[:, 0] > 0) == pytest.approx(1.8 / 2.8, abs=1e-3)


def test_each_valve_of_the_four_stroke_opens_once_in_two_turns():
    design, at = design_of("four_stroke.toml"), np.arange(720) + 0.5
    motion = design.motion(at)
    assert design.cycle.length == 720
    assert motion.points["engine.S"].position[[0, 180], 1] == pytest.approx([145, 85], abs=0.01)
    for valve, opens in (("exhaust", 150), ("intake", 350)):
        lift = motion.slides[f"{valve}.follower/frame"].position
        assert at[lift > lift.min() + 1e-9][[0, -1]] == pytest.approx([opens + 0.5, opens + 219.5])


def test_the_walker_always_has_a_foot_on_the_ground():
    motion = design_of("walker.toml").motion(np.arange(360))
    heights = np.array([motion.points[f"{leg}.F"].position[:, 1] for leg in ("front", "middle", "hind")])
    assert heights[1] == pytest.approx(np.roll(heights[0], -120))
    assert np.ptp(heights.min(axis=0)) < 0.05 * np.ptp(heights[0])


def test_members_are_checked_against_each_other():
    layers = design_of("machine").check().layout["layers"] | {"wiper.coupler": 1}
    report = cadmech.make("machine", layout={"layers": layers}).check()
    assert not report.ok
    assert any(set(pair.parts) == {"gears.gear_2", "wiper.coupler"} and pair.gap < 0 for pair in report.pairs)


def test_each_member_is_a_sub_assembly(tmp_path):
    design = design_of("machine")

    def parts_under(node):
        return {name for child in node.children for name in parts_under(child)} or {node.name}

    expected = {
        name: {p.name for p in design.parts if p.name.startswith(name)} for name in ("gears", "wiper")
    }
    assert {"wiper.crank", "wiper.pin_B"} <= expected["wiper"]
    for root in (design.assembly(), cadquery.Assembly.importStep(str(design.export(tmp_path / "a.step")))):
        children = {child.name: parts_under(child) for child in root.children}
        assert {name: children[name] for name in expected} == expected
        assert "base" in children["frame_link"]
    nodes = pygltflib.GLTF2().load(design.export(tmp_path / "a.glb")).nodes
    links = next(node for node in nodes if node.name == "wiper").children
    assert {nodes[part].name for link in links for part in nodes[link].children} == expected["wiper"]


def test_forces_pass_through_the_coupling():
    dynamics = {"from_solids": False, "loads": [{"link": "b.rocker", "torque": -6}]}
    alone = cadmech.make(
        "four-bar", dynamics=dynamics | {"loads": [{"link": "rocker", "torque": -6}]}
    ).forces(10)
    together = machine(dynamics=dynamics, phase=10, rotation=70).forces(0)
    assert together.drive_effort == pytest.approx(-alone.drive_effort / 2)
    assert together.joints["b.C"].force == pytest.approx(alone.joints["C"].force)


def test_a_members_own_spring_and_mass_count():
    cam = {"spring_rate": 2, "spring_preload": 5, "follower_mass": 0.4, "rotation": "cw"}
    alone = cadmech.make("disc-cam", drive={"speed": 15}, dynamics={"from_solids": False}, **cam).forces(50)
    design = machine(dynamics={"from_solids": False}, mechanism="disc-cam", parameters=cam, rotation=-30)
    assert design.forces(100).drive_effort == pytest.approx(alone.drive_effort / 2)
    assert design.check().ok


@pytest.mark.parametrize(
    ("first", "shaft", "second", "cycle"),
    [
        ({"mechanism": "geneva"}, "a.wheel", {"mechanism": "slider-crank"}, (2160, True)),
        ({"mechanism": "four-bar"}, "a.rocker", GEARS, (360, True)),
        ({"mechanism": "belt-drive"}, "a.output", {"mechanism": "scotch-yoke"}, None),
        (GEARS, "a.output", {"mechanism": "rack-and-pinion"}, None),
        (GEARS, "a.output", {"mechanism": "drum-brake", "rotation": 37}, (1440, True)),
    ],
    ids=["geneva", "rocker", "belt", "rack", "brake"],
)
def test_any_shaft_can_drive(first, shaft, second, cycle):
    design = machine(first, driven_by=shaft, **second)
    assert [finding.message for finding in design.check().findings] == []
    assert all(part.is_flat for part in design.parts)
    assert cycle in (None, (design.cycle.length, design.cycle.closed))
    assert design.cycle.closed == (second["mechanism"] != "rack-and-pinion")
    properties.assert_joints_stay_together(design)
    properties.assert_derivatives_match_differences(design, properties.inner_positions(design, 23))
    assert any(part.material == "rubber" for part in design.parts) == ("belt" in first["mechanism"])


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ({"driven_by": "a.outpt"}, "members.b.driven_by = 'a.outpt' is no shaft .* did you mean 'a.output'"),
        ({"driven_by": None}, "members.b.driven_by is missing; choose from a.input, a.output"),
        ({"mechanism": "for-bar"}, "members.b: mechanism = 'for-bar' is not known; did you mean 'four-bar'"),
        ({"parameters": {"crnk": 3}}, "members.b.parameters.crnk is not a known key; did you mean 'crank'"),
        ({"parameters": {"crank": 900}}, "members.b: crank = 900"),
        ({"parameters": 4}, "members.b.parameters = 4: must be a table"),
        ({"mechanism": "universal-joint"}, "use a mechanism that moves in a plane"),
        ({"mechanism": "machine"}, "use a mechanism that moves in a plane"),
        ({"mechanism": "wedge-cam"}, "no shaft can drive it"),
        ({"mechanism": "ackermann", "phase": 80}, "members.b.phase = 80 is out of its reach; use from"),
        ({"like": "c"}, "b.like = 'c' is no earlier member"),
    ],
)
def test_mistakes_are_named(second, message):
    with pytest.raises(cadmech.InputError, match=message):
        machine(**second)


def test_members_that_hardly_ever_meet_again_are_refused():
    with pytest.raises(cadmech.InputError, match="within 200 turns of the drive; use tooth counts"):
        machine({"mechanism": "gear-train", "parameters": {"stages": [[20, 41], [18, 47]]}})
