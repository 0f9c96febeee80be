"""Small things to do with the kernel's shapes."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepClass3d import BRepClass3d
from OCP.BRepGProp import BRepGProp
from OCP.GeomAbs import (
    GeomAbs_Circle,
    GeomAbs_Cone,
    GeomAbs_Cylinder,
    GeomAbs_Plane,
    GeomAbs_Sphere,
    GeomAbs_Torus,
)
from OCP.gp import gp_Ax1, gp_Ax3, gp_Dir, gp_Lin, gp_Pnt, gp_Trsf
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHAPE, TopAbs_VERTEX
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Compound
from OCP.TopTools import TopTools_IndexedMapOfShape

from cadmech.arrays import Array
from cadmech.model.inertia import KG_A_CUBIC_MM, Inertia
from cadmech.model.placement import Placement, Vector

Shape: TypeAlias = Any  # TopoDS_Shape
_SIMPLE_SURFACES = (GeomAbs_Plane, GeomAbs_Cylinder, GeomAbs_Cone, GeomAbs_Sphere, GeomAbs_Torus)


def location(placement: Placement) -> TopLoc_Location:
    transform = gp_Trsf()
    axes = gp_Ax3(gp_Pnt(*placement.position), gp_Dir(*placement.z_axis), gp_Dir(*placement.x_axis))
    transform.SetDisplacement(gp_Ax3(), axes)
    return TopLoc_Location(transform)


def placement_of(place: TopLoc_Location) -> Placement:
    transform = place.Transformation()
    return Placement.of(np.array([[transform.Value(i, j) for j in range(1, 5)] for i in range(1, 4)]))


def sub_shapes(shape: Shape, kind: Any, outside: Any = TopAbs_SHAPE) -> list[Shape]:
    """Those that are not within one of the kind `outside`."""
    explorer, found = TopExp_Explorer(shape, kind, outside), []
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def face_count(shape: Shape) -> int:
    faces = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, TopAbs_FACE, faces)
    return int(faces.Extent())


def area_of(shape: Shape) -> float:
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, properties)
    return abs(float(properties.Mass()))


def solid_inertia(solid: Shape, density: float) -> Inertia:
    """`density` is in kg/m³."""
    properties, scale = GProp_GProps(), density * KG_A_CUBIC_MM
    BRepGProp.VolumeProperties_s(solid, properties)
    matrix = properties.MatrixOfInertia()
    tensor = np.array([[matrix.Value(i, j) for j in (1, 2, 3)] for i in (1, 2, 3)])
    return Inertia.of(scale * properties.Mass(), np.array(properties.CentreOfMass().Coord()), scale * tensor)


def point_on(solid: Shape) -> Vector:
    """A point of its outer surface."""
    vertex = TopExp_Explorer(BRepClass3d.OuterShell_s(TopoDS.Solid(solid)), TopAbs_VERTEX).Current()
    return BRep_Tool.Pnt_s(TopoDS.Vertex(vertex)).Coord()


def compound(shapes: Iterable[Shape]) -> Shape:
    builder, whole = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def face_within(face: Shape, wire: Shape) -> Shape:
    """The face of the same surface that has only this wire."""
    own = TopoDS.Face(face.EmptyCopied())
    BRep_Builder().Add(own, wire)
    return own


def box_around(shape: Shape) -> Array:
    """The lowest and the highest corner of a box that holds the shape, with room to spare: (2, 3)."""
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def round_axis(solid: Shape) -> tuple[Array, Array] | None:
    """The direction and a point of the line that it is round about, if there is one."""
    curves = (BRepAdaptor_Curve(TopoDS.Edge(edge)) for edge in sub_shapes(solid, TopAbs_EDGE))
    circle = next((curve.Circle() for curve in curves if curve.GetType() == GeomAbs_Circle), None)
    if circle is None:
        return None
    direction, point = np.array(circle.Axis().Direction().Coord()), np.array(circle.Location().Coord())
    return (direction, point) if is_round(solid, point, direction) else None


def is_round(solid: Shape, point: Array, direction: Array) -> bool:
    """Whether it is the same however it is turned about a line: circles on that bound all its faces."""
    axis = gp_Ax1(gp_Pnt(*point), gp_Dir(*direction))

    def is_on_axis(edge: Shape) -> bool:
        curve = BRepAdaptor_Curve(edge)
        own = curve.Circle().Axis() if curve.GetType() == GeomAbs_Circle else None
        return bool(own and own.IsParallel(axis, 1e-9) and gp_Lin(axis).Distance(own.Location()) < 1e-7)

    for face in map(TopoDS.Face, sub_shapes(solid, TopAbs_FACE)):
        edges = map(TopoDS.Edge, sub_shapes(face, TopAbs_EDGE))
        rims = [one for one in edges if not (BRep_Tool.Degenerated_s(one) or BRep_Tool.IsClosed_s(one, face))]
        is_simple = BRepAdaptor_Surface(face, False).GetType() in _SIMPLE_SURFACES
        if not (is_simple and rims and all(map(is_on_axis, rims))):
            return False
    return True
