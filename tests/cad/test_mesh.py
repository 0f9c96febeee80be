"""Meshes are as close to their solids as they say."""

import cadquery as cq
import numpy as np
import pytest

from cadmech.cad.mesh import closed_facets, facets_of
from cadmech.clearance.shared import closed_mesh
from cadmech.proximity.spatial.triangles import shortest_way
from tests.housings import perforated_plate

SOLIDS = {
    "ball": lambda: cq.Solid.makeSphere(2, angleDegrees1=-90),
    "cone": lambda: cq.Solid.makeCone(10, 0, 10),
    "ring": lambda: cq.Solid.makeTorus(3, 0.7),
    "rounded box": lambda: cq.Workplane().box(9, 8, 7).edges().fillet(1).val(),
    "cross hole": lambda: cq.Workplane().cylinder(9, 5).cut(cq.Workplane("YZ").cylinder(20, 3.5)).val(),
    "drilled ball": lambda: (
        cq.Workplane().sphere(2.5).cut(cq.Workplane("YZ").center(1, 0).cylinder(9, 1)).val()
    ),
    "twist": lambda: cq.Workplane().rect(4, 3).twistExtrude(8, 50).val(),
}


@pytest.mark.parametrize("name", SOLIDS)
def test_the_surface_is_within_the_stated_error(name):
    solid, rng = SOLIDS[name](), np.random.default_rng(1)
    corners, _, error = facets_of(solid.wrapped, 0.0035)
    assert error.max() <= 0.00355
    points = [
        edge.positionAt(share).toTuple() for edge in solid.Edges() for share in rng.random(4) if edge.Length()
    ]
    for face in solid.Faces():
        u0, u1, v0, v1 = face.uvBounds()
        tried = (
            face.positionAt(u, v) for u, v in rng.uniform((u0, v0), (u1, v1), (200 // len(solid.Faces()), 2))
        )
        points += [one.toTuple() for one in tried if face.distance(cq.Vertex.makeVertex(*one)) < 1e-6]
    low, high = corners.min(axis=1) - 0.01, corners.max(axis=1) + 0.01
    for point in np.array(points):
        near = ((low <= point) & (point <= high)).all(axis=1)
        triangles = corners[near].transpose(1, 2, 0)
        distance = np.linalg.norm(
            shortest_way(np.broadcast_to(point[:, None], triangles.shape), triangles), axis=0
        )
        assert (distance - error[near]).min() <= 1e-4


def slotted_plate():
    """Long sides that face each other closely, which a Delaunay triangulation cuts across."""
    plate = cq.Workplane().rect(300, 100)
    for index in range(40):
        plate = plate.moveTo(7 * (index % 5) - 14, 2 * index - 40).rect(100 + 31 * (index % 4), 1.5)
    return plate.extrude(2).val()


@pytest.mark.parametrize("make", [slotted_plate, lambda: perforated_plate(50, width=40)])
def test_a_face_of_many_holes_is_filled_without_gap_or_overlap(make):
    solid = make().rotate((0, 0, 0), (1, 2, 3), 40)
    mesh = closed_mesh(closed_facets(solid.wrapped, 0.002).corners)
    assert mesh.volume() == pytest.approx(solid.Volume(), rel=1e-3)
    assert mesh.surface_area() == pytest.approx(solid.Area(), rel=1e-3)
