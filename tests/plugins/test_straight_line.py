"""The straight-line linkages, judged by the solved path of their tracing point."""

import numpy as np
import pytest
from scipy.optimize import linprog

import cadmech


def path(design, start=None, stop=None, point="P"):
    at = np.linspace(*((design.cycle.start, design.cycle.stop) if start is None else (start, stop)), 1501)
    return design.motion(at).points[point].position[:, :2].T


def least_departure(along, across):
    """From the best line, by linear programming: the least d with |across - slope·along - height| ≤ d."""
    line = np.column_stack([along, np.ones_like(along)])
    rows = np.column_stack([np.vstack([line, -line]), -np.ones(2 * len(along))])
    slope, _, departure = linprog([0, 0, 1], rows, np.concatenate([across, -across]), bounds=(None, None)).x
    return departure / np.hypot(1, slope)


@pytest.mark.parametrize(
    ("name", "parameters", "axis", "place"),
    [
        ("peaucellier", {}, 0, (150**2 - 75**2) / 100),
        ("peaucellier", {"crank": 33, "arm": 120, "side": 71}, 0, (120**2 - 71**2) / 66),
        ("hart", {}, 0, (200**2 - 110**2) / 4 / 80),
        ("hart", {"crank": 30, "fraction": 0.35}, 0, 0.35 * 0.65 * (200**2 - 110**2) / 60),
        ("kempe", {}, 1, 0),
        ("kempe", {"crank": 70, "arm": 170}, 1, 0),
        ("kempe", {"crank": 81, "arm": 105}, 1, 0),
        ("scott-russell", {}, 0, 0),
    ],
)
def test_exact_linkages_keep_to_their_line(name, parameters, axis, place):
    design = cadmech.make(name, **parameters)
    points = path(design)
    assert abs(points[axis] - place).max() < 1e-6
    assert design.summary["departure"] < 1e-6
    assert design.summary["stroke"] == pytest.approx(np.ptp(points[1 - axis]))
    assert design.summary["stroke"] > 100
    assert design.summary.get("line_distance", place) == pytest.approx(place)


def test_kempes_platform_does_not_turn():
    design = cadmech.make("kempe")
    at = np.linspace(design.cycle.start, design.cycle.stop, 200)
    motion = design.motion(at)
    assert np.ptp(motion.links["platform"].angle) < 1e-7
    assert motion.points["C2"].position[:, 0] == pytest.approx(160 * np.cos(np.radians(at)), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "parameters", "axis"),
    [
        ("scott-russell", {"nose": 120}, 1),
        ("grasshopper", {}, 1),
        ("watt", {}, 1),
        ("chebyshev", {}, 0),
        ("roberts", {}, 0),
    ],
)
def test_near_linkages_report_the_departure_from_the_best_line(name, parameters, axis):
    design = cadmech.make(name, **parameters)
    points, summary = path(design), design.summary
    assert summary["departure"] == pytest.approx(least_departure(points[axis], points[1 - axis]), rel=1e-3)
    assert summary["stroke"] == pytest.approx(np.ptp(points[axis]), rel=1e-4)
    assert 1e-4 < summary["departure"] / summary["stroke"] < 2e-3


def test_figures_follow_the_drive_range():
    usual, short = (cadmech.make("watt", drive=drive).summary for drive in ({}, {"range": [-5, 5]}))
    assert short["stroke"] == pytest.approx(300 * np.sin(np.radians(5)), rel=1e-3)
    assert short["departure"] < usual["departure"] / 100


@pytest.mark.parametrize("name", ["scott-russell", "grasshopper"])
def test_the_designed_crank_gives_the_straightest_line(name):
    def summary(**crank):
        return cadmech.make(name, tail=120, nose=180, drive={"range": [-10, 10]}, **crank).summary

    assert summary()["crank"] == pytest.approx(80)
    assert summary()["departure"] < min(summary(crank=crank)["departure"] for crank in (76, 84)) / 5


@pytest.mark.parametrize(
    ("parameters", "distance"),
    [
        ({"arm": 120, "second_arm": 200, "coupler": 175}, 109.4),
        ({"arm": 45, "second_arm": 90, "coupler": 60, "pivots": "same"}, 120),
    ],
)
def test_watts_tracing_point_is_the_one_that_runs_straightest(parameters, distance):
    design = cadmech.make("watt", **parameters)
    a, b, p = (path(design, -8, 8, point) for point in "ABP")
    assert np.hypot(*(p - a)) == pytest.approx(distance, abs=0.05)
    assert design.summary["tracer_distance"] == pytest.approx(distance, abs=0.05)
    for shift in (-0.03, 0.03):
        assert np.ptp(p[0]) < np.ptp((p + shift * (b - a))[0]) / 2


def test_chebyshev_is_level_in_the_middle_and_over_its_pivots():
    design = cadmech.make("chebyshev", ground=100, drive={"range": [np.degrees(np.arctan(3 / 4)), 90]})
    points = design.motion([design.cycle.start, np.degrees(np.arctan(4 / 3)), 90]).points
    assert points["P"].position[:, :2] == pytest.approx(np.array([[100, 100], [50, 100], [0, 100]]), abs=1e-3)
    for (a, b), length in {"AB": 50, "OQ": 100, "OA": 125, "QB": 125}.items():
        assert np.linalg.norm(points[a].position - points[b].position, axis=1) == pytest.approx(length)


def test_roberts_runs_between_its_pivots():
    x, y = path(cadmech.make("roberts"))
    assert x.min() + x.max() == pytest.approx(160)
    assert abs(y).max() < 0.5


def test_hoecken_turns_fully_and_draws_chebyshevs_line():
    design = cadmech.make("hoecken", crank=25)
    x, y = path(design, 90, 270)
    assert design.cycle.closed
    assert design.summary["stroke"] == pytest.approx(100)
    assert design.summary["departure"] == pytest.approx(least_departure(x, y), rel=1e-3)
    cognate = cadmech.make("chebyshev", ground=100).summary
    assert design.summary["departure"] == pytest.approx(cognate["departure"], rel=1e-3)
    steps = abs(np.diff(x))
    assert design.summary["speed_variation"] == pytest.approx(100 * (1 - steps.min() / steps.max()), abs=0.2)


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("peaucellier", {"side": 150}, "side = 150 must be shorter than arm = 150"),
        ("peaucellier", {"crank": 70}, r"crank = 70 .* between 37\.775 and 64\.677"),
        ("hart", {"short": 210}, "short = 210 must be shorter than long = 200"),
        ("hart", {"crank": 20}, r"crank = 20 .* between 23\.05 and 76\.95"),
        ("hart", {"fraction": 1.5}, r"fraction = 1\.5.* 0\.9"),
        ("kempe", {"arm": 80}, "arm = 80 .* from 96 to 320"),
        ("grasshopper", {"leg": 20}, r"leg = 20 .* over 35\.16"),
        ("watt", {"pivots": "same"}, r"second_arm = 150 .* at most 120 or at least 187\.5"),
        ("roberts", {"arm": 50}, "arm = 50 .* 80 or more"),
    ],
)
def test_impossible_lengths_are_named(name, parameters, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **parameters)
