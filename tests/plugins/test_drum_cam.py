import math

import cadquery as cq
import numpy as np
import pytest

import cadmech
from tests import properties
from tests.catalog import design_of
from tests.solids import posed_solids, read_step


def cycloid(at):
    """The default program."""
    up, down = (np.clip((at - start) / 130, 0, 1) for start in (0, 170))
    return 20 * (up - down - (np.sin(math.tau * up) - np.sin(math.tau * down)) / math.tau)


@pytest.mark.parametrize(("name", "rotation"), [("barrel-cam", "ccw"), ("end-cam", "cw")])
def test_a_roller_on_the_exported_cam_has_the_lift(tmp_path, name, rotation):
    """A plain cylinder, put where the formula says, all but touches the wall along its whole length."""
    design = cadmech.make(name, radius=32, rotation=rotation)
    cam, _ = read_step(design.export(tmp_path / "cam.step", at=0))["cam"]
    assert cam.isValid()
    walls = cq.Compound.makeCompound([face for face in cam.Faces() if face.geomType() != "CYLINDER"])
    for at in (20, 65, 150, 235, 280):
        turned = walls.rotate((0, 0, 0), (1, 0, 0), at if rotation == "ccw" else -at)
        for height in (28.5, 32, 35):
            center = cq.Vertex.makeVertex(cycloid(at), 0, height)
            rim = cq.Wire.makeCircle(7.5, center.Center(), (0, 0, 1))
            assert 0.005 < turned.distance(rim) < 0.0085
    assert design.motion(np.arange(360)).points["F"].position[:, 0] == pytest.approx(cycloid(np.arange(360)))


def test_the_groove_drives_both_ways():
    solids = posed_solids(design_of("barrel-cam"), 65)
    for push in (-1, 1):
        assert solids["roller"].translate((push, 0, 0)).distance(solids["cam"]) < 1e-6


def test_the_radius_is_sized_for_the_pressure_angle():
    steepest = 2 * 20 / math.radians(130)
    summary = cadmech.make("barrel-cam", pressure_angle_limit=20).summary
    assert 0 <= summary["radius"] - steepest / math.tan(math.radians(20)) < 0.5
    assert summary["pressure_angle_max"] == pytest.approx(
        math.degrees(math.atan(steepest / summary["radius"]))
    )


def test_the_springs_give_a_jump_speed():
    """A harmonic fall pulls hardest at the top: m·ω²·h/2 against the preload and the rate times h."""
    expected = math.sqrt((4 + 0.8 * 12) / (0.02 * 0.006)) * 60 / math.tau
    assert design_of("end_cam.toml").summary["jump_speed"] == pytest.approx(expected)


@pytest.mark.parametrize(("radius", "code"), [(4.95, "lost-contact"), (5.05, "overlap")])
def test_the_wrong_roller_is_found(radius, code):
    design = design_of("end_cam.toml")
    roller = design.solid("roller")
    box = roller.BoundingBox()
    tire = cq.Workplane(origin=(0, 0, box.zmin)).circle(radius).circle(4.5).extrude(box.zlen).val()
    core = roller.intersect(cq.Solid.makeCylinder(4.5, 200))
    findings = design.with_part("roller", core.fuse(tire).clean()).check().findings
    assert [finding.code for finding in findings if finding.severity == "error"] == [code]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"radius": 10}, r"radius = 10 leaves no core .* use 19.88 or more"),
        ({"roller_radius": 1}, "roller_radius = 1 leaves no room for its pin; use 2 or more"),
        (
            {"radius": 22, "segments": [{"angle": 40, "lift": 20}, {"lift": -20}]},
            r"radius = 22 gives a track that cannot be cut: the cam is undercut .* use radius = \d+",
        ),
        ({"segments": [{"angle": 180, "lift": 9, "law": "uniform"}, {"lift": -9}]}, "modified-uniform"),
    ],
)
def test_impossible_sizes(settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("barrel-cam", **settings).check()


def test_a_small_roller_is_seen_to_stay_in_touch():
    """Its mesh is just over 0.01 mm from the wall's at some places, which must not end the search there."""
    segments = [{"angle": 52.12, "lift": lift, "law": "harmonic"} for lift in (12.49, -12.49)]
    design = cadmech.make(
        "barrel-cam", roller_radius=2.8, rotation="cw", track_width=2.492, segments=[*segments, {}]
    )
    assert design.check().ok


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
def test_the_roller_rolls_either_way(rotation):
    properties.assert_contacts_do_not_slip_apart(cadmech.make("end-cam", rotation=rotation))
