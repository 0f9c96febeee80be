"""Reads solids back, as a user's own code would."""

import cadquery
import numpy as np
from OCP.TopAbs import TopAbs_REVERSED

from cadmech.testing.solids import leaves, meshed

__all__ = ["meshed", "outline_of", "posed_solids", "read_step"]


def posed_solids(design, at):
    """Each part's solid in place, by name."""
    return {part.name: part.obj.moved(place) for part, place in leaves(design.assembly(at=at))}


def read_step(path):
    """(solid in place, color) by part name."""
    assembly = cadquery.Assembly.importStep(str(path))
    return {part.name: (part.obj.moved(place), part.color) for part, place in leaves(assembly)}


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
