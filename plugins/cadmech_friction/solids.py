"""The solids that are not prisms: cones and threads. Each lies along Z; a profile is (radius, z) corners."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Sewing,
)
from OCP.BRepLib import BRepLib
from OCP.GCE2d import GCE2d_MakeSegment
from OCP.Geom import Geom_CylindricalSurface
from OCP.gp import gp_Ax3, gp_Pnt2d

from cadmech.kit import Disc
from cadmech_friction.threads import Ridge

_SEWING, _HELIX_ERROR = 0.002, 0.0001  # mm
_AXIS = (0, 0, 0), (0, 0, 1)


def revolved(profile: Sequence[tuple[float, float]], angle: float = 360.0) -> cq.Solid:
    corners = [(radius, 0.0, z) for radius, z in dict.fromkeys(profile)]
    return cq.Solid.revolve(cq.Face.makeFromWires(cq.Wire.makePolygon(corners, close=True)), angle, *_AXIS)


def notched(blank: cq.Solid, profile: Sequence[tuple[float, float]], share: float, count: int) -> cq.Shape:
    """With `count` even notches that take `share` of a turn in all. One is centered on +Y."""
    if share < 1e-3:
        return blank
    width = 360 * share / count
    cutter = revolved(profile, width)
    return blank.cut(*(cutter.rotate(*_AXIS, 90 - width / 2 + 360 * i / count) for i in range(count))).clean()


def screw(ridge: Ridge, shaft_hole: cq.Solid) -> cq.Solid:
    bottom, top = ridge.ends
    return _threaded(cq.Solid.makeCylinder(ridge.root, top - bottom, (0, 0, bottom)).cut(shaft_hole), ridge)


def nut(ridge: Ridge, radius: float, bores: Sequence[Disc]) -> cq.Solid:
    """A boss of `radius` with a wing to each side for the `bores`, and a flat top to carry the load."""
    (bottom, top), (center, bore) = ridge.ends, bores[-1]
    plane, length = cq.Workplane(origin=(0, 0, bottom)), top - bottom
    wings = plane.slot2D(2 * center.real + 4 * bore, 4 * bore).extrude(length)
    table = plane.center(0, radius / 2).rect(2 * radius, radius).extrude(length)
    body = plane.circle(radius).extrude(length).union(table).union(wings)
    holes = [
        cq.Solid.makeCylinder(size, length + 2, (place.real, place.imag, bottom - 1))
        for place, size in (Disc(0j, ridge.root), *bores)
    ]
    return _threaded(body.findSolid().cut(*holes), ridge)


def _threaded(blank: cq.Shape, ridge: Ridge) -> cq.Solid:
    """Swaps the blank's cylinder at the ridge's root for the thread. Booleans on a helix are slow."""
    sewing = BRepBuilderAPI_Sewing(_SEWING)
    for face in blank.Faces():
        reach = [math.hypot(corner.X, corner.Y) for corner in face.Vertices()]
        if face.geomType() != "CYLINDER" or not np.allclose(reach, ridge.root):
            sewing.Add(face.wrapped)
    faces = list(_sector(ridge))
    for start, face in product(range(ridge.starts), faces):
        sewing.Add(face.rotate(*_AXIS, 360 * start / ridge.starts).wrapped)
    sewing.Perform()
    return cq.Solid.makeSolid(cq.Shape.cast(sewing.SewedShape()).Shells()[0])


def _sector(ridge: Ridge) -> Iterator[cq.Face]:
    """The faces within the angle over which the thread rises one pitch."""
    sweep, (bottom, top) = math.tau / ridge.starts, ridge.ends
    rails = [corner for row in range(ridge.rows) for corner in ridge.section(row)]
    # A cubic strays from a circle by its radius times the fourth power of its step, over 384.
    step = min((384 * _HELIX_ERROR / max(ridge.root, ridge.crest)) ** 0.25, 0.3)
    for low, high in pairwise(np.linspace(0, 1, 3 if ridge.starts == 1 else 2)):
        shares = np.linspace(low, high, math.ceil((high - low) * sweep / step) + 1).tolist()
        edges = [_helix(*rail, ridge.pitch, sweep, shares) for rail in rails]
        yield from (cq.Face.makeRuledSurface(*pair) for pair in pairwise(edges))
        for (_, z), end in ((rails[0], bottom), (rails[-1], top)):
            along = [(share * sweep, z + share * ridge.pitch) for share in (low, high)]
            corners = [*along, (high * sweep, end), (low * sweep, end)]
            yield _on_cylinder(ridge.root, corners if end == top else corners[::-1])
    for row, angle in ((0, 0.0), (ridge.rows, math.degrees(sweep))):
        end = cq.Wire.makePolygon([(radius, 0, z) for radius, z in ridge.section(row)], close=True)
        yield cq.Face.makeFromWires(end).rotate(*_AXIS, angle)


def _helix(radius: float, z: float, rise: float, sweep: float, shares: list[float]) -> cq.Edge:
    flat = radius * np.exp(1j * sweep * np.array(shares))
    points = [
        cq.Vector(one.real, one.imag, z + rise * share) for one, share in zip(flat, shares, strict=True)
    ]
    tangents = [cq.Vector(-sweep * one.imag, sweep * one.real, rise) for one in flat[[0, -1]]]
    return cq.Edge.makeSpline(points, tangents, parameters=shares, scale=False)


def _on_cylinder(radius: float, corners: list[tuple[float, float]]) -> cq.Face:
    """From (angle, z) corners, counter-clockwise. The kernel meshes a ruled face that tapers badly."""
    surface, wire = Geom_CylindricalSurface(gp_Ax3(), radius), BRepBuilderAPI_MakeWire()
    for start, stop in pairwise([*corners, corners[0]]):
        side = GCE2d_MakeSegment(gp_Pnt2d(*start), gp_Pnt2d(*stop)).Value()
        wire.Add(BRepBuilderAPI_MakeEdge(side, surface).Edge())
    BRepLib.BuildCurves3d_s(wire.Wire(), _HELIX_ERROR)
    return cq.Face(BRepBuilderAPI_MakeFace(surface, wire.Wire()).Face())
