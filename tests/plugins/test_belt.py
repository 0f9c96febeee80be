"""Belt drives, against the textbook's formulas and against their own solids."""

import math
from itertools import combinations

import cadquery as cq
import pytest
import shapely

import cadmech
from tests import properties
from tests.solids import meshed

OPEN = {"driver": 40, "driven": 100, "center_distance": 160}
CROSSED = {"driver": 50, "driven": 75, "center_distance": 190, "crossed": True}


def drive(*stages, speed=1000, **parameters):
    return cadmech.make("belt-drive", stages=list(stages), drive={"speed": speed}, **parameters)


def belt_length(driver, driven, center_distance, crossed=False):
    rise = (driver + driven if crossed else driver - driven) / 2
    slant = math.asin(rise / center_distance)
    return math.pi * (driver + driven) / 2 + 2 * slant * rise + 2 * center_distance * math.cos(slant)


def part(design, name):
    return next(one for one in design.parts if one.name == name)


def area_of(region):
    outer, *holes = (
        [(p.real, p.imag) for edge in loop for p in edge.polyline(1e-5)] for loop in region.loops
    )
    return shapely.Polygon(outer, holes)


@pytest.mark.parametrize(("stage", "rise"), [(OPEN, -30), (CROSSED, 62.5)])
def test_length_and_wrap_are_exact(stage, rise):
    (found,) = drive(stage).summary["stages"]
    assert found["length"] == pytest.approx(belt_length(**stage))
    assert found["wrap_angle"] == pytest.approx(
        180 + 2 * math.degrees(math.asin(rise / stage["center_distance"]))
    )


def test_each_stage_loses_its_slip_and_a_crossed_one_reverses():
    design = drive(CROSSED, OPEN | {"idler": {"diameter": 25}}, slip=0.03)
    links = design.motion(77).links
    speeds = {name: float(link.omega[0] / links["input"].omega[0]) for name, link in links.items()}
    assert speeds["countershaft_1"] == pytest.approx(-50 / 75 * 0.97)
    assert speeds["idler_2"] == pytest.approx(50 / 75 * 0.97 * 40 / 25)
    assert speeds["output"] == pytest.approx(-50 / 75 * 40 / 100 * 0.97**2)
    assert design.summary["mobility"] == 1
    properties.assert_contacts_do_not_slip_apart(design)


@pytest.mark.parametrize(("belt", "wedging"), [("flat", 1), ("v", 1 / math.sin(math.radians(19)))])
def test_tensions_hold_the_capstan_ratio_beyond_the_centrifugal_part(belt, wedging):
    summary = drive(OPEN, speed=6000, belt=belt, max_tension=200, mass_per_meter=0.1).summary
    (stage,), (tensions,), speed = summary["stages"], summary["tensions"], math.pi * 0.04 * 100
    tight, slack, centrifugal = (tensions[key] for key in ("tight", "slack", "centrifugal"))
    assert (tight, centrifugal) == pytest.approx((200, 0.1 * speed**2))
    grip = math.exp(0.3 * wedging * math.radians(stage["wrap_angle"]))
    assert (tight - centrifugal) / (slack - centrifugal) == pytest.approx(grip)
    assert stage["power"] == pytest.approx((tight - slack) * speed)
    assert tensions["initial"] == pytest.approx((tight + slack) / 2)


def test_no_speed_gives_more_power_than_the_best():
    def stage(speed):
        return drive(OPEN, speed=speed, density=1150).summary["stages"][0]

    best = stage(100)
    slower, at_best, faster = (stage(best["best_speed"] * factor)["power"] for factor in (0.99, 1, 1.01))
    assert max(slower, faster) < at_best == pytest.approx(best["power_max"])


def test_a_belt_of_the_width_needed_just_carries_the_power():
    given = {"speed": 8000, "belt_thickness": 1.5, "density": 1150, "power": 300}
    narrow = drive(OPEN, belt_width=8, **given)
    assert [finding.code for finding in narrow.check().findings] == ["belt-slips"]
    wide = drive(OPEN, belt_width=narrow.summary["stages"][0]["width_needed"], **given)
    assert wide.summary["stages"][0]["power"] == pytest.approx(300)


def test_v_belts_are_counted():
    one = drive(OPEN, belt="v").summary["stages"][0]["power"]
    assert drive(OPEN, belt="v", power=2.1 * one).summary["stages"][0]["belts_needed"] == 3


def test_a_belt_that_its_own_mass_overloads_fails():
    design = drive(OPEN, speed=30_000, density=1150)
    assert [finding.code for finding in design.check().findings] == ["belt-too-fast"]
    assert design.summary["stages"][0]["power"] == 0


@pytest.mark.parametrize("stage", [OPEN, CROSSED])
def test_every_step_takes_the_same_belt(stage):
    summary = drive(stage | {"step_ratios": [1, 0.4], "step": 3}).summary
    assert abs(summary["ratio"]) == pytest.approx(0.4)
    assert summary["steps"][2]["driven_speed"] == pytest.approx(summary["speeds"]["output"])
    for step, ratio in zip(summary["steps"], (stage["driven"] / stage["driver"], 1, 0.4), strict=True):
        sizes = {key: step[key] for key in ("driver", "driven")}
        assert sizes["driven"] / sizes["driver"] == pytest.approx(ratio)
        assert belt_length(**stage | sizes) == pytest.approx(belt_length(**stage))


@pytest.mark.parametrize("depth", [15, -15])
def test_an_idler_bends_the_slack_run_and_the_belt_is_as_long_as_reported(depth):
    design = drive(OPEN | {"idler": {"diameter": 24, "depth": depth}})
    (stage,), (plain,) = design.summary["stages"], drive(OPEN).summary["stages"]
    assert (stage["wrap_angle"] - plain["wrap_angle"]) * depth > 0
    assert design.motion(0).points["O2"].position[0, 1] < 0
    belt = part(design, "belt_1")
    band = area_of(belt.prisms[0].region)
    assert (belt.link, belt.material, band.is_valid) == ("frame", "rubber", True)
    assert band.area / design.summary["belt_thickness"] == pytest.approx(stage["length"], rel=1e-5)


@pytest.mark.parametrize(
    ("stage", "belt"),
    [(CROSSED, "flat"), (CROSSED | {"driver": 36, "driven": 120, "center_distance": 230}, "v")],
)
def test_the_runs_of_a_crossed_belt_do_not_meet(stage, belt):
    design = drive(stage, belt=belt)
    solid, summary = cq.Shape.cast(part(design, "belt_1").solid), design.summary
    width, thickness = summary["belt_width"], summary["belt_thickness"]
    area = (width - (belt == "v") * thickness * math.tan(math.radians(19))) * thickness
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(area * summary["stages"][0]["length"], rel=0.005)

    # Cut off both ends. Runs that met would leave one piece, or two without a gap.
    between = meshed(solid).trim_by_plane((1, 0, 0), 0).trim_by_plane((-1, 0, 0), -stage["center_distance"])
    runs = [piece for piece in between.decompose() if piece.volume() > 1]
    (gap,) = (one.min_gap(other, width) for one, other in combinations(runs, 2))
    assert thickness / 4 - 0.02 < gap < thickness


def test_a_v_belt_bears_on_its_flanks_and_not_on_the_bottom():
    design = drive(OPEN, belt="v", belt_width=8, belt_thickness=5)
    rim, belt = (cq.Shape.cast(part(design, name).solid) for name in ("driver_1", "belt_1"))
    middle = rim.Center().z
    assert rim.distance(belt.translate((0, 0, middle))) == pytest.approx(0.008, abs=1e-4)
    assert rim.distance(cq.Vertex.makeVertex(-20 + 2.5, 0, middle)) > 1


@pytest.mark.parametrize(
    ("stage", "parameters", "words"),
    [
        (OPEN | {"center_distance": 60}, {}, r"stages\[0\].center_distance = 60 .* over 70"),
        (OPEN | {"center_distance": 71}, {}, r"center_distance = 71 .* rims meet"),
        (OPEN | {"step": 2}, {}, r"step = 2 must be at most 1"),
        (OPEN | {"step_ratios": [2.5]}, {}, r"step_ratios has 2.5, which another step gives"),
        (
            {"driver": 10, "driven": 138, "center_distance": 75, "step_ratios": [1]},
            {},
            r"step_ratios has 1, .* overlap",
        ),
        (OPEN | {"idler": {"diameter": 30, "along": 5}}, {}, r"idler = .* into driver_1"),
        (OPEN | {"idler": {"diameter": 30, "depth": 90}}, {}, r"depth = 90 .* other run"),
        (CROSSED | {"idler": {"diameter": 30}}, {}, r"idler needs an open belt"),
        (CROSSED | {"center_distance": 80}, {"belt_width": 10}, r"center_distance = 80 .* twist; use \d+"),
        (OPEN | {"driver": 5}, {"belt_thickness": 3}, r"driver = 5 .* no room for a shaft"),
        (OPEN | {"driver": 2}, {"belt_thickness": 2}, r"driver = 2 .* no room for a shaft"),
        (OPEN, {"belt": "v", "belt_width": 5, "belt_thickness": 9}, r"belt_thickness = 9 .* under 5.03"),
        (OPEN, {"density": 1000, "mass_per_meter": 0.1}, r"density = 1000 stands in for mass_per_meter"),
        (OPEN, {"stock": {"thickness": 2}}, r"stock.thickness = 2 is too thin"),
    ],
)
def test_impossible_designs_are_refused(stage, parameters, words):
    with pytest.raises(cadmech.InputError, match=words):
        drive(stage, **parameters).check()
