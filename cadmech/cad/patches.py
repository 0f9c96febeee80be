"""Faces that are a whole patch of a curved surface. A grid meshes those far faster than the kernel."""

from collections.abc import Callable

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.GeomAbs import (
    GeomAbs_BSplineSurface,
    GeomAbs_Cone,
    GeomAbs_Cylinder,
    GeomAbs_Plane,
    GeomAbs_SurfaceOfExtrusion,
)
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE
from OCP.TopoDS import TopoDS

from cadmech.arrays import Array
from cadmech.cad.shapes import Shape, sub_shapes

_PLAIN = (GeomAbs_Plane, GeomAbs_Cylinder)
_STRAIGHT = (*_PLAIN, GeomAbs_SurfaceOfExtrusion)
_ON_THE_RIM = 3e-4  # mm
_PROBES = np.linspace(0.03, 0.97, 7)


def is_doubly_curved(shape: Shape) -> bool:
    """Whether it has a face that is not flat, nor made by moving a curve in a straight line."""
    faces = map(TopoDS.Face, sub_shapes(shape, TopAbs_FACE))
    return any(BRepAdaptor_Surface(face, False).GetType() not in _STRAIGHT for face in faces)


def as_patch(face: Shape) -> Callable[[Array, Array], Array] | None:
    """Its points by two parameters from 0 to 1, unless it is flat, a cylinder or trimmed."""
    if face.NbChildren() != 1 or BRepAdaptor_Surface(face, False).GetType() in _PLAIN:
        return None
    surface = BRepAdaptor_Surface(face)
    low = np.array([surface.FirstUParameter(), surface.FirstVParameter()])
    high = np.array([surface.LastUParameter(), surface.LastVParameter()])
    for edge in map(TopoDS.Edge, sub_shapes(face, TopAbs_EDGE)):
        curve = BRepAdaptor_Curve2d(edge, face)
        along = curve.FirstParameter() + _PROBES * (curve.LastParameter() - curve.FirstParameter())
        places = np.array([curve.Value(one).Coord() for one in along.tolist()])
        side = (abs(places - np.array([low, high])[:, None]) / (high - low)).max(axis=1).argmin()
        on_side = places.copy()
        on_side[:, side % 2] = (low, high)[side // 2][side % 2]
        if any(
            surface.Value(*a).Distance(surface.Value(*b)) > _ON_THE_RIM
            for a, b in zip(places, on_side, strict=True)
        ):
            return None

    straight = _straight_parameter(surface)

    def points(*shares: Array) -> Array:
        asked = [np.array([0.0, 1.0]) if axis == straight else own for axis, own in enumerate(shares)]
        us, vs = (
            (start + (stop - start) * own).tolist() for start, stop, own in zip(low, high, asked, strict=True)
        )
        value = surface.Value
        found = np.array([[value(u, v).Coord() for v in vs] for u in us])
        if straight is None:
            return found
        first, last = np.split(found, 2, axis=straight)
        return first + (last - first) * np.expand_dims(shares[straight], (1 - straight, 2))

    return points


def _straight_parameter(surface: BRepAdaptor_Surface) -> int | None:
    """One along which its points are evenly spaced on lines, so that the kernel need give only their ends."""
    if surface.GetType() in (GeomAbs_Cone, GeomAbs_SurfaceOfExtrusion):
        return 1
    if surface.GetType() == GeomAbs_BSplineSurface and not (surface.IsURational() or surface.IsVRational()):
        poles = surface.NbUPoles(), surface.NbVPoles()
        return poles.index(2) if 2 in poles else None
    return None
