"""The check on solids: planted faults are found, and gaps agree with OCCT and with geometry."""

import math

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

import cadmech
from tests.catalog import design_of
from tests.housings import perforated_plate
from tests.properties import shared_volume
from tests.solids import posed_solids

LARGE = {"ground": 1500, "crank": 400, "coupler": 1500, "rocker": 800}


def ball(radius):
    return cq.Solid.makeSphere(radius, angleDegrees1=-90)


def pair_of(design, *names):
    return next((pair for pair in design.check().pairs if set(pair.parts) == set(names)), None)


def errors(design):
    return [finding for finding in design.check().findings if finding.severity == "error"]


def occt_gap(a, b):
    return BRepExtrema_DistShapeShape(a.wrapped, b.wrapped).Value()


def ball_beyond_the_crank(gap, angle=217.3):
    """Between two samples of the cycle, and halfway up the crank."""
    design = cadmech.make("four-bar", **LARGE)
    box = design.solid("crank").BoundingBox()
    reach = box.xmax + 2 + gap
    place = (reach * math.cos(math.radians(angle)), reach * math.sin(math.radians(angle)), box.center.z)
    return design.with_obstacle(ball(2), name="ball", position=place)


def test_a_brief_graze_is_found():
    design = ball_beyond_the_crank(-0.03)
    pair = pair_of(design, "crank", "ball")
    assert pair.gap == pytest.approx(-0.03, abs=0.01)
    assert pair.at == pytest.approx(217.3, abs=0.2)
    assert [finding.code for finding in errors(design)] == ["overlap"]
    for aside, touches in ((0, True), (0.3, False), (-0.3, False)):
        solids = posed_solids(design, 217.3 + aside)
        assert (occt_gap(solids["crank"], solids["ball"]) < 1e-9) == touches


@pytest.mark.parametrize("gap", [0.5, 0.21, 4.0])
def test_a_near_miss_is_measured(gap):
    design = ball_beyond_the_crank(gap)
    assert gap - max(0.02, 0.01 * gap) <= pair_of(design, "crank", "ball").gap <= gap
    assert design.check().ok


def test_a_verdict_does_not_hang_on_the_mesh():
    """Both are nearer to the required 0.2 mm than the first mesh is to the ball."""
    assert ball_beyond_the_crank(0.204).check().ok
    assert [finding.code for finding in errors(ball_beyond_the_crank(0.196))] == ["clearance"]


def test_an_obstacle_inside_a_part_is_found():
    """The handwheel never uncovers it, so their surfaces never meet."""
    design = design_of("four-bar")
    height = design.solid("handwheel").BoundingBox().center.z
    design = design.with_obstacle(ball(1), name="ball", position=(15, 0, height))
    assert pair_of(design, "handwheel", "ball").gap == pytest.approx(-2, abs=0.02)
    assert not design.check().ok


def test_parts_inside_an_obstacle_are_found_but_not_inside_its_hollow():
    block = cq.Workplane().box(900, 900, 200)
    solid = design_of("four-bar").with_obstacle(block, name="block")
    assert pair_of(solid, "coupler", "block").gap == pytest.approx(-5, abs=0.05)
    assert design_of("four-bar").with_obstacle(block.cut(cq.Workplane().box(800, 800, 100))).check().ok


@pytest.mark.parametrize(("gap", "is_ok"), [(1.0, True), (-1.0, False)])
def test_a_plate_of_many_holes(gap, is_ok):
    design = design_of("four-bar")
    top = design.solid("cap_B").BoundingBox().zmax
    design = design.with_obstacle(perforated_plate(225), name="lid", position=(-80, -110, top + gap))
    assert gap - 0.02 <= pair_of(design, "cap_B", "lid").gap <= gap + 0.02 * (not is_ok)
    assert design.check().ok == is_ok


def test_a_part_buried_in_a_solid_of_many_faces_is_found():
    """None of its faces comes near, so only those that the probes cross are meshed."""
    block = perforated_plate(225, width=9000, thickness=200)
    design = design_of("four-bar").with_obstacle(block, name="block", position=(-1270, -1230, -100))
    assert pair_of(design, "coupler", "block").gap < 0


def test_an_obstacle_may_touch_its_own_link_but_not_run_into_it():
    design = design_of("four-bar")
    floor = design.solid("base").BoundingBox().zmin
    table = cq.Workplane().rect(400, 200).extrude(-10)
    assert design.with_obstacle(table, position=(0, 0, floor)).check().ok
    (finding,) = errors(design.with_obstacle(table, name="table", position=(0, 0, floor + 0.5)))
    assert finding.message == "base and table, both on frame, overlap by 0.5 mm"


def random_solid(rng):
    x, y, z = rng.uniform(3, 14, 3)
    return [
        lambda: cq.Workplane().box(x, y, z).val(),
        lambda: cq.Solid.makeCylinder(x / 2, 2 * y),
        lambda: cq.Solid.makeCone(x / 2 + 1, x / 5, y),
        lambda: ball(x / 3),
        lambda: cq.Solid.makeTorus(x / 3 + 2, 1.2),
    ][rng.integers(5)]()


@pytest.mark.parametrize("seed", range(6))
def test_the_gap_is_never_above_occt_and_close_to_it(seed):
    """A random solid on a random link, with another put in its way."""
    rng = np.random.default_rng(seed)
    name, link = [("four-bar", "coupler"), ("oldham-coupling", "disc"), ("universal-joint", "cross")][
        seed % 3
    ]
    plain, at = design_of(name), float(rng.uniform(0, 360))
    far_out = tuple(rng.uniform(-20, 20, 3) + np.array([0, 0, 150]))
    rider = plain.with_obstacle(
        random_solid(rng), name="rider", link=link, position=far_out, rotation=rng.uniform(0, 360, 3).tolist()
    )
    # The post is brought up from outside the path until it is about 2 mm from it.
    positions = np.linspace(0, 360, 120, endpoint=False) + at % 3
    path = [posed_solids(rider, one)["rider"] for one in positions]
    way = cq.Vector(*rng.normal(size=3)).normalized()
    post = random_solid(rng).rotate((0, 0, 0), tuple(rng.normal(size=3)), 70)
    post = post.translate(max((one.Center() for one in path), key=way.dot) + way * 40)
    nearest = sorted(path, key=lambda one: (one.Center() - post.Center()).Length)[:12]
    for _ in range(3):
        post = post.translate(way * (2 - min(occt_gap(one, post) for one in nearest)))

    design = rider.with_obstacle(post, name="post")
    pair = pair_of(design, "rider", "post")
    assert 0 < pair.gap <= min(occt_gap(one, post) for one in path)
    truth = occt_gap(posed_solids(design, pair.at)["rider"], post)
    assert truth - max(0.02, 0.01 * truth) <= pair.gap <= truth


def test_meshes_agree_with_the_exact_outlines():
    """Every part is put back as a solid, so the same gaps are found by the other method."""
    exact = solid = design_of("slider-crank")
    for part in exact.parts:
        solid = solid.with_part(part.name, exact.solid(part.name))
    found = {pair.parts: pair for pair in solid.check().pairs}
    for pair in (pair for pair in exact.check().pairs if pair.gap < 4.9):
        assert found[pair.parts].kind == pair.kind
        assert found[pair.parts].gap == pytest.approx(pair.gap, abs=max(0.02, 0.01 * pair.gap))
    assert solid.check().ok


def test_a_replaced_part_that_fouls_is_found():
    design = design_of("four-bar")
    coupler = design.solid("coupler")
    stud = cq.Solid.makeCylinder(2, 6, (20, 0, coupler.BoundingBox().zmin - 5))
    design = design.with_part("coupler", coupler.fuse(stud))
    pair = pair_of(design, "coupler", "crank")
    solids = posed_solids(design, pair.at)
    assert pair.gap < -1
    assert shared_volume(solids["coupler"], solids["crank"]) > 10


@pytest.mark.parametrize(("shift", "codes"), [(0, []), (0.1, ["lost-contact", "overlap"])])
def test_a_replaced_cam_is_still_held_to_its_contact(shift, codes):
    design = design_of("eccentric-cam")
    cam = design.solid("cam")
    rim = cam.cut(cq.Solid.makeCylinder(8, 100, (0, 0, -50))).translate((shift, 0, 0))
    design = design.with_part("cam", rim)
    assert sorted(finding.code for finding in errors(design)) == codes
