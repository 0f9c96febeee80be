"""The general solver, on every kind of dyad and drive."""

import numpy as np
import pytest

import cadmech
from tests import properties
from tests.sketches import SKETCHES


def linkage(name, **settings):
    return cadmech.make("linkage", **SKETCHES[name] | settings)


@pytest.mark.parametrize("name", SKETCHES)
def test_motion_is_consistent_and_passes_through_the_sketch(name):
    design = linkage(name, drive={"speed": 40, "acceleration": -3})
    properties.assert_joints_stay_together(design)
    properties.assert_derivatives_match_differences(design, properties.inner_positions(design, 17))
    for point, motion in design.motion().points.items():
        assert motion.position[0, :2] == pytest.approx(SKETCHES[name]["points"][point], abs=1e-6)
    assert design.summary["mobility"] == 1


def test_every_dyad_is_among_the_sketches():
    def kind(stage):
        stage = getattr(stage, "stage", stage)
        return type(getattr(stage, "dyad", stage)).__name__

    used = {kind(stage) for name in SKETCHES for stage in linkage(name)._pipeline.whole.kinematics.stages}
    assert used == {"Crank", "Ram", "Carried", "RRR", "RRP", "RPR", "PRP", "RPP", "Tabled"}


def test_scotch_yoke_is_harmonic():
    at = np.linspace(0, 360, 50)
    yoke = linkage("scotch yoke").motion(at).points["Y"]
    assert yoke.position[:, 0] == pytest.approx(100 + np.hypot(20, 25) * np.cos(np.radians(at)))


def test_slotted_lever_has_the_time_ratio_of_its_tangents():
    returning = 2 * np.arccos(np.hypot(30, 30) / 100)
    summary = linkage("slotted lever").summary["slides"]["ram/frame"]
    assert summary["time_ratio"] == pytest.approx((2 * np.pi - returning) / returning)


def test_peaucellier_draws_a_straight_line():
    design = linkage("peaucellier")
    path = design.motion(properties.inner_positions(design, 50)).points["P"].position
    assert path[:, 0] == pytest.approx(180)
    assert np.ptp(path[:, 1]) > 100


def test_trammel_draws_an_ellipse():
    x, y, _ = linkage("pushed trammel").motion(np.linspace(-100, 100, 41)).points["P"].position.T
    assert (x / 150) ** 2 + (y / 50) ** 2 == pytest.approx(1)


def test_a_redundant_link_moves_though_kutzbach_says_no():
    design = linkage("coupled wheels")
    assert (design.summary["mobility"], design.summary["kutzbach"]) == (1, 0)
    links = design.motion(np.arange(0, 360, 0.5)).links
    assert links["rear"].angle == pytest.approx(links["crank"].angle, abs=1e-7)


def test_a_redundant_link_of_the_wrong_length_locks_it():
    with pytest.raises(cadmech.InputError, match="locked"):
        linkage("coupled wheels", points=SKETCHES["coupled wheels"]["points"] | {"H": [203, 0]})


def test_a_five_bar_has_one_freedom_too_many():
    points = {"O": [0, 0], "A": [0, 30], "B": [50, 70], "C": [100, 40], "G": [90, 0]}
    links = {"frame": "OG", "crank": "OA", "ab": "AB", "bc": "BC", "cg": "CG"}
    with pytest.raises(cadmech.InputError, match=r"does not fix the position of ab, bc and cg.*mobility 2"):
        cadmech.make("linkage", points=points, links={name: list(ends) for name, ends in links.items()})


def test_a_triad_that_cannot_turn_stops_at_its_limits():
    sketch = SKETCHES["triad on a slider"]
    design = linkage("triad on a slider", points=sketch["points"] | {"A": [60, 0], "O": [0, 0]})
    assert not design.cycle.closed
    properties.assert_joints_stay_together(design)
    speeds = abs(design.motion([design.home, design.cycle.stop]).links["plate"].omega)
    assert speeds[1] > 100 * speeds[0]


def test_a_position_out_of_reach_gives_the_range():
    design = cadmech.make("four-bar", ground=100, crank=70, coupler=60, rocker=50)
    limit = np.degrees(np.arccos((100**2 + 70**2 - 110**2) / (2 * 100 * 70)))
    assert (design.cycle.start, design.cycle.stop) == pytest.approx((-limit, limit))
    with pytest.raises(cadmech.InputError, match=r"at = 120 is out of reach.* from -78\.463° to 78\.463°"):
        design.motion(120)
    assert design.motion([78.463, 350]).at == pytest.approx([78.463, -10])


def test_a_range_limits_the_cycle():
    design = cadmech.make("four-bar", drive={"range": [100, 140]})
    assert (design.cycle.start, design.cycle.stop, design.home) == (100, 140, 120)
    assert all(100 <= pair.at <= 140 for pair in design.check().pairs)
    with pytest.raises(cadmech.InputError, match=r"outside drive\.range"):
        design.motion(10)


def test_a_range_picks_the_other_side_of_a_double_rocker():
    lengths = {"ground": 100, "crank": 80, "coupler": 30, "rocker": 90}
    with pytest.raises(
        cadmech.InputError, match=r"Put together again it works from -82\.8192° to -36\.8699°"
    ):
        cadmech.make("four-bar", **lengths).motion(-60)
    assert cadmech.make("four-bar", **lengths, drive={"range": [-80, -40]}).check().ok


@pytest.mark.parametrize("at", [np.nan, "north", [[1, 2]]])
def test_a_bad_position_is_refused(at):
    with pytest.raises(cadmech.InputError, match="at = "):
        cadmech.make("four-bar").motion(at)
