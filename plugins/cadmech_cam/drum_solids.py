"""The solids of a drum cam. The drum lies along Z, and is sewn together: booleans on it are slow."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.Geom import Geom_BSplineSurface, Geom_CylindricalSurface
from OCP.gp import gp_Ax3, gp_Pnt
from OCP.ShapeFix import ShapeFix_Face
from OCP.TColgp import TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import TopoDS_Face
from scipy.interpolate import make_interp_spline

from cadmech.kit import Array, Disc, InputError
from cadmech_cam.drum_track import Drum
from cadmech_cam.program import Piece

_WALL_ERROR = 0.0002  # mm: the most that a wall strays from its formula.
_SEWING = 0.001  # mm
_MOST_SPANS = 1500
_DEGREE = 3


def barrel(drum: Drum, back: float, front: float, lifting: float, returning: float) -> cq.Solid:
    """From z = `back` to `front`. The walls are `lifting` and `returning` from the roller's axis."""
    (lower, lower_in, lower_out), (upper, upper_in, upper_out) = (
        _wall(drum, one) for one in (lifting, returning)
    )
    rear, end = (_rim(drum.outer, z) for z in (back, front))
    bands = [(drum.outer, rear, lower_out), (drum.inner, lower_in, upper_in), (drum.outer, upper_out, end)]
    return _sewn(
        [*lower, *upper, *map(cq.Face.makeFromWires, (rear, end)), *(_band(*band) for band in bands)]
    )


def crown(drum: Drum, back: float, lifting: float) -> cq.Solid:
    """A tube that stands on a plate at z = `back`, with a hub inside it."""
    wall, inside, outside = _wall(drum, lifting)
    rear, floor = _rim(drum.outer, back), _rim(drum.inner, lifting - 0.3 * drum.roller)
    bands = [(drum.outer, rear, outside), (drum.inner, floor, inside)]
    tube = _sewn([*wall, *map(cq.Face.makeFromWires, (rear, floor)), *(_band(*band) for band in bands)])
    length = drum.program.stroke / 2 + drum.roller
    return tube.fuse(cq.Solid.makeCylinder(0.55 * drum.inner, length, (0, 0, lifting - 0.3 * drum.roller)))


def carriage(half: float, underside: float, rods: Sequence[Disc], play: float, pin: float) -> cq.Workplane:
    """From x = -`half` to `half`, with the roller's pin along Z."""
    center, rod = rods[1]
    height = 2 * (center.imag - underside)
    section = cq.Workplane("YZ").center(0, center.imag).slot2D(2 * center.real + height, height)
    section = section.pushPoints([(one.center.real, 0) for one in rods]).circle(rod + play)
    return section.extrude(half, both=True).cut(cq.Workplane().circle(pin).extrude(2 * center.imag))


def roller_and_pin(
    radius: float, pin: float, bottom: float, underside: float, top: float, play: float
) -> tuple[cq.Workplane, cq.Workplane]:
    """The pin's head is sunk in the roller's lower end, and it is pressed into the carriage above."""
    head, neck = 1.55 * pin, bottom + 0.3 * (underside - bottom)
    wheel = [
        (head + play, bottom),
        (radius, bottom),
        (radius, underside - play),
        (pin + play, underside - play),
    ]
    wheel += [(pin + play, neck + play), (head + play, neck + play)]
    sunk = bottom + 0.3 * (neck - bottom)
    headed = [(0, sunk), (head, sunk), (head, neck), (pin, neck), (pin, top), (0, top)]
    first, second = (
        cq.Workplane("XZ").polyline(one).close().revolve(360, (0, 0, 0), (0, 1, 0)) for one in (wheel, headed)
    )
    return first, second


def rod(radius: float, length: float) -> cq.Solid:
    return cq.Solid.makeCylinder(radius, length)


def _rim(radius: float, z: float) -> cq.Wire:
    return cq.Wire.makeCircle(radius, (0, 0, z), (0, 0, 1))


def _wall(drum: Drum, offset: float) -> tuple[list[cq.Face], cq.Wire, cq.Wire]:
    """Its faces, and its inner and outer rim."""
    faces = [
        _flat(drum, one, offset) if one.is_plain else _sloped(drum, one, offset) for one in _pieces(drum)
    ]
    rims: dict[float, list[cq.Edge]] = {drum.inner: [], drum.outer: []}
    for edge in (edge for face in faces for edge in face.Edges()):
        reach = [math.hypot(point.x, point.y) for point in (edge.startPoint(), edge.endPoint())]
        if abs(reach[0] - reach[1]) < _SEWING:
            rims[min(rims, key=lambda radius: abs(radius - reach[0]))].append(edge)
    inside, outside = (
        cq.Wire.combine([edge.copy() for edge in edges], _SEWING)[0] for edges in rims.values()
    )
    return faces, inside, outside


def _pieces(drum: Drum) -> Iterator[Piece]:
    """None longer than half a turn, so that no face meets itself."""
    for piece in drum.program.pieces:
        ends = np.linspace(piece.start, piece.stop, 2 + (piece.stop - piece.start > math.pi))
        yield from (piece._replace(start=start, stop=stop) for start, stop in pairwise(ends.tolist()))


def _points(drum: Drum, piece: Piece, offset: float, x: Array, radii: Array) -> Array:
    """(len(x), len(radii), 3)."""
    angle, height = drum.wall(x[:, None], piece.curve(x)[..., None], radii, offset)
    return np.stack([radii * np.cos(angle), radii * np.sin(angle), height], axis=-1)


def _flat(drum: Drum, piece: Piece, offset: float) -> cq.Face:
    x, radii = np.linspace(piece.start, piece.stop, 3), np.array([drum.inner, drum.outer])
    inside, outside = (
        [cq.Vector(*p) for p in row] for row in _points(drum, piece, offset, x, radii).swapaxes(0, 1)
    )
    edges = [cq.Edge.makeThreePointArc(*arc) for arc in (inside, outside)]
    edges += [cq.Edge.makeLine(inside[end], outside[end]) for end in (0, 2)]
    return cq.Face.makeFromWires(cq.Wire.assembleEdges(edges))


def _sloped(drum: Drum, piece: Piece, offset: float) -> cq.Face:
    """The spline surface through a grid that is made finer until it is close enough between its points."""
    spans = np.array([8, 3])
    while spans.max() <= _MOST_SPANS:
        x, radii = (
            np.linspace(piece.start, piece.stop, 2 * spans[0] + 1),
            np.linspace(drum.inner, drum.outer, 2 * spans[1] + 1),
        )
        exact = _points(drum, piece, offset, x, radii)
        along = make_interp_spline(x[::2], exact[::2, ::2], _DEGREE)
        across = make_interp_spline(radii[::2], exact[::2, ::2], _DEGREE, axis=1)
        misses = np.array([abs(along(x) - exact[:, ::2]).max(), abs(across(radii) - exact[::2]).max()])
        if misses.max() <= _WALL_ERROR / 2:
            poles = make_interp_spline(radii[::2], along.c, _DEGREE, axis=1).c.swapaxes(0, 1)
            return _spline_face(poles, along.t, across.t)
        spans = np.ceil(spans * np.clip((misses / (0.4 * _WALL_ERROR)) ** 0.25, 1, 4)).astype(int)
    raise InputError(f"segments: the track is too rough to follow with {_MOST_SPANS} points; smooth it")


def _spline_face(poles: Array, *knots: Array) -> cq.Face:
    grid = TColgp_Array2OfPnt(1, len(poles), 1, poles.shape[1])
    for row, column in np.ndindex(poles.shape[:2]):
        grid.SetValue(row + 1, column + 1, gp_Pnt(*poles[row, column]))
    values, repeats = [], []
    for distinct, counts in (np.unique(one, return_counts=True) for one in knots):
        values.append(TColStd_Array1OfReal(1, len(distinct)))
        repeats.append(TColStd_Array1OfInteger(1, len(distinct)))
        for index, (value, count) in enumerate(zip(distinct.tolist(), counts.tolist(), strict=True), 1):
            values[-1].SetValue(index, value)
            repeats[-1].SetValue(index, count)
    return cq.Face(
        BRepBuilderAPI_MakeFace(Geom_BSplineSurface(grid, *values, *repeats, _DEGREE, _DEGREE), 1e-7).Face()
    )


def _band(radius: float, *rims: cq.Wire) -> cq.Face:
    """The cylinder between two rims. The kernel's repair finds its seam."""
    builder, face = BRep_Builder(), TopoDS_Face()
    builder.MakeFace(face, Geom_CylindricalSurface(gp_Ax3(), radius), 1e-7)
    for rim, way in zip(rims, (1, -1), strict=True):
        first, second = rim.positions([0, 0.01])
        builder.Add(face, rim.wrapped if way * first.cross(second).z > 0 else rim.wrapped.Reversed())
    repair = ShapeFix_Face(face)
    repair.SetPrecision(_WALL_ERROR)
    repair.SetMaxTolerance(_SEWING)
    repair.Perform()
    return cq.Face(repair.Face())


def _sewn(faces: Sequence[cq.Face]) -> cq.Solid:
    sewing = BRepBuilderAPI_Sewing(_SEWING)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    return cq.Solid.makeSolid(cq.Shape.cast(sewing.SewedShape()).Shells()[0])
