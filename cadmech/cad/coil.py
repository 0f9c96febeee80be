"""The solid of a coil spring."""

import math
from functools import lru_cache

from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeWire
from OCP.BRepLib import BRepLib
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakePipeShell
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.GCE2d import GCE2d_MakeSegment
from OCP.Geom import Geom_CylindricalSurface
from OCP.gp import gp_Ax2, gp_Ax3, gp_Circ, gp_Dir, gp_Pnt, gp_Pnt2d, gp_Vec
from OCP.TopoDS import TopoDS

from cadmech.cad.shapes import Shape
from cadmech.model.parts import Coil

COIL_BORE = 0.66  # Of its radius.


def coil_room(coil: Coil) -> Shape:
    """The tube that holds the coil at its shortest."""
    axes = gp_Ax2(gp_Pnt(), gp_Dir(1, 0, 0))
    outer, inner = (
        BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(axes, radius)).Edge()).Wire()
        for radius in (coil.radius, COIL_BORE * coil.radius)
    )
    ring = BRepBuilderAPI_MakeFace(outer, True)
    ring.Add(TopoDS.Wire(inner.Reversed()))
    return BRepPrimAPI_MakePrism(ring.Face(), gp_Vec(coil.shortest, 0, 0)).Shape()


@lru_cache(maxsize=8)
def coil_solid(outside: float, turns: int, length: float) -> Shape:
    """Along X from 0 to `length`, within the radius `outside`."""
    wire = min(0.16 * outside, 0.3 * length / turns)
    radius, pitch = 0.99 * outside - wire, (length - 2.1 * wire) / turns
    start = gp_Pnt(1.05 * wire, 0, 0)
    cylinder = Geom_CylindricalSurface(gp_Ax3(start, gp_Dir(1, 0, 0), gp_Dir(0, 1, 0)), radius)
    helix = BRepBuilderAPI_MakeWire()
    for turn in range(turns):
        ends = (gp_Pnt2d(math.tau * end, pitch * end) for end in (turn, turn + 1))
        helix.Add(BRepBuilderAPI_MakeEdge(GCE2d_MakeSegment(*ends).Value(), cylinder).Edge())
    BRepLib.BuildCurves3d_s(helix.Wire(), 1e-4 * radius)

    section = gp_Circ(gp_Ax2(gp_Pnt(start.X(), radius, 0), gp_Dir(pitch, 0, math.tau * radius)), wire)
    pipe = BRepOffsetAPI_MakePipeShell(helix.Wire())
    pipe.SetMode(True)
    pipe.SetTolerance(1e-3 * radius, 1e-3 * radius)
    pipe.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(section).Edge()).Wire())
    pipe.Build()
    pipe.MakeSolid()
    return pipe.Shape()
