from itertools import combinations

import numpy as np
import pytest

import cadmech
from tests.catalog import design_of


@pytest.mark.parametrize("name", ["jansen_leg.toml", "toggle_six_bar.toml", "triad.toml"])
def test_any_three_instant_centers_are_in_line(name):
    """Kennedy's theorem, in homogeneous coordinates so that centers at infinity count too."""
    analysis = design_of(name).analyze(77)
    centers = {
        frozenset(pair.split("/")): [*at["direction"], 0]
        if isinstance(at, dict)
        else [at[0] / 100, at[1] / 100, 1]
        for pair, at in analysis["instant_centers"].items()
    }
    for links in combinations(analysis["links"], 3):
        rows = np.array([centers[frozenset(pair)] for pair in combinations(links, 2)])
        assert np.linalg.det(rows / np.linalg.norm(rows, axis=1, keepdims=True)) == pytest.approx(0, abs=1e-9)


def test_a_link_that_only_shifts_has_its_center_at_infinity():
    centers = cadmech.make("slider-crank").analyze(90)["instant_centers"]
    assert centers["frame/rod"]["direction"] == pytest.approx([0, 1])
    assert centers["frame/slider"]["direction"] == pytest.approx([0, 1])


def test_rubbing_speed_is_radius_times_relative_speed():
    analysis = cadmech.make("slider-crank", drive={"speed": "10 rad/s"}, stock={"pin_diameter": 8}).analyze(0)
    speeds = {name: joint["rubbing_speed"] for name, joint in analysis["joints"].items()}
    rod = 10 * 40 / 140
    assert speeds == pytest.approx({"O": 40, "B": 4 * (10 + rod), "S": 4 * rod, "slider/frame": 0})


def test_a_dead_center_still_has_its_centers():
    design = cadmech.make("four-bar", ground=100, crank=70, coupler=60, rocker=50)
    analysis = design.analyze(design.cycle.stop)
    assert analysis["instant_centers"]["frame/coupler"] == pytest.approx(
        analysis["points"]["B"]["position"][:2], abs=0.01
    )
