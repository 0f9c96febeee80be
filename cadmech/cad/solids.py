"""The exact solid of a part, from its prisms."""

from collections.abc import Iterable
from functools import partial

from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeVertex
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_BSplineCurve, Geom_Circle
from OCP.gp import gp_Ax2, gp_Dir, gp_Pln, gp_Pnt, gp_Vec
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_FACE
from OCP.TopoDS import TopoDS_Shell, TopoDS_Solid, TopoDS_Wire

from cadmech.cad.shapes import Shape, sub_shapes
from cadmech.errors import InputError
from cadmech.geometry.edges import Line
from cadmech.geometry.outline import Edge
from cadmech.geometry.skin import Tangled, Wall, skin
from cadmech.geometry.spline import Spline
from cadmech.model.parts import Part, Prism


def make_solids(parts: Iterable[Part]) -> dict[str, Shape]:
    """Each part's solid about its own origin, by name. Parts of one shape and color share one."""
    made: dict[tuple[tuple[Prism, ...], str], Shape] = {}
    solids = {}
    for part in parts:
        key = (part.prisms, part.color)
        if part.prisms and key not in made:
            made[key] = _solid(part)
        solids[part.name] = made[key] if part.prisms else part.solid
    return solids


def _solid(part: Part) -> Shape:
    try:
        walls, caps = skin((prism.region, prism.bottom, prism.top) for prism in part.prisms)
    except Tangled:
        raise InputError(
            f"{part.name} does not come out as one solid: its holes run into each other or its edge. "
            "Try a smaller stock.pin_diameter"
        ) from None
    builder, shell, solid = BRep_Builder(), TopoDS_Shell(), TopoDS_Solid()
    builder.MakeShell(shell)
    rims = {}  # The wire at each end of each wall, counter-clockwise.
    for wall in walls:
        sweep = BRepPrimAPI_MakePrism(_wire(wall), gp_Vec(0, 0, wall.top - wall.bottom))
        rims[wall, wall.bottom], rims[wall, wall.top] = sweep.FirstShape(), sweep.LastShape()
        for face in sub_shapes(sweep.Shape(), TopAbs_FACE):
            builder.Add(shell, face if wall.is_hole else face.Reversed())  # A swept wire faces its left.
    for cap in caps:
        face = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, cap.height), gp_Dir(0, 0, 1))).Face()
        builder.Add(face, rims[cap.outer, cap.height])
        for hole in cap.holes:
            builder.Add(face, rims[hole, cap.height].Reversed())
        builder.NaturalRestriction(face, False)
        builder.Add(shell, face if cap.faces_up else face.Reversed())
    shell.Closed(True)
    builder.MakeSolid(solid)
    builder.Add(solid, shell)
    return solid


def _wire(wall: Wall) -> Shape:
    """At the wall's bottom, counter-clockwise."""
    z, builder, wire, is_forward = wall.bottom, BRep_Builder(), TopoDS_Wire(), wall.runs_counter_clockwise
    corners = [BRepBuilderAPI_MakeVertex(gp_Pnt(e.start.real, e.start.imag, z)).Vertex() for e in wall.loop]
    edges = list(map(partial(_edge, z), wall.loop, corners, corners[1:] + corners[:1]))
    builder.MakeWire(wire)
    for edge in edges if is_forward else edges[::-1]:
        builder.Add(wire, edge if is_forward else edge.Reversed())
    wire.Closed(True)
    return wire


def _edge(z: float, edge: Edge, start: Shape, end: Shape) -> Shape:
    if isinstance(edge, Line):
        return BRepBuilderAPI_MakeEdge(start, end).Edge()
    if isinstance(edge, Spline):
        return BRepBuilderAPI_MakeEdge(_curve(edge, z), start, end, 0, len(edge.points) - 1).Edge()
    center, out = gp_Pnt(edge.center.real, edge.center.imag, z), (edge.start - edge.center) / edge.radius
    axes = gp_Ax2(center, gp_Dir(0, 0, 1 if edge.sweep > 0 else -1), gp_Dir(out.real, out.imag, 0))
    return BRepBuilderAPI_MakeEdge(Geom_Circle(axes, edge.radius), start, end, 0, abs(edge.sweep)).Edge()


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
