"""Triangle meshes with a chord error that is given in mm, and measured."""

import tempfile
from collections.abc import Callable
from itertools import compress
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.StlAPI import StlAPI_Writer
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED, TopAbs_WIRE
from OCP.TopoDS import TopoDS

from cadmech.arrays import Array
from cadmech.cad.deflection import face_error, is_flat
from cadmech.cad.kernel import quiet
from cadmech.cad.meshers import triangulations
from cadmech.cad.patches import as_patch
from cadmech.cad.shapes import Shape, area_of, box_around, compound, face_within, sub_shapes
from cadmech.geometry.facets import rim_of, triangulated, welded
from cadmech.geometry.grid import grid_facets

_SMOOTH_BEND, _ROUGH_BEND, _ANY_BEND = 0.4, 1.0, 2.0  # Radians from one facet to the next.
_CROWDED = 24  # Holes in a flat face. The kernel's time on one grows with their square.
_VERY_MANY = 900  # Faces, of which each is then too small to be seen as round.
_SLIVER = 1e-3  # mm²: a face that its neighbors cover well enough.
_TRIES = 3
_STL_ROW = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])

Near: TypeAlias = Callable[[Array], Array]
"""Which of some boxes, (count, 2 corners, 3), matter."""


class Unmeshable(Exception):
    """The kernel left a face without triangles."""


class Facets(NamedTuple):
    """`corners` is (triangles, 3, 3). Each triangle has its `face`, and is within `error` mm of it."""

    corners: Array
    face: Array
    error: Array


class Mesh(NamedTuple):
    """Faces share no points, so normals are smooth within a face and sharp between two."""

    points: Array
    normals: Array
    triangles: Array


def facets_of(solid: Shape, chord_error: float, near: Near | None = None) -> Facets:
    """For measuring. A face that cannot be brought within `chord_error` has the error that it reached.

    A flat face has none: where its rim is curved, the face next to it covers the difference. Two faces may
    leave a crack as wide as their errors. With `near`, only the faces and holes that it picks are meshed.
    """
    rest, meshes = [], []
    for face in _picked(_faces(solid), near):
        if patch := as_patch(face):
            corners, error = grid_facets(patch, chord_error)
            meshes.append(Facets(corners, np.zeros(len(corners), int), np.full(len(corners), error)))
        else:
            rest.append(face)
    asked = chord_error
    for _ in range(_TRIES):
        facets = _facets(rest, asked, _ANY_BEND, chord_error, near)
        if (worst := facets.error.max(initial=0)) <= 1.01 * chord_error:
            break
        asked *= max(0.9 * chord_error / worst, 0.25)
    rounding = float(np.spacing(np.float32(abs(facets.corners).max(initial=0))))
    meshes = [mesh._replace(face=mesh.face + len(rest) + number) for number, mesh in enumerate(meshes)]
    return Facets(
        *map(np.concatenate, zip(facets._replace(error=facets.error + rounding), *meshes, strict=True))
    )


def closed_facets(solid: Shape, chord_error: float) -> Facets:
    """For looking at, and for volumes: it has no cracks, and even the smallest hole is round."""
    faces = _faces(solid)
    return _facets(faces, chord_error, _SMOOTH_BEND if len(faces) < _VERY_MANY else _ROUGH_BEND, None)


def shaded(facets: Facets) -> Mesh:
    corners, face, _ = facets
    points, triangles = welded(corners, face)
    a, b, c = corners.transpose(1, 0, 2)
    areas = np.repeat(np.cross(b - a, c - a), 3, axis=0)
    normals = np.column_stack([np.bincount(triangles.ravel(), column) for column in areas.T])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    normals = np.where(lengths > 0, normals / np.maximum(lengths, 1e-300), [0, 0, 1])
    return Mesh(points, normals, triangles)


def _faces(solid: Shape) -> list[Shape]:
    copy = BRepBuilderAPI_Copy(solid, False).Shape()  # The mesher stores its result in the shape.
    return [TopoDS.Face(face) for face in sub_shapes(copy, TopAbs_FACE)]


def _picked(shapes: list[Shape], near: Near | None) -> list[Shape]:
    return list(compress(shapes, near(np.array([*map(box_around, shapes)])))) if near else shapes


def _facets(
    given: list[Shape],
    chord_error: float,
    largest_bend: float,
    target: float | None,
    near: Near | None = None,
) -> Facets:
    """By the kernel. A face that seems to miss a `target` for its error is measured closely."""
    faces, crowded = list[Shape](), list[Shape]()
    for face in given:
        (crowded if face.NbChildren() > _CROWDED and is_flat(face) else faces).append(face)
    # A face for each rim alone gives that rim's points, the same as its neighbors have.
    stand_ins = []
    for face in crowded:
        outer, *holes = sorted(
            sub_shapes(face, TopAbs_WIRE), key=lambda wire: -np.ptp(box_around(wire), 0).sum()
        )
        stand_ins.append(
            [face_within(face, wire) for wire in (outer, *(one.Reversed() for one in _picked(holes, near)))]
        )
    everything = [*faces, *(face for group in stand_ins for face in group)]
    if not everything:
        return Facets(np.zeros((0, 3, 3)), np.zeros(0, int), np.zeros(0))

    made, whole = triangulations(everything, chord_error, largest_bend), compound(everything)
    counts = [facets.NbTriangles() if facets else 0 for facets in made]
    if any(not count and area_of(face) > _SLIVER for face, count in zip(everything, counts, strict=True)):
        raise Unmeshable
    errors = [face_error(face, own, chord_error, target) for face, own in zip(faces, made, strict=False)]

    ends = np.cumsum([0, *counts])[np.cumsum([len(faces), *map(len, stand_ins)])]
    plain, *blocks, _ = np.split(_corners(whole, sum(counts)), ends)
    owners = np.split(np.repeat(range(len(counts)), counts), ends)[1:-1]
    filled = list(map(_filled, crowded, blocks, owners))
    counts, errors = [*counts[: len(faces)], *map(len, filled)], errors + [0.0] * len(crowded)
    return Facets(
        np.concatenate([plain, *filled], dtype=float),
        np.repeat(range(len(counts)), counts),
        np.repeat(errors, counts),
    )


def _filled(face: Shape, corners: Array, stand_in: Array) -> Array:
    """From the triangles of its stand-ins, of which the first has the outer rim."""
    normal = _normal(face)
    rim, owner = rim_of(corners, stand_in)
    turning = np.bincount(
        owner, np.cross(rim[:, 0] - rim[0, 0].astype(float), rim[:, 1] - rim[:, 0]) @ normal
    )
    is_backward = (turning[owner] > 0) != (owner == stand_in[0])
    return triangulated(np.where(is_backward[:, None, None], rim[:, ::-1], rim), normal)


def _normal(face: Shape) -> Array:
    axes = BRepAdaptor_Surface(face, False).Plane().Position()
    normal = np.cross(axes.XDirection().Coord(), axes.YDirection().Coord())
    return -normal if face.Orientation() == TopAbs_REVERSED else normal


def _corners(meshed: Shape, count: int) -> Array:
    """Through a file, which is a hundred times as fast as asking the kernel for each point."""
    if not count:
        return np.zeros((0, 3, 3))
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    with tempfile.TemporaryDirectory() as folder, quiet():
        path = Path(folder, "mesh.stl")
        # The kernel does not notice if the last of its writing fails.
        if not writer.Write(meshed, str(path)) or path.stat().st_size < 84 + count * _STL_ROW.itemsize:
            raise OSError(f"cannot write a temporary file in {Path(folder).parent}; the disk may be full")
        return np.fromfile(path, _STL_ROW, offset=84)["corners"] + np.float32(0)
