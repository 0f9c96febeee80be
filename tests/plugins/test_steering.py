import re
import subprocess
import sys

import numpy as np
import pytest

import cadmech

both_gears = pytest.mark.parametrize("gear", ["ackermann", "davis"])


def lock_to_lock(design, count=400):
    """The left and right wheels' angles in radians, at positions that miss straight ahead."""
    motion = design.motion(np.linspace(design.cycle.start, design.cycle.stop, count))
    return [np.radians(motion.links[f"{side}_knuckle"].angle) for side in ("left", "right")]


def miss_of_rear_axle(design, at):
    """How far from the rear axle's line the two stub axles cross, in mm."""
    left, right = (np.radians(design.motion(at).links[f"{s}_knuckle"].angle[0]) for s in ("left", "right"))
    stubs = [[np.cos(left), -np.cos(right)], [np.sin(left), -np.sin(right)]]
    along_left, _ = np.linalg.solve(stubs, [design.parameters.pivot_spacing, 0])
    return along_left * np.sin(left) + design.parameters.wheelbase


@pytest.mark.parametrize(
    ("spacing", "wheelbase", "arm", "lock"), [(120, 240, 30, 35), (1300, 2750, 150, 50), (200, 110, 90, 75)]
)
def test_davis_steers_correctly_everywhere(spacing, wheelbase, arm, lock):
    design = cadmech.make("davis", pivot_spacing=spacing, wheelbase=wheelbase, arm=arm, lock=lock)
    left, right = lock_to_lock(design)
    assert 1 / np.tan(right) - 1 / np.tan(left) == pytest.approx(spacing / wheelbase, abs=1e-8)
    assert design.summary["exact_everywhere"]
    assert design.summary["ackermann_percentage_at_lock"] == pytest.approx(100)


def test_davis_with_another_arm_angle_is_only_right_straight_ahead():
    design = cadmech.make("davis", arm_angle=20)
    left, right = lock_to_lock(design)
    assert 1 / np.tan(right) - 1 / np.tan(left) == pytest.approx(2 * np.tan(np.radians(20)))
    assert not design.summary["exact_everywhere"]
    assert design.summary["exact_angles"] == [0]
    assert design.summary["ackermann_percentage_at_lock"] > 100


def test_ackermann_keeps_its_tie_rod_length():
    left, right = lock_to_lock(cadmech.make("ackermann", arm=30, arm_angle=20))
    lean = np.radians(20)
    span = 120 - 30j * (np.exp(1j * (right - lean)) - np.exp(1j * (left + lean)))
    assert abs(span) == pytest.approx(120 - 60 * np.sin(lean))


@pytest.mark.parametrize("settings", [{}, {"wheelbase": 400, "arm": 40, "lock": 45}, {"lock": 15}])
def test_the_designed_arm_angle_has_the_least_greatest_error(settings):
    best = cadmech.make("ackermann", **settings).summary
    for change in (-3, -0.01, 0.01, 3):
        other = cadmech.make("ackermann", arm_angle=best["arm_angle"] + change, **settings).summary
        assert other["steering_error_max"] > best["steering_error_max"]


def test_the_stub_axles_cross_on_the_rear_axle_at_the_exact_angles():
    design = cadmech.make("ackermann")
    right_turn, straight, left_turn = design.summary["exact_angles"]
    assert right_turn < straight == 0 < left_turn
    for at in (right_turn, left_turn):
        assert miss_of_rear_axle(design, at) == pytest.approx(0, abs=1e-5)
        assert abs(miss_of_rear_axle(design, at / 2)) > 10
        assert design.analyze(at)["values"]["ackermann_percentage"] == pytest.approx(100)


def test_parallel_arms_have_no_ackermann_effect():
    summary = cadmech.make("ackermann", arm_angle=0, lock=30).summary
    assert summary["ackermann_percentage_at_lock"] == pytest.approx(0, abs=1e-8)
    assert summary["outer_lock"] == pytest.approx(30)
    assert summary["steering_error_max"] == pytest.approx(np.degrees(np.arctan(1 / (3**0.5 - 0.5))) - 30)


@both_gears
def test_the_two_locks_mirror_each_other(gear):
    design = cadmech.make(gear, lock=40, arm_angle=12)
    left, right = np.degrees(lock_to_lock(design, 2))
    assert left[1] == pytest.approx(40)
    assert left == pytest.approx(-right[::-1])
    radii = [design.analyze(at)["values"]["turning_radius"] for at in left]
    assert radii == pytest.approx([design.summary["turning_radius_min"]] * 2)


def test_the_turning_radius_is_the_outer_wheels():
    summary = cadmech.make("davis", lock=45, wheel_offset=25).summary
    assert summary["turning_radius_min"] == pytest.approx(np.hypot(240 + 120, 240) + 25)


@both_gears
def test_straight_ahead_has_no_radius_or_percentage(gear):
    values = cadmech.make(gear).analyze(0)["values"]
    assert values["right_angle"] == pytest.approx(0, abs=1e-9)
    assert values["turning_radius"] is values["ackermann_percentage"] is None


@pytest.mark.parametrize(
    ("gear", "sound", "change", "met"),
    [
        ("davis", {"lock": 45}, {"lock": 60}, "guide_cross_bar"),
        ("ackermann", {"lock": 48}, {"wheel_diameter": 130}, "base"),
    ],
)
def test_a_wheel_that_meets_something_fails(gear, sound, change, met):
    assert cadmech.make(gear, **sound).check().ok
    report = cadmech.make(gear, **sound | change).check()
    assert not report.ok
    overlaps = {frozenset(pair.parts) for pair in report.pairs if pair.gap < 0}
    assert {frozenset((met, f"{side}_tire")) for side in ("left", "right")} <= overlaps


@both_gears
@pytest.mark.parametrize("diameter", [30, 54, 150])
def test_wheels_are_held_on_their_stubs_and_off_the_table(gear, diameter):
    parts = {part.name: part for part in cadmech.make(gear, wheel_diameter=diameter).parts}
    table = min(prism.bottom for prism in parts["base"].prisms)
    for side in ("left", "right"):
        assert parts[f"{side}_tire"].placement.position[2] - diameter / 2 > table
        web, *_, hub = parts[f"{side}_wheel"].prisms
        *_, shoulder, shank, _ = parts[f"{side}_stub"].prisms
        (cap,), (bore,) = parts[f"{side}_hub_cap"].prisms, hub.region.holes[0]
        assert 0 < bore.radius - shank.region.outer[0].radius < 0.3
        assert bore.radius < min(stop.region.outer[0].radius for stop in (shoulder, cap))
        assert 0 < web.bottom - shoulder.top < 0.3
        assert 0 < cap.bottom - hub.top < 0.3


def test_a_wheel_near_flopping_over_draws_a_warning():
    findings = cadmech.make("ackermann", lock=60).check().findings
    assert "transmission-angle" in [finding.code for finding in findings]


@pytest.mark.parametrize(
    ("gear", "name", "value", "others"),
    [
        ("ackermann", "lock", 60, {"arm_angle": 30}),
        ("ackermann", "arm", 5, {}),
        ("ackermann", "wheel_diameter", 8, {}),
        ("davis", "wheel_offset", 7, {}),
        ("davis", "wheelbase", 50, {}),
    ],
)
def test_a_refusal_offers_a_value_that_works(gear, name, value, others):
    with pytest.raises(cadmech.InputError, match=f"{name} = {value} ") as refusal:
        _ = cadmech.make(gear, **{name: value}, **others).parts
    offered = float(re.search(r"at (?:least|most) ([\d.]+)", str(refusal.value))[1])
    assert cadmech.make(gear, **{name: offered}, **others).parts


@both_gears
def test_arms_that_could_cross_are_refused(gear):
    with pytest.raises(cadmech.InputError, match=r"arm = 70 .* under 60"):
        cadmech.make(gear, arm=70)


def test_analysis_loads_nothing_heavy():
    script = (
        "import sys, cadmech\n"
        "for gear in ('ackermann', 'davis'): cadmech.make(gear).analyze(10)\n"
        "print(*{'OCP', 'cadquery', 'scipy'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
