"""DXF: the path of a cutter around a sheet's outlines, as lines, arcs and circles in millimeters."""

import math
from pathlib import Path

from cadmech.errors import InputError
from cadmech.export.parts.sheets import Sheet
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.moments import area_moments
from cadmech.geometry.offset import Collapsed, offset
from cadmech.geometry.outline import Loop, Region

_LAYERS = {"HOLES": 5, "OUTLINE": 1}  # Blue and red.
_MILLIMETERS = 4


def write_dxf(path: Path, name: str, sheet: Sheet, kerf: float) -> None:
    """Inner loops come first, since what is within a loop drops out when that is cut."""
    from ezdxf.filemanagement import new

    loops = [("HOLES", hole, -kerf / 2) for region in sheet.regions for hole in region.holes]
    loops += [("OUTLINE", region.outer, kerf / 2) for region in sheet.regions]
    loops.sort(key=lambda row: area_moments(Region(row[1]))[2, 2])
    drawing = new("R2000", units=_MILLIMETERS)
    for layer, color in _LAYERS.items():
        drawing.layers.add(layer, color=color)
    space = drawing.modelspace()
    for layer, loop, distance in loops:
        for edge in _cut(name, loop, distance):
            style = {"layer": layer}
            if isinstance(edge, Line):
                space.add_line(_xy(edge.start), _xy(edge.end), dxfattribs=style)
            elif edge.is_circle:
                space.add_circle(_xy(edge.center), edge.radius, dxfattribs=style)
            else:
                start, end = (math.degrees(a) % 360 for a in sorted((edge.angle, edge.angle + edge.sweep)))
                space.add_arc(_xy(edge.center), edge.radius, start, end, dxfattribs=style)
    drawing.saveas(path)


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _cut(name: str, loop: Loop, distance: float) -> list[Line | Arc]:
    try:
        return offset(loop, distance)
    except Collapsed:
        works, fails = 0.0, distance
    for _ in range(10):
        try:
            offset(loop, middle := (works + fails) / 2)
            works = middle
        except Collapsed:
            fails = middle
    raise InputError(
        f"kerf = {2 * abs(distance):g} is too wide for a {'hole' if distance < 0 else 'notch'} in {name}; "
        f"use less than {math.floor(200 * abs(works)) / 100:g} mm"
    )
