"""Against linkages that are solved again, in closed form, with their errors built in."""

import json
from itertools import product

import numpy as np
import pytest

import cadmech
from cadmech.explore.tolerances import point_error
from tests.catalog import ROOT
from tests.cli.test_commands import run  # noqa: F401 (A fixture.)

BAR = cadmech.make("four-bar", coupler_point=[75, 40])
EVERY = slice(0, 360, 20)
TURNS = np.exp(1j * np.radians(np.arange(0, 360, 20)))[:, None]


def apex(a, b, from_a, from_b):
    """To the left of a→b."""
    along = (abs(b - a) ** 2 + from_a**2 - from_b**2) / (2 * abs(b - a))
    return a + (b - a) / abs(b - a) * (along + 1j * np.sqrt(from_a**2 - along**2))


def four_bar(off, play=(0, 0, 0, 0)):
    """Each pin's play is a short link, given as a vector."""
    b = play[0] + (40 + off[1]) * TURNS + play[1]
    c = apex(b, 150 + off[0] + play[2] + play[3], 150 + off[2], 80 + off[5])
    return apex(b, c, 85 + off[3], 85 + off[4])


def slotted_lever(off):
    """Measured from the crank's pivot. The two guides are tilted about the middles of their travels."""
    center, ram_offset, ram_tilt, crank, lever, slot_offset, slot_tilt, rod = off
    pivot = -1j * (100 + center)
    arm = (40 + crank) * TURNS - pivot
    # The lever's direction is such that B is on the slot, which runs from 60 to 140 mm.
    turn = (
        arm / abs(arm) * np.exp(-1j * np.arcsin((slot_offset + slot_tilt * (abs(arm) - 100) / 80) / abs(arm)))
    )
    ends = [side * 80 + np.sqrt(90**2 - (200 - np.sqrt(200**2 - 80**2)) ** 2) for side in (-1, 1)]
    way = np.exp(1j * ram_tilt / 160)
    middle = np.mean(ends) + 1j * (100 + ram_offset)
    tip = (pivot + (200 + lever) * turn - middle) / way
    return middle + way * (tip.real + np.sqrt((90 + rod) ** 2 - tip.imag**2))


def extremes(errors):
    return np.column_stack([abs(part).max(axis=1) for part in (errors.real, errors.imag, errors)])


def test_the_worst_case_is_that_of_all_corners():
    found = point_error(BAR, "P", length=0.01, lengths={"B-A": "2 um"}, play=0)
    assert list(found.lengths) == ["A-D", "A-B", "B-C", "B-P", "C-P", "D-C"]
    corners = np.array([*product((-1, 1), repeat=6)]) * [0.01, 0.002, 0.01, 0.01, 0.01, 0.01]
    errors = four_bar(corners.T) - four_bar(np.zeros(6))
    assert found.worst_case[EVERY] == pytest.approx(extremes(errors), rel=2e-3)


def test_guides_that_shift_and_tilt():
    sizes = {"center_distance": 100, "crank": 40, "lever": 200, "rod": 90, "ram_height": 200}
    found = point_error(cadmech.make("slotted-lever", **sizes), "R", length=0.01, play=0)
    corners = 0.01 * np.array([*product((-1, 1), repeat=len(found.lengths))])
    errors = slotted_lever(corners.T) - slotted_lever(np.zeros(8))
    assert found.worst_case[EVERY] == pytest.approx(extremes(errors), rel=2e-3)


def test_play_is_short_links_at_their_worst():
    found = point_error(BAR, "P", length=0, play=0.01, plays={"C": 0.03})
    around = np.exp(2j * np.pi * np.arange(20) / 20)
    links = np.array([*product(0.005 * around, 0.01 * around, 0.04 * around)]).T  # C and D bear in line.
    errors = four_bar(np.zeros(6), (*links, 0)) - four_bar(np.zeros(6))
    ratio = found.worst_case[EVERY] / extremes(errors)
    assert 0.998 < ratio.min() <= ratio.max() < 1 / np.cos(np.pi / 20) + 0.002


def test_the_statistics_are_those_of_many_linkages():
    found, random = point_error(BAR, "P", length=0.1, play=0.05), np.random.default_rng(1)
    play = np.array([[0.025], [0.05], [0.05], [0.05]]) * np.exp(2j * np.pi * random.random((4, 20_000)))
    errors = four_bar(random.normal(0, 0.1 / 3, (6, 20_000)), play) - four_bar(np.zeros(6))
    sampled = [np.sqrt((abs(part) ** 2).mean(axis=1)) for part in (errors.real, errors.imag, errors)]
    assert found.deviation[EVERY] == pytest.approx(np.column_stack(sampled), rel=0.02)


def test_each_share_is_what_that_length_alone_does_to_a_jansen_leg():
    leg = cadmech.load(ROOT / "assemblies" / "jansen_leg.toml")
    lengths = leg.spec["parameters"]["lengths"]
    found = point_error(leg, "F", length=0, play=0, lengths=dict.fromkeys(lengths, 0.01))
    peak = found.summary["worst_case"]["y"]
    assert found.worst_case[:, 1].max() <= peak["error"] < 1.001 * found.worst_case[:, 1].max()
    shares = {frozenset(name.split("-")): share for name, share in peak["shares"]["lengths"].items()}
    for name, length in lengths.items():
        other = leg.with_settings(**{f"lengths.{name}": length + 1e-4})
        after, before = (one.motion(peak["at"]).points["F"].position[0, 1] for one in (other, leg))
        share = shares[frozenset(name.split("-"))]
        assert share * peak["error"] == pytest.approx(100 * abs(after - before), rel=2e-3, abs=1e-6)


def test_a_slider_at_the_end_of_its_stroke():
    design = cadmech.make("slider-crank")
    found, fit = point_error(design, "S"), design.check().stock["fit"]
    assert set(found.plays.values()) == {fit}
    assert found.worst_case[0, :2] == pytest.approx([0.2 + 2.5 * fit, 0.1 + 0.5 * fit])


def test_a_sliding_drive():
    design = cadmech.make(
        "linkage",
        points={"O": (0, 0), "B": (30, 40), "S": (105, 0)},
        links={"frame": ["O"], "crank": ["O", "B"], "rod": ["B", "S"]},
        lengths={},
        sliders=[{"point": "S", "link": "ram"}],
        driver="ram",
        drive={"range": [60, 120]},
    )
    found, off = (
        point_error(design, "B", length=0.01, play=0),
        0.01 * np.array([*product((-1, 1), repeat=3)]).T,
    )
    slider = found.at[:, None]
    errors = apex(0, slider + 1j * off[0], 50 + off[1], 85 + off[2]) - apex(0, slider + 0j, 50, 85)
    assert found.worst_case == pytest.approx(extremes(errors), rel=2e-3)


def test_a_led_point_is_exact_and_a_pantograph_scales_its_pivots_play():
    design = cadmech.make("pantograph", scale=3)
    led = point_error(design, design._pipeline.travel.skeleton.lead.point)
    assert led.worst_case == pytest.approx(0, abs=1e-9)
    copy = point_error(design, "P", length=0, play=0, plays={"O": 0.1})
    assert copy.worst_case == pytest.approx((3 - 1) * 0.1)


def test_a_cam_passes_its_shafts_play_on():
    found = point_error(cadmech.make("eccentric-cam"), "F", play=0.2)
    assert found.worst_case[:, :2] == pytest.approx(np.tile([0.2, 0.1], (361, 1)))


@pytest.mark.parametrize(
    ("mechanism", "settings", "point", "code"),
    [
        ("coupled-wheels", {}, "B2", "redundant"),
        ("four-bar", {"rocker": 40}, "P", "change-point"),
        ("four-bar", {"crank": 100}, "P", "dead-center"),
        ("four-bar", {"crank": 79.8}, "P", "near-singular"),  # With its errors the crank cannot go round.
    ],
)
def test_no_figure_where_it_would_mean_nothing(mechanism, settings, point, code):
    found = point_error(cadmech.make(mechanism, **settings), point)
    assert [finding.code for finding in found.findings] == [code]
    assert found.to_dict()["worst_case"] is None
    assert np.isnan(found.worst_case[0]).all()
    assert np.isnan(found.worst_case).all() == (code == "redundant")


def test_the_doubt_goes_with_tighter_tolerances_or_a_shorter_range():
    near = cadmech.make("four-bar", crank=79.8)
    assert point_error(near, "P", length=0.001, play=0).findings == ()
    assert [finding.code for finding in point_error(near, "P", length=0.02, play=0).findings] == [
        "second-order"
    ]
    assert point_error(near.with_settings(drive={"range": [40, 140]}), "P").ok


def test_the_command(run, tmp_path):  # noqa: F811
    given = ("tolerances", "four-bar", "--point", "B", "--length", "A-B=0.02", "--play", "0.05")
    status, out, _ = run(*given, "--json", "-o", "errors.csv")
    assert status == 0
    assert json.loads(out)["worst_case"]["size"]["error"] == pytest.approx(0.02 + 0.025)
    table = np.loadtxt(tmp_path / "errors.csv", delimiter=",", skiprows=1)
    assert table[90, :4] == pytest.approx([90, 0.025, 0.045, 0.045])
    assert "0.0450 mm" in run(*given)[1]
    assert run(*given, "--set", "rocker=40")[0] == 1
    for wrong in (("--length", "A-C=1"), ("--play", "-1"), ("--point", "A"), ("-o", "errors.txt")):
        assert run(*given, *wrong)[0] == 2
    assert "moves in space" in run("tolerances", "universal-joint", "--point", "P")[2]
