"""Reads solids back, as a user's own code would."""

import cadquery
import numpy as np
from manifold3d import Manifold, Mesh
from OCP.TopAbs import TopAbs_REVERSED

from cadmech.cad.mesh import closed_facets, shaded


def posed_solids(design, at):
    """Each part's solid in place, by name."""
    return {
        part.name: part.obj.moved(link.loc * part.loc)
        for link in design.assembly(at=at).children
        for part in link.children
    }


def read_step(path):
    """(solid in place, color) by part name."""

    def leaves(node, place):
        place = place * node.loc
        if node.obj is not None:
            yield node.name, (node.obj.moved(place), node.color)
        for child in node.children:
            yield from leaves(child, place)

    return dict(leaves(cadquery.Assembly.importStep(str(path)), cadquery.Location()))


def meshed(solid):
    """A watertight mesh within 0.005 mm of the solid."""
    mesh = shaded(closed_facets(solid.wrapped, 0.005))
    points, index = np.unique(mesh.points.round(6) + 0.0, axis=0, return_inverse=True)
    result = Manifold(Mesh(points.astype("f4"), index.ravel()[mesh.triangles].astype("u4")))
    assert result.volume() > 0
    return result


def outline_of(solid, spacing, inner=False):
    """Points along the outer edge of a solid's top face, or along its longest inner one."""
    face = solid.faces(">Z")
    wire = max(face.innerWires(), key=lambda wire: wire.Length()) if inner else face.outerWire()
    points = []
    for edge in wire:
        first, last = edge.bounds()
        count = int(edge.Length() / spacing) + 2
        along = [
            complex(*at.toTuple()[:2]) for at in edge.positions(np.linspace(first, last, count), "parameter")
        ]
        is_reversed = edge.wrapped.Orientation() == TopAbs_REVERSED
        points += along[:0:-1] if is_reversed else along[:-1]
    return np.array(points)
