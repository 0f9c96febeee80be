"""Gears: ratios against formulas, teeth against a simulated rack, and backlash measured in the STEP file."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import affinity

import cadmech
from cadmech.clearance.pairs import check_clearance
from cadmech.geometry.outline import placed
from cadmech_gear_train.form import ToothForm
from cadmech_gear_train.mesh import mesh_row
from tests import properties
from tests.solids import outline_of, read_step
from tests.variants import GEARS


def polygon(points):
    return shapely.Polygon(np.column_stack([np.real(points), np.imag(points)]))


def teeth_of(design, name):
    outer = next(part for part in design.parts if part.name == name).prisms[0].region.outer
    return polygon([corner for edge in outer for corner in edge.polyline(0.0005)])


def free_turn(gear, center, mate):
    """Radians that `gear` can turn about `center`, both ways together, before it meets the edge `mate`."""

    def limit(way):
        free, blocked = 0.0, 0.05
        for _ in range(16):
            angle = (free + blocked) / 2
            hits = mate.intersects(affinity.rotate(gear, way * angle, center, use_radians=True))
            free, blocked = (free, angle) if hits else (angle, blocked)
        return free

    shapely.prepare(mate)
    return limit(1) + limit(-1)


@pytest.mark.parametrize(
    ("teeth", "settings"),
    [
        ([20, 31], {"backlash": 0.25}),
        ([12, 30], {"backlash": 0.1, "shifts": [[0.5, 0.2]], "pressure_angle": 25}),
        ([14, 20], {"backlash": 0.3, "diametral_pitch": 10}),
    ],
)
def test_backlash_in_the_step_file(tmp_path, teeth, settings):
    design = cadmech.make("gear-train", stages=[teeth], **settings)
    solids = read_step(design.export(tmp_path / "a.step", at=7))
    pinion, wheel = (polygon(outline_of(solids[name][0], 0.05)) for name in ("gear_1", "gear_2"))
    distance = solids["cap_O2"][0].Center().x
    rolling_radius = distance * teeth[0] / sum(teeth)
    assert free_turn(pinion, (0, 0), wheel.exterior) * rolling_radius == pytest.approx(
        settings["backlash"], abs=0.005
    )
    assert distance == pytest.approx(design.summary["meshes"][0]["center_distance"])


def test_backlash_widens_a_rings_gaps(tmp_path):
    solids = read_step(cadmech.make("planetary", backlash=0.3).export(tmp_path / "a.step", at=0))
    planet, ring = outline_of(solids["planet_1"][0], 0.05), outline_of(solids["ring"][0], 0.05, inner=True)
    assert free_turn(polygon(planet), (42, 0), polygon(ring).exterior) * 18 == pytest.approx(0.3, abs=0.005)


@pytest.mark.parametrize(
    ("teeth", "undercut"), [(8, True), (12, True), (17, False), (60, False), (400, False)]
)
def test_teeth_are_what_a_rack_cuts(teeth, undercut):
    """The rack is rolled through one gap of a blank. Above 41 teeth the root is outside the base circle."""
    design = cadmech.make("gear-train", module=1, stages=[[teeth, 40]], shifts=[[0, 0]], backlash=0)
    radius, slope, nose = teeth / 2, np.tan(np.radians(20)), 0.38
    flank = [
        (radius + x, side * (np.pi / 4 + x * slope)) for side, x in ((1, 3), (1, -1.25), (-1, -1.25), (-1, 3))
    ]
    cutter = shapely.Polygon(flank).buffer(-nose, join_style="mitre").buffer(nose, 32)
    cuts = [
        affinity.rotate(
            affinity.translate(cutter, 0, move), np.pi / teeth - move / radius, (0, 0), use_radians=True
        )
        for move in np.linspace(-5, 5, 1001)
    ]
    gap = shapely.union_all(cuts)
    points = shapely.get_coordinates(teeth_of(design, "gear_1")) @ [1, 1j]
    own = points[
        (np.angle(points) > 0) & (np.angle(points) < 2 * np.pi / teeth) & (abs(points) < radius + 0.95)
    ]
    assert len(own) > 10
    assert shapely.distance(shapely.points(own.real, own.imag), gap.boundary).max() < 0.005
    assert design.summary["gears"][0]["undercut"] == undercut


def test_contact_ratio_of_a_standard_pair():
    design = cadmech.make("gear-train", stages=[[20, 80]])
    angle = np.radians(20)
    path = sum(np.sqrt((r + 2) ** 2 - (r * np.cos(angle)) ** 2) - r * np.sin(angle) for r in (20, 80))
    assert design.summary["meshes"][0]["contact_ratio"] == pytest.approx(path / (2 * np.pi * np.cos(angle)))
    assert design.cycle.length == 4 * 360


def test_too_little_contact_fails_by_formula_and_by_geometry():
    design = cadmech.make("gear-train", stages=[[8, 8]], shifts=[[0, 0]])
    assert {"contact-ratio", "lost-contact"} <= {finding.code for finding in design.check().findings}
    assert cadmech.make("gear-train", stages=[[8, 8]]).check().ok


@pytest.mark.parametrize("name", GEARS)
def test_every_arrangement_works(name):
    design = cadmech.make(GEARS[name][0], **GEARS[name][1])
    assert [finding.message for finding in design.check().findings if finding.severity == "error"] == []
    assert design.summary["mobility"] == 1 + (name == "two driven")
    contacts = [pair.gap for pair in design.check().pairs if pair.kind == "contact"]
    assert len(contacts) == len(design._pipeline.travel.skeleton.contacts)
    assert all(0 < gap < 0.005 for gap in contacts)
    properties.assert_contacts_do_not_slip_apart(design)


@pytest.mark.parametrize("pitches", [0.5, 0.02, -0.01])
def test_a_gear_out_of_phase_fails(pitches):
    design = cadmech.make("gear-train", stages=[[20, 31]])

    def turned(part):
        plate, *rest = part.prisms
        outer = placed(plate.region.outer, 0j, np.exp(2j * np.pi * pitches / 31))
        return replace(part, prisms=(replace(plate, region=replace(plate.region, outer=outer)), *rest))

    parts = tuple(turned(part) if part.name == "gear_2" else part for part in design.parts)
    _, findings = check_clearance(
        design._pipeline.travel, replace(design._pipeline.construction, parts=parts), 0.2
    )
    assert findings[0].message.startswith(
        "gear_1 and gear_2 " + ("overlap by" if pitches > 0 else "should touch")
    )


def test_one_bad_tooth_is_not_hidden_by_the_others():
    design = cadmech.make("gear-train", stages=[[20, 31]])

    def bent(part):
        plate, *rest = part.prisms
        edges = plate.region.outer
        outer = (*edges[:30], *placed(edges[30:36], 0j, np.exp(0.004j)), *edges[36:])
        return replace(part, prisms=(replace(plate, region=replace(plate.region, outer=outer)), *rest))

    parts = tuple(bent(part) if part.name == "gear_2" else part for part in design.parts)
    _, findings = check_clearance(
        design._pipeline.travel, replace(design._pipeline.construction, parts=parts), 0.2
    )
    assert findings[0].code == "overlap"


@pytest.mark.parametrize(
    ("stages", "ratio"),
    [([[20, 31, 50]], 2.5), ([[20, 50], [25, 75], [26, 65]], -18.75), ([[60, 20]], -1 / 3)],
)
def test_train_ratios(stages, ratio):
    design = cadmech.make("gear-train", stages=stages, drive={"speed": 90})
    assert (design.summary["ratio"], design.summary["speeds"]["output"]) == pytest.approx((ratio, 90 / ratio))


@pytest.mark.parametrize("ratio", [3, -3, -0.4, np.pi, 25, -150])
def test_teeth_are_chosen_for_a_ratio(ratio):
    design = cadmech.make("gear-train", ratio=ratio)
    assert design.summary["ratio"] == pytest.approx(ratio, rel=1e-3)
    assert design.check().findings == ()


@pytest.mark.parametrize(
    "settings",
    [{"ratio": 12}, {"stages": [[9, 36], [20, 25]]}, {"stages": [[20, 60], [18, 46]], "modules": [2, 2.5]}],
)
def test_a_reverted_train_comes_back_to_its_input(settings):
    design = cadmech.make("gear-train", reverted=True, **settings)
    first, second = (mesh["center_distance"] for mesh in design.summary["meshes"])
    assert first == pytest.approx(second)
    assert design.motion().points["O3"].position[0] == pytest.approx(0)
    assert design.check().ok


@pytest.mark.parametrize("name", [name for name in GEARS if GEARS[name][0] == "planetary"])
def test_planetary_obeys_willis_and_conserves_power(name):
    summary = cadmech.make("planetary", **GEARS[name][1], torque=5).summary
    speeds, torques, teeth = (
        summary["speeds"],
        summary["torques"],
        [gear["teeth"] for gear in summary["gears"]],
    )
    train = -teeth[0] * teeth[-2] / (teeth[1] * teeth[-1])
    assert speeds["ring"] - speeds["carrier"] == pytest.approx(train * (speeds["sun"] - speeds["carrier"]))
    assert sum(torques.values()) == pytest.approx(0)
    assert sum(torques[member] * speeds[member] for member in torques) == pytest.approx(0, abs=1e-9)
    assert torques[summary["input"]] == 5


def test_planets_are_phased_one_by_one():
    design = cadmech.make("planetary", sun=12, planet=18, planets=4)
    links = design.motion(0).links
    pitches = np.array([links[f"planet_{number}"].angle[0] for number in range(1, 5)]) / 20
    assert np.cos(2 * np.pi * (pitches - pitches[0])) == pytest.approx([1, -1, 1, -1])
    assert design.check().ok
    properties.assert_solids_keep_reported_gaps(design, [33])


def test_a_rings_teeth_are_shortened_to_clear():
    design = cadmech.make("planetary", module=1, sun=12, planet=12)
    assert design.summary["gears"][-1]["tip_diameter"] / 2 == pytest.approx(17.405, abs=5e-4)
    assert design.summary["meshes"][-1]["tip_interference"] == pytest.approx(0.405, abs=5e-4)
    assert design.check().ok


def test_ring_interference_agrees_with_the_outlines():
    found = []
    for ring in (42, 46, 52):
        (mesh,) = mesh_row(ToothForm(backlash=0), 1.0, (40, ring), (0, 0), ends_in_ring=True)
        pinion, gaps = (
            np.array([z for e in g.outline for z in e.polyline(0.002)]) for g in (mesh.first, mesh.second)
        )
        outside = [
            polygon(mesh.center_distance + pinion * np.exp(1j * angle))
            .difference(polygon(gaps * np.exp(1j * mesh.second_angle(angle, 0, 1))))
            .area
            for angle in np.linspace(0, 2 * np.pi / 40, 12)
        ]
        found.append(mesh.ring_interference)
        assert mesh.ring_interference == (max(outside) > 1e-4)
    assert found == [True, True, False]


def test_planetary_teeth_for_a_ratio():
    assert cadmech.make("planetary", ratio=5).summary["ratio"] == pytest.approx(5)
    assert cadmech.make("planetary", ratio=-4, fixed="carrier").summary["ratio"] == pytest.approx(-4)


def test_a_rack_moves_by_the_pitch_circle():
    design = cadmech.make("rack-and-pinion", pinion=24, stroke=200)
    assert np.ptp(design.motion([-180, 180]).points["R"].position[:, 0]) == pytest.approx(48 * np.pi)
    assert design.summary["stroke"] == pytest.approx(200)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("gear-train", {"stages": [[7, 30]]}, r"stages\[0\]\[0\] = 7: must be greater than or equal to 8"),
        (
            "gear-train",
            {"stages": [[20, 40], [20, 60]], "reverted": True},
            r"second stage of \[15, 45\] would do",
        ),
        ("gear-train", {"backlash": 3}, "backlash = 3 .* must be 1 or less"),
        ("gear-train", {"ratio": 0}, "ratio = 0 must be from"),
        ("gear-train", {"module": 1, "diametral_pitch": 10}, "disagree"),
        ("gear-train", {"stages": [[8, 9]], "shifts": [[-1, -1]]}, "cannot mesh"),
        ("gear-train", {"stages": [[8, 400]] * 2}, "2,500 times as fast"),
        (
            "planetary",
            {"sun": 25},
            r"25 \+ 61, do not divide by 3.* sun = 24 with planet = 18.* planets = 1 or 2",
        ),
        ("planetary", {"sun": 12, "planet": 30, "planets": 6}, "would run into each other"),
        ("planetary", {"input": "ring"}, "input = 'ring' is also fixed; use 'sun' or 'carrier'"),
        ("planetary", {"fixed": "none"}, "second_input"),
        ("planetary", {"ratio": 40}, "ratio = 40 is beyond .* from 2.2"),
        ("rack-and-pinion", {"stroke": 9000}, "stroke = 9000 .* to 3110"),
    ],
)
def test_impossible_gears_are_explained(name, settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **settings)
