"""Draws housing.step, the case that four_bar_in_housing.toml checks its linkage against.

It stands for a file from any CAD program: an assembly of a tray and its lid, in the linkage's coordinates.
"""

from pathlib import Path

import cadquery as cq

WALL, FLOOR, CEILING = 3.0, -19.7, 24.0  # The base's feet stand on the floor.


def block(grown: float, bottom: float, top: float) -> cq.Workplane:
    """The inside of the case, `grown` wider on every side."""
    outline = cq.Sketch().rect(240 + 2 * grown, 168 + 2 * grown).vertices().fillet(14 + grown)
    return cq.Workplane(origin=(67, 34, bottom)).placeSketch(outline).extrude(top - bottom)


def housing() -> cq.Assembly:
    thumb_hole = cq.Workplane("XZ", origin=(0, -45, -9)).slot2D(60, 16).extrude(20)
    tray = block(WALL, FLOOR - WALL, CEILING).cut(block(0, FLOOR, CEILING + 1)).cut(thumb_hole)
    vents = (
        cq.Workplane(origin=(67, 34, CEILING - 1)).rarray(30, 1, 5, 1).slot2D(90, 10, 90).extrude(2 * WALL)
    )
    lid = block(WALL, CEILING, CEILING + WALL).cut(vents)
    return cq.Assembly(name="housing").add(tray, name="tray").add(lid, name="lid")


if __name__ == "__main__":
    housing().export(str(Path(__file__).with_suffix(".step")), write_pcurves=False)
