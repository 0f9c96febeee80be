import math

import numpy as np
import pytest

import cadmech

AT = np.linspace(0, 360, 721)


def test_the_yoke_is_harmonic():
    design = cadmech.make("scotch-yoke", crank=25, drive={"speed": "4 rad/s"})
    position, velocity, acceleration = (rows[:, 0] for rows in design.motion(AT).points["Y"])
    assert position == pytest.approx(25 * np.cos(np.radians(AT)), abs=1e-9)
    assert velocity == pytest.approx(-100 * np.sin(np.radians(AT)), abs=1e-9)
    assert acceleration == pytest.approx(-16 * position, abs=1e-9)
    assert [design.summary[key] for key in ("stroke", "speed_max", "acceleration_max")] == pytest.approx(
        [50, 100, 400]
    )


@pytest.mark.parametrize("pen", ["outside", "between"])
def test_the_trammel_draws_its_ellipse(pen):
    design = cadmech.make("elliptic-trammel", semi_major=90, semi_minor=35, pen=pen)
    x, y, _ = design.motion(AT).points["P"].position.T
    assert np.hypot(x / 90, y / 35) == pytest.approx(1, abs=1e-8)
    assert np.ptp(np.unwrap(np.arctan2(y, x))) == pytest.approx(math.tau)
    assert [design.summary[key] for key in ("length", "width", "mobility", "kutzbach")] == pytest.approx(
        [180, 70, 1, 0]
    )


def test_a_trammel_that_draws_an_arc_has_its_whole_guide():
    design = cadmech.make("elliptic-trammel", drive={"range": [40, 68]})
    assert design.check().ok
    assert design.summary["slider_spacing"] == cadmech.make("elliptic-trammel").summary["slider_spacing"]


def test_the_press_closes_at_its_angle():
    design = cadmech.make("toggle-press", closed_angle=2)
    summary, ram = design.summary, design.motion(AT).points["R"].position[:, 1]
    assert (summary["toggle_angle_min"], AT[ram.argmin()]) == pytest.approx((2, 180))
    opened = math.radians(summary["toggle_angle_max"])
    assert summary["stroke"] == pytest.approx(160 * (math.cos(math.radians(2)) - math.cos(opened)))


@pytest.mark.parametrize("at", [60, 150, 175])
def test_the_advantage_by_statics(at):
    """The rod's thrust is resolved at the knee along both toggle links."""
    found = cadmech.make("toggle-press").analyze(at)
    o, b, k, r = (np.array(found["points"][name]["position"][:2]) for name in "OBKR")
    rod, lower, radius = ((p - q) / np.linalg.norm(p - q) for p, q in ((k, b), (r, k), (b, o)))
    thrust = 1 / (rod @ [-radius[1], radius[0]])
    _, in_lower = np.linalg.solve(np.column_stack([k / np.linalg.norm(k), lower]), thrust * rod)
    assert found["values"]["mechanical_advantage"] == pytest.approx(abs(in_lower * lower[1]))


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("scotch-yoke", {"crank": 2}, "crank = 2 leaves no room for its pins; use 4 or more"),
        ("scotch-yoke", {"stock": {"pin_diameter": 20}}, "pin_diameter = 20 .* use 11.5 or less"),
        ("elliptic-trammel", {"semi_minor": 120}, "semi_minor = 120 .* use 100 or less"),
        ("elliptic-trammel", {"semi_minor": 95}, "semi_major = 100 .* use 110 or more, or pen = 'between'"),
        ("toggle-press", {"crank": 40}, "crank = 40 folds the knee too far .* use 29.59 or less"),
        ("toggle-press", {"rod": 50}, "rod = 50 .* use 75 or more"),
    ],
)
def test_impossible_sizes(name, settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **settings).check()
