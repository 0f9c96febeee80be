"""How far a face's triangles are from the face."""

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp_Face
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Line, GeomAbs_Plane
from OCP.gp import gp_Pnt, gp_Vec
from OCP.Poly import Poly_Triangulation
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from cadmech.arrays import Array
from cadmech.cad.shapes import Shape, sub_shapes


def is_flat(face: Shape) -> bool:
    return bool(BRepAdaptor_Surface(face, False).GetType() == GeomAbs_Plane)


def has_plain_edges(shape: Shape) -> bool:
    """Whether all are lines and circles, which are as far from their chords as their faces are."""
    kinds = (BRepAdaptor_Curve(TopoDS.Edge(edge)).GetType() for edge in sub_shapes(shape, TopAbs_EDGE))
    return all(kind in (GeomAbs_Line, GeomAbs_Circle) for kind in kinds)


def face_error(
    face: Shape, facets: Poly_Triangulation | None, on_edges: float, target: float | None
) -> float:
    """At the middles of the triangles and of their sides; and no less than its edges' error, `on_edges`.

    The kernel's own figure also counts how far the surface's parameters stray along it. That is no error,
    so a face that it finds short of the `target` is measured again, square to the surface.
    """
    if facets is None or is_flat(face):
        return 0.0
    if target is None or facets.Deflection() <= 1.001 * target:
        return max(float(facets.Deflection()), on_edges)
    return max(measured_error(face, facets), on_edges)


def measured_error(face: Shape, facets: Poly_Triangulation) -> float:
    """Square to the surface, at the middles of the triangles and of their sides."""
    nodes = range(1, facets.NbNodes() + 1)
    known = np.array([(*facets.Node(node).Coord(), *facets.UVNode(node).Coord()) for node in nodes])
    triangles = np.array([facets.Triangle(i).Get() for i in range(1, facets.NbTriangles() + 1)]) - 1
    sides = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    middles = np.concatenate([known[triangles].mean(axis=1), known[sides].mean(axis=1)])
    points, normals = _surface_at(face.Located(TopLoc_Location()), middles[:, 3:])
    off = np.vecdot(points - middles[:, :3], normals) / np.maximum(np.linalg.norm(normals, axis=1), 1e-30)
    return float(abs(off).max())


def _surface_at(face: Shape, places: Array) -> tuple[Array, Array]:
    surface, point, normal, rows = BRepGProp_Face(TopoDS.Face(face)), gp_Pnt(), gp_Vec(), []
    for u, v in places.tolist():
        surface.Normal(u, v, point, normal)
        rows.append((point.Coord(), normal.Coord()))
    points, normals = np.array(rows).swapaxes(0, 1)
    return points, normals
