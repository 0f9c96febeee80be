"""Triangle meshes with a chord error that is given in mm."""

from typing import NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from cadmech.arrays import Array
from cadmech.cad.solids import Shape, sub_shapes

_LARGEST_BEND = 0.4  # Radians from one facet to the next.


class Mesh(NamedTuple):
    """Faces share no points, so normals are smooth within a face and sharp between two."""

    points: Array
    normals: Array
    triangles: Array


def mesh_of(solid: Shape, chord_error: float) -> Mesh:
    solid = BRepBuilderAPI_Copy(solid).Shape()  # The mesher stores its result in the shape.
    BRepMesh_IncrementalMesh(solid, chord_error, False, _LARGEST_BEND, False)
    points: list[tuple[float, float, float]] = []
    blocks = []
    for face in sub_shapes(solid, TopAbs_FACE):
        place = TopLoc_Location()
        facets = BRep_Tool.Triangulation_s(TopoDS.Face(face), place)
        block = (
            np.array([facets.Triangle(i + 1).Get() for i in range(facets.NbTriangles())]) + len(points) - 1
        )
        blocks.append(block[:, ::-1] if face.Orientation() == TopAbs_REVERSED else block)
        transform = place.Transformation()
        points += [facets.Node(i + 1).Transformed(transform).Coord() for i in range(facets.NbNodes())]

    corners, triangles = np.array(points), np.concatenate(blocks)
    a, b, c = corners[triangles].transpose(1, 0, 2)
    normals = np.zeros_like(corners)
    np.add.at(normals, triangles, np.cross(b - a, c - a)[:, None])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return Mesh(corners, np.where(lengths > 0, normals / np.maximum(lengths, 1e-300), [0, 0, 1]), triangles)
