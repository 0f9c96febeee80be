"""Housings with as many faces as asked for."""

import math

import cadquery
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace

from cadmech.cad.posed import Group
from cadmech.export.step import write_step
from cadmech.model.parts import Part
from cadmech.model.placement import Placement


def perforated_plate(holes, width=300.0, thickness=3.0):
    """From the origin, with a square grid of round holes. Booleans would take minutes to cut them."""
    rows = math.ceil(math.sqrt(holes))
    pitch, corners = width / rows, [(0, 0, 0), (width, 0, 0), (width, width, 0), (0, width, 0)]
    face = BRepBuilderAPI_MakeFace(cadquery.Wire.makePolygon(corners, close=True).wrapped)
    for row, column in (divmod(index, rows) for index in range(holes)):
        center = ((row + 0.5) * pitch, (column + 0.5) * pitch, 0)
        face.Add(cadquery.Wire.makeCircle(0.3 * pitch, center, (0, 0, -1)).wrapped)
    return cadquery.Solid.extrudeLinear(cadquery.Face(face.Face()), (0, 0, thickness))


def write_plate(path, faces):
    """With our own writer: CadQuery's takes the square of the number of holes."""
    part = Part("plate", "frame", (), "#808080", source="drawn")
    write_step(
        path, "plate", [Group("all", "frame", Placement(), ((part, perforated_plate(faces - 6).wrapped),))]
    )
