import numpy as np
import pytest

import cadmech


@pytest.mark.parametrize("offset", [0, 25, -60])
def test_slider_follows_the_formula(offset):
    design = cadmech.make("slider-crank", crank=40, rod=140, offset=offset)
    at = np.linspace(0, 360, 100)
    x, y, _ = design.motion(at).points["S"].position.T
    theta = np.radians(at)
    assert x == pytest.approx(40 * np.cos(theta) + np.sqrt(140**2 - (40 * np.sin(theta) - offset) ** 2))
    assert y == pytest.approx(offset)
    advance = abs(np.arcsin(offset / 100) - np.arcsin(offset / 180))
    assert design.summary["stroke"] == pytest.approx(
        np.sqrt(180**2 - offset**2) - np.sqrt(100**2 - offset**2)
    )
    assert design.summary["time_ratio"] == pytest.approx((np.pi + advance) / (np.pi - advance))


def test_a_short_rod_only_rocks():
    design = cadmech.make("slider-crank", crank=60, rod=40, offset=10)
    assert (design.cycle.start, design.cycle.stop) == pytest.approx(
        np.degrees(np.arcsin([-30 / 60, 50 / 60]))
    )
    assert [finding.code for finding in design.check().findings] == ["dead-center"]


def test_a_guide_out_of_reach_is_explained():
    with pytest.raises(cadmech.InputError, match=r"offset = 200 .* between -180 and 180"):
        cadmech.make("slider-crank", offset=200)


def test_the_time_ratio_is_the_same_over_several_turns():
    once, twice = (cadmech.make("slider-crank", offset=30, drive={"range": [0, stop]}) for stop in (360, 720))
    assert twice.summary["time_ratio"] == pytest.approx(once.summary["time_ratio"])
    assert once.summary["time_ratio"] > 1.05
