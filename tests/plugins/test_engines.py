import math
import re

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

import cadmech

TURN = np.linspace(0, 360, 73)


def path(motion, point):
    return motion.points[point].position @ [1, 1j, 0]


def piston_height(angle, index, count, crank=14, rod=70, knuckle=17):
    """By root finding, with the crank at `angle` radians from the first cylinder."""
    pin, way = crank * np.exp(1j * angle), np.exp(2j * np.pi * index / count)
    first = brentq(lambda x: abs(x - pin) - rod, crank, 2 * rod, xtol=1e-13)
    joint = pin + knuckle * way * (first - pin) / rod
    return brentq(lambda x: abs(x * way - joint) - (rod - knuckle), (joint / way).real, 2 * rod, xtol=1e-13)


@pytest.mark.parametrize(("crank", "distance"), [(20, 95), (30, 100)])
def test_an_oscillating_cylinder_points_at_its_crank_pin(crank, distance):
    design = cadmech.make("oscillating-cylinder", crank=crank, center_distance=distance)
    motion, to_trunnion = design.motion(TURN), distance - crank * np.exp(1j * np.radians(TURN))
    assert motion.links["cylinder"].angle == pytest.approx(np.degrees(np.angle(to_trunnion)))
    assert motion.slides["piston/cylinder"].position == pytest.approx(distance - abs(to_trunnion))
    swing = 2 * math.degrees(math.asin(crank / distance))
    assert design.summary["stroke"] == pytest.approx(2 * crank)
    assert design.summary["cylinder_swing"] == pytest.approx(swing)
    assert design.summary["time_ratio"] == pytest.approx((180 + swing) / (180 - swing))


def test_a_pendulum_pump_is_a_slider_crank_seen_from_its_slider():
    design = cadmech.make("pendulum-pump", crank=20, pendulum=140)
    pump = design.motion(TURN)
    plain = cadmech.make("slider-crank", crank=20, rod=140).motion(TURN - 90)
    for ours, theirs in (("O", "O"), ("B", "B"), ("A", "S")):
        for own, seen, slider in zip(pump.points[ours], plain.points[theirs], plain.points["S"], strict=True):
            assert own @ [1, 1j, 0] == pytest.approx((seen - slider) @ [1j, -1, 0], abs=1e-7)
    assert design.summary["stroke"] == pytest.approx(40)
    assert design.summary["pendulum_swing"] == pytest.approx(2 * math.degrees(math.asin(20 / 140)))


@pytest.mark.parametrize("count", [3, 4, 9])
def test_radial_pistons_are_where_root_finding_puts_them(count):
    motion = cadmech.make("radial-engine", cylinders=count).motion(TURN)
    for index in range(count):
        heights = [piston_height(math.radians(at - 90), index, count) for at in TURN]
        way = 1j * np.exp(2j * np.pi * index / count)
        assert path(motion, f"S{index + 1}") == pytest.approx(way * np.array(heights), abs=1e-8)


def test_the_figures_of_articulated_rods():
    summary, tops = cadmech.make("radial-engine", cylinders=7).summary, []
    for index, cylinder in enumerate(summary["cylinders"]):
        due = math.tau * index / 7
        top = minimize_scalar(lambda angle, i=index: -piston_height(angle, i, 7), (due - 0.5, due, due + 0.5))
        bottom = minimize_scalar(piston_height, (due + 2.5, due + math.pi, due + 3.8), args=(index, 7))
        assert cylinder["top"] == pytest.approx(-top.fun)
        assert cylinder["stroke"] == pytest.approx(-top.fun - bottom.fun)
        assert cylinder["timing_error"] == pytest.approx(math.degrees(top.x - due), abs=1e-3)
        tops.append(-top.fun)
    assert summary["stroke"] == pytest.approx(28)
    assert summary["top_spread"] == pytest.approx(np.ptp(tops), abs=1e-6)


def test_part_of_a_turn_has_part_of_the_stroke_and_no_timing():
    summary = cadmech.make("radial-engine", drive={"range": [90, 180]}).summary
    assert summary["stroke"] == pytest.approx(14 + 70 - math.sqrt(70**2 - 14**2))
    assert {cylinder["timing_error"] for cylinder in summary["cylinders"]} == {None}


def test_a_rotary_engine_is_a_radial_one_seen_from_its_crank():
    rotary, radial = cadmech.make("rotary-engine"), cadmech.make("radial-engine")
    turning, still = rotary.motion(TURN), radial.motion(180 - TURN)
    assert path(turning, "B") == pytest.approx(np.full(len(TURN), 14j))
    for point in still.points:
        turned = path(still, point) * np.exp(1j * np.radians(TURN - 90))
        assert path(turning, point) == pytest.approx(turned, abs=1e-8)
    for one, other in zip(rotary.summary["cylinders"], radial.summary["cylinders"], strict=True):
        assert one == pytest.approx(other | {"timing_error": -other["timing_error"]}, abs=1e-3)


@pytest.mark.parametrize("name", ["radial-engine", "rotary-engine"])
@pytest.mark.parametrize("count", range(3, 10))
def test_every_count_of_cylinders_passes_in_five_layers(name, count):
    report = cadmech.make(name, cylinders=count).check()
    assert not report.findings
    assert max(report.layout["layers"].values()) <= 5
    assert not report.layout["top"]


@pytest.mark.parametrize(
    ("name", "parameter", "value", "others"),
    [
        ("oscillating-cylinder", "center_distance", 50, {}),
        ("oscillating-cylinder", "crank", 2, {}),
        ("oscillating-cylinder", "bore", 2, {}),
        ("oscillating-cylinder", "flywheel_radius", 200, {}),
        ("pendulum-pump", "pendulum", 60, {}),
        ("pendulum-pump", "pump_bore", 2, {}),
        ("pendulum-pump", "flywheel_radius", 10, {}),
        ("radial-engine", "rod", 42, {"cylinders": 3}),
        ("radial-engine", "knuckle_radius", 3, {}),
        ("rotary-engine", "rod", 70, {"bore": 50}),
    ],
)
def test_a_refusal_gives_a_size_that_works(name, parameter, value, others):
    with pytest.raises(cadmech.InputError, match=f"^{parameter} = {value} ") as refusal:
        cadmech.make(name, **{parameter: value}, **others).check()
    advice = float(re.search(r"use (?:from )?([\d.]+)", str(refusal.value))[1])
    assert cadmech.make(name, **{parameter: advice}, **others).check().ok


@pytest.mark.parametrize(
    ("name", "parameter", "value"),
    [
        ("oscillating-cylinder", "center_distance", 20),
        ("pendulum-pump", "pendulum", 18),
        ("radial-engine", "rod", 30),
        ("rotary-engine", "cylinders", 10),
    ],
)
def test_an_engine_that_cannot_turn_is_refused(name, parameter, value):
    with pytest.raises(cadmech.InputError, match=f"{parameter} = {value}"):
        cadmech.make(name, **{parameter: value}).motion(TURN)
