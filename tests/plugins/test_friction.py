import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import cadmech

THEORIES = ["uniform_pressure", "uniform_wear"]
each_theory = pytest.mark.parametrize("theory", THEORIES)
SPEED = {"speed": "10 rad/s"}


def integrated_ring(theory, inner, outer, half_angle, force, friction, coverage=1.0):
    """The torque in N·m and the pressure by radius, from strips along the face's slope."""
    sine = np.sin(np.radians(half_angle))

    def shape(radius):
        return 1 / radius if theory == "uniform_wear" else 1.0

    def normal_force(radius):
        return shape(radius) * 2 * np.pi * radius * coverage / sine

    level = force / quad(lambda radius: normal_force(radius) * sine, inner, outer)[0]
    torque = quad(lambda radius: friction * level * normal_force(radius) * radius, inner, outer)[0]
    return torque / 1000, lambda radius: level * shape(radius)


@each_theory
@pytest.mark.parametrize(
    ("name", "own", "faces"),
    [
        ("plate-clutch", {"plates": 1}, 2),
        ("plate-clutch", {"plates": 3}, 6),
        ("cone-clutch", {"half_angle": 12}, 1),
        ("thrust-bearing", {"coverage": 1}, 1),
        ("thrust-bearing", {"coverage": 0.6, "half_angle": 50}, 1),
    ],
)
def test_ring_faces_match_integrated_pressure(name, own, faces, theory):
    given = {"outer_radius": 50, "inner_radius": 32, "force": 700, "friction": 0.2, **own}
    design = cadmech.make(name, **given, theory=theory.replace("_", "-"), drive=SPEED)
    torque, pressure = integrated_ring(
        theory, 32, 50, own.get("half_angle", 90), 700, 0.2, own.get("coverage", 1)
    )
    summary = design.summary
    assert summary[f"torque_{theory}"] == pytest.approx(faces * torque)
    assert summary[f"power_{theory}"] == pytest.approx(10 * faces * torque)
    assert design.analyze(0)["values"]["friction_torque"] == pytest.approx(faces * torque)
    if theory == "uniform_wear":
        ends = summary["pressure_max_uniform_wear"], summary["pressure_min_uniform_wear"]
        assert ends == pytest.approx((pressure(32), pressure(50)))
    else:
        assert summary["pressure_uniform_pressure"] == pytest.approx(pressure(40))


@pytest.mark.parametrize(("half_angle", "wedging"), [(90, 1), (30, 2)])
def test_a_pivot_acts_at_two_thirds_of_its_radius_new_and_at_half_worn(half_angle, wedging):
    summary = cadmech.make(
        "thrust-bearing", kind="pivot", outer_radius=60, half_angle=half_angle, force=1000, friction=0.1
    ).summary
    assert [summary[f"torque_{theory}"] for theory in THEORIES] == pytest.approx([4 * wedging, 3 * wedging])
    assert summary["pressure_max_uniform_wear"] is None


@pytest.mark.parametrize(("friction", "sticks"), [(0.17, False), (0.18, True)])
def test_a_cone_sticks_once_friction_passes_the_tangent_of_its_angle(friction, sticks):
    summary = cadmech.make("cone-clutch", half_angle=10, friction=friction).summary
    normal, sine, cosine = summary["normal_force"], np.sin(np.radians(10)), np.cos(np.radians(10))
    assert summary["self_locking"] is sticks
    assert summary["engaging_force"] == pytest.approx(normal * (sine + friction * cosine))
    assert summary["releasing_force"] == pytest.approx(sticks * normal * (friction * cosine - sine))


@pytest.mark.parametrize("name", ["plate-clutch", "cone-clutch"])
def test_a_clutch_carries_its_output_only_while_closed_and_ends_as_it_began(name):
    design, at = cadmech.make(name, drive=SPEED), np.arange(0, 721, 15.0)
    motion = design.motion(at)
    output, fork = motion.links["output"], motion.slides["fork/frame"].position
    is_open, is_locked = fork > 1e-9, (at <= 120) | (at >= 600)
    assert is_open.any()
    assert output.omega[is_open] == pytest.approx(0)
    assert output.omega[is_locked] == pytest.approx(10)
    assert (output.angle[-1] - output.angle[0], fork[-1] - fork[0]) == pytest.approx((360, 0))
    assert fork.max() == pytest.approx(design.summary["fork_travel"])
    assert design.summary["mobility"] == 1
    assert design.analyze(360)["values"]["friction_torque"] == pytest.approx(0)
    slipping = design.analyze(530)["values"]
    assert slipping["power_loss"] > 0
    assert slipping["output_power"] + slipping["power_loss"] == pytest.approx(
        10 * slipping["friction_torque"]
    )


def integrated_shoe(theory, side, spin, friction):
    """For a unit of pressure: the moment that the cam must give the shoe, and the torque on the drum."""
    angle = np.radians(20 + (np.arange(20000) + 0.5) / 20000 * 110)
    out = np.exp(1j * (side * (np.radians(18) + angle) - np.pi / 2))
    pivot = 75 * np.exp(1j * (side * np.radians(18) - np.pi / 2))
    # Wear is as deep as the shoe's swing takes each point into the drum.
    depth = abs((1j * (100 * out - pivot) / out).real) / 75
    normal = (depth if theory == "uniform_wear" else 1) * 30 * 100 * np.radians(110) / 20000
    on_shoe = normal * out * (-1 + 1j * spin * friction)
    return side * ((100 * out - pivot).conj() * on_shoe).imag.sum(), (friction * normal * abs(out)).sum() / 10


BRAKE = {
    **{"radius": 100, "width": 30, "pivot_distance": 75, "pivot_angle": 18, "cam_distance": 70},
    **{"lining_start": 20, "lining_stop": 130, "force": 500, "friction": 0.32},
}


@each_theory
@pytest.mark.parametrize("spin", [1, -1])
def test_brake_shoes_match_integrated_pressure(theory, spin):
    design = cadmech.make("drum-brake", **BRAKE, theory=theory.replace("_", "-"), drive={"speed": 60 * spin})
    summary, arm = design.summary, 70 + 75 * np.cos(np.radians(18))
    leading = {"left": -1, "right": 1}[summary["leading_shoe"]]
    for shoe, side in (("leading", leading), ("trailing", -leading)):
        moment, torque = integrated_shoe(theory, side, spin, 0.32)
        assert summary[f"{shoe}_pressure_{theory}"] == pytest.approx(500 * arm / moment)
        assert summary[f"{shoe}_torque_{theory}"] == pytest.approx(500 * arm / moment * torque)
    assert summary[f"leading_torque_{theory}"] > 2 * summary[f"trailing_torque_{theory}"]
    locking = brentq(lambda friction: integrated_shoe(theory, leading, spin, friction)[0], 0, 2)
    assert summary[f"locking_friction_{theory}"] == pytest.approx(locking)
    torques = [design.analyze(at)["values"]["friction_torque"] for at in (0, 360)]
    assert torques == pytest.approx([summary[f"torque_{theory}"], 0])


@pytest.mark.parametrize("sharing", ["equal-force", "equal-travel"])
def test_the_brake_lever_does_the_work_that_the_shoes_take(sharing):
    design = cadmech.make("drum-brake", **BRAKE, sharing=sharing)
    summary, links = design.summary, design.motion([245]).links  # The cam has only just begun to turn.
    pressures = [summary[f"{shoe}_pressure_uniform_wear"] for shoe in ("leading", "trailing")]
    moments = [
        p * integrated_shoe("uniform_wear", side, 1, 0.32)[0]
        for p, side in zip(pressures, (-1, 1), strict=True)
    ]
    ratios = [abs(links[shoe].omega[0] / links["cam"].omega[0]) for shoe in ("left_shoe", "right_shoe")]
    assert summary["lever_torque_uniform_wear"] == pytest.approx(np.dot(moments, ratios) / 1000, rel=1e-3)
    assert np.mean(moments) == pytest.approx(500 * summary["force_arm"])
    assert (pressures[0] == pytest.approx(pressures[1])) is (sharing == "equal-travel")


def test_the_linings_meet_the_drum_when_on_and_clear_it_when_off():
    for span, low, high in (([0, 200], 0, 0.01), ([350, 370], 0.3, 2)):
        pairs = cadmech.make("drum-brake", drive={"range": span}).check().pairs
        gaps = {frozenset(pair.parts): pair.gap for pair in pairs}
        assert all(low < gaps[frozenset(("drum", f"{side}_lining"))] < high for side in ("left", "right"))


@pytest.mark.parametrize(("thread", "flank"), [("square", 0), ("acme", 14.5), ("trapezoidal", 15)])
@pytest.mark.parametrize("starts", [1, 3])
def test_screw_torque_balances_the_forces_on_its_flank(thread, flank, starts):
    design = cadmech.make(
        "lead-screw", diameter=30, pitch=6, starts=starts, thread=thread, load=900, friction=0.12
    )
    radius, lead = 13.5, 6 * starts
    helix = np.array([0, 2 * np.pi * radius, lead])  # Out, round and along.
    normal = np.cross([1, 0, -np.tan(np.radians(flank))], helix)
    helix, normal = helix / np.linalg.norm(helix), normal / np.linalg.norm(normal)
    for name, way in (("raising", 1), ("lowering", -1)):
        _, round_, along = normal - way * 0.12 * helix
        assert design.summary[f"thread_{name}_torque"] == pytest.approx(-way * 0.9 * radius * round_ / along)
    assert design.summary["self_locking"] is (starts == 1)


def test_a_two_start_square_screw_worked_by_hand():
    """Mean diameter 30, lead 8: 96 (8 + 2.4π) / (30π - 0.64) up, 96 (2.4π - 8) / (30π + 0.64) down."""
    collar = {"collar_inner_radius": 15, "collar_outer_radius": 25, "collar_friction": 0.08}
    summary = cadmech.make(
        "lead-screw", diameter=32, pitch=4, starts=2, load=6400, friction=0.08, **collar
    ).summary
    names = ("thread_raising_torque", "thread_lowering_torque", "collar_torque_uniform_wear")
    assert [summary[name] for name in names] == pytest.approx([15.937, -0.4656, 10.24], abs=1e-3)
    assert summary["efficiency_uniform_wear"] == pytest.approx(0.3113, abs=1e-4)


@each_theory
@pytest.mark.parametrize(("way", "name"), [(1, "raising"), (-1, "lowering")])
def test_the_screws_drive_pays_for_the_load_and_the_friction(theory, way, name):
    design = cadmech.make(
        "lead-screw", load=800, theory=theory.replace("_", "-"), drive={"speed": f"{way} rad/s"}
    )
    values, slide = design.analyze(100)["values"], design.motion([100, 460]).slides["nut/frame"]
    assert slide.position[0] - slide.position[1] == pytest.approx(design.summary["lead"])
    assert values["torque"] == pytest.approx(design.summary[f"{name}_torque_{theory}"])
    assert values["torque"] == pytest.approx(values["friction_torque"] - 0.8 * slide.velocity[0])
    assert design.summary[f"collar_torque_{theory}"] == pytest.approx(
        integrated_ring(theory, 7, 14, 90, 800, 0.1)[0]
    )


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("plate-clutch", {"inner_radius": 45}, r"inner_radius = 45 .* outer_radius = 40; use from 14 to 36"),
        ("cone-clutch", {"outer_radius": 5}, r"outer_radius = 5 is too small to make; use 15 or more"),
        ("thrust-bearing", {"inner_radius": 0}, r"inner_radius = 0 .* use from 6 to 28.5"),
        ("drum-brake", {"friction": 0.9}, r"friction = 0.9 makes the leading shoe lock .* less than 0\.\d+"),
        ("drum-brake", {"lining_stop": 170}, r"lining_stop = 170 .* use from 25 to 153"),
        ("lead-screw", {"pitch": 7, "starts": 4, "friction": 1.9}, r"friction = 1.9 jams .* less than 1.85"),
    ],
)
def test_impossible_parameters_are_named(name, given, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **given).check()
