"""The exact solid of a part, from its prisms."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from OCP.BRepAlgoAPI import BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeVertex,
    BRepBuilderAPI_MakeWire,
)
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_BSplineCurve
from OCP.gp import gp_Ax1, gp_Ax2, gp_Circ, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf, gp_Vec
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_ListOfShape

from cadmech.errors import CadmechError
from cadmech.geometry.edges import Line
from cadmech.geometry.outline import Loop, signed_area
from cadmech.geometry.spline import Spline
from cadmech.model.parts import Part, Placement, Prism

Shape: TypeAlias = Any  # TopoDS_Shape


def make_solids(parts: Iterable[Part]) -> dict[str, Shape]:
    """Each rigid part's solid about its own origin, by name. Parts of one shape and color share one."""
    made: dict[tuple[tuple[Prism, ...], str], Shape] = {}
    solids = {}
    for part in (part for part in parts if not part.coil):
        key = (part.prisms, part.color)
        if key not in made:
            made[key] = _solid(part)
        solids[part.name] = made[key]
    return solids


def location(placement: Placement) -> TopLoc_Location:
    transform = gp_Trsf()
    transform.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1)), placement.angle)
    transform.SetTranslationPart(gp_Vec(*placement.position))
    return TopLoc_Location(transform)


def sub_shapes(shape: Shape, kind: Any) -> list[Shape]:
    explorer, found = TopExp_Explorer(shape, kind), []
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def _solid(part: Part) -> Shape:
    shape, *others = map(_extruded, part.prisms)
    if others:
        fuse = BRepAlgoAPI_Fuse()
        fuse.SetArguments(_list([shape]))
        fuse.SetTools(_list(others))
        fuse.Build()
        merged = ShapeUpgrade_UnifySameDomain(fuse.Shape())
        merged.Build()
        shape = merged.Shape()
    solids = sub_shapes(shape, TopAbs_SOLID)
    if len(solids) != 1 or not BRepCheck_Analyzer(solids[0]).IsValid():
        raise CadmechError(
            f"{part.name} does not come out as one valid solid: its holes may run into each other or its "
            "edge. Try a smaller stock.pin_diameter"
        )
    return solids[0]


def _list(shapes: Iterable[Shape]) -> TopTools_ListOfShape:
    result = TopTools_ListOfShape()
    for shape in shapes:
        result.Append(shape)
    return result


def _extruded(prism: Prism) -> Shape:
    plane = gp_Pln(gp_Pnt(0, 0, prism.bottom), gp_Dir(0, 0, 1))
    face = BRepBuilderAPI_MakeFace(plane, _wire(prism.region.outer, prism.bottom, clockwise=False))
    for hole in prism.region.holes:
        face.Add(_wire(hole, prism.bottom, clockwise=True))
    return BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, prism.top - prism.bottom)).Shape()


def _wire(loop: Loop, z: float, clockwise: bool) -> Shape:
    corners = [BRepBuilderAPI_MakeVertex(gp_Pnt(e.start.real, e.start.imag, z)).Vertex() for e in loop]
    wire = BRepBuilderAPI_MakeWire()
    for edge, start, end in zip(loop, corners, corners[1:] + corners[:1], strict=True):
        if isinstance(edge, Line):
            wire.Add(BRepBuilderAPI_MakeEdge(start, end).Edge())
            continue
        if isinstance(edge, Spline):
            wire.Add(BRepBuilderAPI_MakeEdge(_curve(edge, z), start, end, 0, len(edge.points) - 1).Edge())
            continue
        center, out = gp_Pnt(edge.center.real, edge.center.imag, z), (edge.start - edge.center) / edge.radius
        axes = gp_Ax2(center, gp_Dir(0, 0, 1 if edge.sweep > 0 else -1), gp_Dir(out.real, out.imag, 0))
        wire.Add(BRepBuilderAPI_MakeEdge(gp_Circ(axes, edge.radius), start, end).Edge())
    return TopoDS.Wire(wire.Wire().Reversed()) if clockwise == (signed_area(loop) > 0) else wire.Wire()


def _curve(spline: Spline, z: float) -> Geom_BSplineCurve:
    count = len(spline.points)
    poles = TColgp_Array1OfPnt(1, count + 2)
    for index, pole in enumerate(spline.poles, 1):
        poles.SetValue(index, gp_Pnt(pole.real, pole.imag, z))
    knots, repeats = TColStd_Array1OfReal(1, count), TColStd_Array1OfInteger(1, count)
    for index in range(count):
        knots.SetValue(index + 1, index)
        repeats.SetValue(index + 1, 1 if 0 < index < count - 1 else 4)
    return Geom_BSplineCurve(poles, knots, repeats, 3)
