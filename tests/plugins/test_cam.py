"""Cams: their laws against formulas, and their STEP files against a follower that is dropped on them."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

import cadmech
from cadmech.clearance.pairs import check_clearance
from tests import properties
from tests.solids import outline_of, read_step
from tests.variants import CAMS


def lifted(law, lift=20, angle=120, **more):
    dwell = {"angle": 180 - angle}
    return [
        {"angle": angle, "lift": way * lift, "law": law, **more} if way else dwell for way in (1, 0, -1, 0)
    ]


def codes(design):
    return {finding.code for finding in design.check().findings}


def values(design, name, positions):
    return np.array([design.analyze(at)["values"][name] for at in positions])


# Peak velocity and acceleration for a unit lift in unit time, and what jumps at the ends.
LAWS = {
    "uniform": (1, 0, {"velocity-jump"}),
    "modified-uniform": (4 / 3, 16 / 3, {"acceleration-jump"}),
    "parabolic": (2, 4, {"acceleration-jump"}),
    "harmonic": (np.pi / 2, np.pi**2 / 2, {"acceleration-jump"}),
    "cycloidal": (2, 2 * np.pi, set()),
    "polynomial-345": (1.875, 10 / np.sqrt(3), set()),
    "polynomial-4567": (2.1875, 7.51319, set()),
    "modified-sine": (4 * np.pi / (4 + np.pi), 4 * np.pi**2 / (4 + np.pi), set()),
    "modified-trapezoid": (2, 8 * np.pi / (2 + np.pi), set()),
}


@pytest.mark.parametrize("law", LAWS)
def test_laws_have_their_known_peaks(law):
    design = cadmech.make("disc-cam", follower="knife", segments=lifted(law, 1), drive={"speed": 20})
    rise = design.summary["segments"][0]  # It takes one second.
    assert (rise["velocity_max"], rise["acceleration_max"]) == pytest.approx(LAWS[law][:2], rel=1e-5)
    assert values(design, "lift", [0, 60, 120, 240]) == pytest.approx([0, 0.5, 1, 0.5])
    assert codes(design) == LAWS[law][2]
    slow, fast = values(design, "lift_acceleration", [9.999, 10.001])
    assert values(design, "lift_jerk", [10])[0] == pytest.approx((fast - slow) / 0.002 * 120, abs=1e-4)


def test_a_parabolic_law_may_brake_harder_than_it_gains():
    design = cadmech.make("disc-cam", segments=lifted("parabolic", accelerating=0.75), drive={"speed": 20})
    assert values(design, "lift_acceleration", [30, 100]) == pytest.approx([40 / 0.75, -40 / 0.25])


def test_a_table_gives_its_lifts(tmp_path):
    rows = "".join(f"{at},{10 - 10 * np.cos(np.radians(at)):.6f}\n" for at in range(0, 360, 10))
    (tmp_path / "lift.csv").write_text("angle,lift\n" + rows)
    (tmp_path / "cam.toml").write_text('mechanism = "disc-cam"\nparameters.segments = [{file = "lift.csv"}]')
    design = cadmech.load(tmp_path / "cam.toml")
    assert values(design, "lift", [45, 355]) == pytest.approx(
        10 - 10 * np.cos(np.radians([45, 355])), abs=1e-4
    )
    assert design.check().findings == ()
    (tmp_path / "lift.csv").write_text("0,0\n90,five\n")
    with pytest.raises(cadmech.InputError, match=r"lift\.csv, line 2: lift = 'five'"):
        cadmech.load(tmp_path / "cam.toml")


def drop(points, follower, radius, offset):
    """The height at which a follower on x = offset comes to rest on the points of an edge."""
    x, y = points.real - offset, points.imag
    if follower == "flat":
        return y.max()
    if follower == "knife":
        crosses = np.flatnonzero((x * np.roll(x, -1) <= 0) & (y > 0))[0]
        after = (crosses + 1) % len(x)
        return y[crosses] + (y[after] - y[crosses]) * x[crosses] / (x[crosses] - x[after])
    under = abs(x) < radius
    return (y[under] + np.sqrt(radius**2 - x[under] ** 2)).max()


@pytest.mark.parametrize(
    ("follower", "offset", "rotation"),
    [
        ("knife", 5, "ccw"),
        ("roller", 0, "ccw"),
        ("roller", 9, "cw"),
        ("flat", 0, "cw"),
        ("spherical", -6, "ccw"),
    ],
)
def test_a_dropped_follower_has_the_programmed_lift(tmp_path, follower, offset, rotation):
    settings = {"follower": follower, "offset": offset, "rotation": rotation, "roller_radius": 10}
    design = cadmech.make("disc-cam", base_radius=30, segments=lifted("cycloidal"), **settings)
    cam = read_step(design.export(tmp_path / "a.step", at=0))["cam"][0]
    edge, at = outline_of(cam, 0.02), np.arange(0, 360, 5)
    prime = 30 + 10 * (follower in ("roller", "spherical"))
    rest = prime if follower == "flat" else np.sqrt(prime**2 - offset**2)
    turns = np.exp(1j * np.radians(at) * (1 if rotation == "ccw" else -1))
    found = np.array([drop(edge * turn, follower, 10, offset) for turn in turns]) - rest
    share = np.clip(np.minimum(at, 300 - at) / 120, 0, 1)
    assert found == pytest.approx(20 * (share - np.sin(2 * np.pi * share) / (2 * np.pi)), abs=0.005)
    dwells = sorted(arc.radius() for arc in cam.faces(">Z").outerWire().Edges() if arc.geomType() == "CIRCLE")
    assert len(dwells) == 2
    assert dwells[0] == pytest.approx(30, abs=0.005)


@pytest.mark.parametrize("name", ["tangent-cam", "arc-cam", "eccentric-cam"])
def test_a_contour_cam_is_plain_arcs_that_give_its_lift(tmp_path, name):
    design = cadmech.make(name)
    cam = read_step(design.export(tmp_path / "a.step", at=0))["cam"][0]
    assert {edge.geomType() for edge in cam.Edges()} <= {"CIRCLE", "LINE"}
    edge, at = outline_of(cam, 0.02), np.arange(0, 360, 15)
    found = [
        drop(edge * np.exp(1j * x), getattr(design.parameters, "follower", "roller"), 10, 0)
        for x in np.radians(at)
    ]
    assert np.array(found) - found[0] == pytest.approx(values(design, "lift", at), abs=0.005)


@pytest.mark.parametrize("name", CAMS)
def test_every_arrangement_works(name):
    design = cadmech.make(CAMS[name][0], **CAMS[name][1])
    assert design.check().ok
    assert design.summary["mobility"] == 1
    assert all(0 < pair.gap < 0.005 for pair in design.check().pairs if pair.kind == "contact")
    properties.assert_derivatives_match_differences(design, properties.inner_positions(design, 17))
    properties.assert_contacts_do_not_slip_apart(design)
    properties.assert_solids_keep_reported_gaps(design, [design.cycle.length * 0.23])


def test_a_groove_is_the_roller_and_the_fit_wide():
    design = cadmech.make("groove-cam")
    _, _, island, rim = next(part for part in design.parts if part.name == "cam").prisms
    inner, outer = (
        shapely.LinearRing([(z.real, z.imag) for edge in loop for z in edge.polyline(0.001)])
        for loop in (island.region.outer, rim.region.holes[0])
    )
    widths = shapely.distance(shapely.points(inner.coords), outer)
    assert widths == pytest.approx(15 + design.check().stock["fit"], abs=0.01)


@pytest.mark.parametrize(("cut_for", "code"), [(7.0, "overlap"), (8.0, "lost-contact")])
def test_a_cam_cut_for_the_wrong_roller_fails(cut_for, code):
    design = cadmech.make("disc-cam", base_radius=30, roller_radius=7.5)
    wrong = cadmech.make("disc-cam", base_radius=37.5 - cut_for, roller_radius=cut_for)
    assert found_with_cam_of(design, wrong) == [code]


def test_a_cam_cut_to_base_radius_plus_lift_fails():
    """That is a knife's cam. Under a roller it is right in the dwells and wrong on the flanks."""
    design = cadmech.make("disc-cam", base_radius=30)
    assert found_with_cam_of(design, cadmech.make("disc-cam", base_radius=30, follower="knife")) == [
        "overlap"
    ]


def found_with_cam_of(design, other):
    edge = next(part for part in other.parts if part.name == "cam").prisms[0].region.outer

    def recut(part):
        plate, *rest = part.prisms
        return replace(part, prisms=(replace(plate, region=replace(plate.region, outer=edge)), *rest))

    parts = tuple(recut(part) if part.name == "cam" else part for part in design.parts)
    _, findings = check_clearance(
        design._pipeline.travel, replace(design._pipeline.construction, parts=parts), 0.2
    )
    assert all("cam and roller" in finding.message for finding in findings)
    return [finding.code for finding in findings]


@pytest.mark.parametrize("limit", [15, 25])
def test_the_base_circle_is_sized_for_the_pressure_angle(limit):
    design = cadmech.make("disc-cam", pressure_angle_limit=limit, segments=lifted("harmonic"))
    at = np.linspace(0, np.pi, 2001)
    slopes = 15 * np.sin(at) / (design.summary["base_radius"] + 7.5 + 10 * (1 - np.cos(at)))
    assert design.summary["pressure_angle_max"] == pytest.approx(
        np.degrees(np.arctan(slopes.max())), abs=1e-4
    )
    assert limit - 0.2 < design.summary["pressure_angle_max"] <= limit
    smaller = cadmech.make("disc-cam", pressure_angle_limit=limit, segments=lifted("harmonic"), base_radius=8)
    assert "pressure-angle" in codes(smaller)


def test_a_flat_followers_figures():
    summary = cadmech.make("disc-cam", follower="flat", base_radius=25, segments=lifted("harmonic")).summary
    assert summary["face_width"] == pytest.approx(2 * 15)
    assert summary["curvature_radius_min"] == pytest.approx(25 + 20 - 22.5)


@pytest.mark.parametrize("follower", ["flat", "roller"])
def test_undercut_is_an_error_that_gives_a_base_radius(tmp_path, follower):
    settings = {"follower": follower, "roller_radius": 14, "segments": lifted("cycloidal", angle=45)}
    design = cadmech.make("disc-cam", base_radius=12, **settings)
    finding = design.check().findings[0]
    assert (finding.severity, finding.code) == ("error", "undercut")
    assert read_step(design.export(tmp_path / "a.step"))["cam"][0].isValid()
    base = float(finding.message.split("base_radius = ")[1].split()[0])
    assert cadmech.make("disc-cam", base_radius=base, **settings).check().ok
    assert cadmech.make("disc-cam", base_radius=0.7 * base, **settings).summary["undercut"]


def test_a_roller_cannot_follow_a_jump_in_speed():
    assert (
        "modified-uniform" in cadmech.make("disc-cam", segments=lifted("uniform")).check().findings[0].message
    )


def test_jump_speed_of_an_eccentric():
    spring = {"follower_mass": 3, "spring_rate": 5, "spring_preload": 60}
    design = cadmech.make("eccentric-cam", radius=60, eccentricity=40, drive={"speed": 700}, **spring)
    assert design.summary["jump_speed"] == pytest.approx(np.sqrt((60 + 5 * 80) / (3 * 0.04)) * 30 / np.pi)
    assert codes(design) == {"jump-speed"}


def test_contour_figures():
    tangent = cadmech.make("tangent-cam", base_radius=25, lift=15, ascent=60).summary
    assert (tangent["nose_radius"], tangent["flank_angle"]) == pytest.approx((10, 36.58677555))
    arcs = cadmech.make("arc-cam", base_radius=40, lift=24, ascent=75, nose_radius=8).summary
    assert (arcs["flank_radius"], arcs["flank_angle"]) == pytest.approx((100.3217153, 35.86702006))


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("disc-cam", {"segments": lifted("harmonic")[:3]}, "add up to 300°.*change one by 60°"),
        ("disc-cam", {"segments": [{"angle": 90, "lift": 5}, {}]}, "lifts add up to 5 mm"),
        ("disc-cam", {"segments": [{}]}, "never moves"),
        (
            "disc-cam",
            {"segments": lifted("harmonic", blend=0.2)},
            "blend = 0.2 needs law = 'modified-uniform'",
        ),
        ("disc-cam", {"base_radius": 20, "offset": 40}, "offset = 40 .* between -26.125 and 26.125"),
        ("disc-cam", {"arm_length": 50}, "arm_length = 50 needs follower_motion = 'oscillating'"),
        (
            "conjugate-cam",
            {"base_radius": 30, "pivot_distance": 500},
            "pivot_distance = 500 .* must be between",
        ),
        ("tangent-cam", {"lift": 40}, r"lift = 40 does not fit.* 22\.08 or less"),
        ("arc-cam", {"ascent": 40}, "lift = 14 would need hollow flanks.* under 6.07"),
        ("eccentric-cam", {"eccentricity": 50}, "eccentricity = 50 .* under radius = 35"),
        ("wedge-cam", {"segments": [{"lift": 4}]}, r"segments\[0\].length is missing"),
    ],
)
def test_impossible_cams_are_explained(name, settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **settings)
