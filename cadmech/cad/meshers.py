"""The kernel's mesher, with the quickest settings that each kind of face allows."""

from collections.abc import Sequence
from typing import Any

from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.GeomAbs import GeomAbs_Line, GeomAbs_SurfaceOfExtrusion
from OCP.IMeshTools import IMeshTools_MeshAlgoType_Delabella, IMeshTools_Parameters
from OCP.Poly import Poly_Triangulation
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from cadmech.cad.deflection import has_plain_edges, is_flat, measured_error
from cadmech.cad.shapes import Shape, compound, sub_shapes

_MANY = 200  # Faces that are worth starting threads for.
_NO_POINTS = 1e9  # mm: a least size of triangle that lets the mesher add no point.


def triangulations(
    faces: Sequence[Shape], chord_error: float, largest_bend: float
) -> list[Poly_Triangulation | None]:
    """Each face's, which also stays in the face. A pass keeps the rims and triangles of those before it."""
    whole = compound(faces)
    BRepTools.Clean_s(whole)
    # It keeps circles within half of what it is asked for, and their faces' errors would show if it did not.
    on_edges = chord_error * (1 + has_plain_edges(whole))

    def mesh(some: Sequence[Shape], **special: Any) -> None:
        settings = IMeshTools_Parameters()
        settings.Deflection, settings.DeflectionInterior = on_edges, chord_error
        settings.Angle, settings.MinSize = largest_bend, 0.1 * chord_error
        settings.InParallel = len(some) > _MANY
        for name, value in special.items():
            setattr(settings, name, value)
        if some:
            BRepMesh_IncrementalMesh(compound(some), settings)

    # The usual method takes the square of the points on a flat face's rim. This one now and then fails.
    mesh(flat := [*filter(is_flat, faces)], MeshAlgo=IMeshTools_MeshAlgoType_Delabella)
    filled = []
    for face in flat:
        if _is_filled(face):
            filled.append(face)
        else:
            BRepTools.Clean_s(face)
    # It would cover a wall with points, since it counts their shift along the wall as an error.
    if walls := _walls(faces, filled):
        mesh([*filled, *walls], MinSize=_NO_POINTS)
        for face in walls:
            made = _triangulation(face)
            if made and (error := measured_error(face, made)) <= 1.01 * chord_error:
                made.Deflection(error)
            else:
                BRepTools.Clean_s(face)
    mesh(faces)
    return [*map(_triangulation, faces)]


def _triangulation(face: Shape) -> Poly_Triangulation | None:
    return BRep_Tool.Triangulation_s(face, TopLoc_Location())


def _is_filled(face: Shape) -> bool:
    """Whether it has as many triangles as its rims' points make, by Euler's formula."""
    made = _triangulation(face)
    return made is not None and made.NbTriangles() == made.NbNodes() + 2 * face.NbChildren() - 4


def _walls(faces: Sequence[Shape], meshed: Sequence[Shape]) -> list[Shape]:
    """The curves moved in a straight line whose curved edges have their points from a `meshed` face."""
    walls = [
        face for face in faces if BRepAdaptor_Surface(face, False).GetType() == GeomAbs_SurfaceOfExtrusion
    ]
    known = TopTools_IndexedMapOfShape()
    if walls:
        TopExp.MapShapes_s(compound(meshed), TopAbs_EDGE, known)

    def is_settled(edge: Shape) -> bool:
        return bool(known.Contains(edge) or BRepAdaptor_Curve(TopoDS.Edge(edge)).GetType() == GeomAbs_Line)

    return [wall for wall in walls if all(map(is_settled, sub_shapes(wall, TopAbs_EDGE)))]
