"""The faces that bound a stack of prisms, found in the plane so that no solid boolean is needed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from cadmech.geometry.outline import Loop, Region

_CHORD_ERROR = 0.002  # mm


class Tangled(Exception):
    """Two outlines touch or cross where prisms meet, or the prisms are not one piece."""


@dataclass(eq=False)
class Wall:
    """A loop between two heights. The material is inside it, unless it `is_hole`."""

    loop: Loop
    is_hole: bool
    bottom: float
    top: float
    area: shapely.Polygon

    @property
    def runs_counter_clockwise(self) -> bool:
        return bool(self.area.exterior.is_ccw)


@dataclass(frozen=True)
class Cap:
    """A flat face at `height`, between the ends of walls."""

    height: float
    faces_up: bool
    outer: Wall
    holes: tuple[Wall, ...]


def skin(prisms: Iterable[tuple[Region, float, float]]) -> tuple[list[Wall], list[Cap]]:
    """`prisms` stand on each other without overlap. Where two meet, their loops are the same or apart."""
    walls: list[Wall] = []
    open_ends: dict[tuple[Loop, bool, float], Wall] = {}
    for region, bottom, top in sorted(prisms, key=lambda prism: prism[1]):
        own = []
        for index, loop in enumerate(region.loops):
            bottom, top = round(bottom, 9), round(top, 9)
            if not (wall := open_ends.pop((loop, index > 0, bottom), None)):
                walls.append(wall := Wall(loop, index > 0, bottom, top, _area(loop)))
            wall.top, open_ends[loop, index > 0, top] = top, wall
            own.append(wall.area.exterior)
        if not shapely.Polygon(own[0], own[1:]).is_valid:
            raise Tangled

    ends = defaultdict(list)
    for wall in walls:
        ends[wall.bottom].append(wall)
        ends[wall.top].append(wall)
    caps = [cap for height, meeting in ends.items() for cap in _caps(height, meeting)]
    _require_one_piece(walls, caps)
    return walls, caps


def _area(loop: Loop) -> shapely.Polygon:
    corners = np.array([corner for edge in loop for corner in edge.polyline(_CHORD_ERROR)])
    return shapely.Polygon(corners.reshape(-1, 1).view(float))


def _caps(height: float, walls: list[Wall]) -> Iterator[Cap]:
    """From the outside in, the loops that end at one height open a face and close it by turns."""
    walls = sorted(walls, key=lambda wall: -wall.area.area)
    parents: dict[Wall, Wall | None] = {}
    for wall in walls:
        around = [other for other in parents if other.area.intersects(wall.area)]
        if not all(other.area.contains_properly(wall.area) for other in around):
            raise Tangled
        parents[wall] = around[-1] if len(around) % 2 else None
    for wall in (wall for wall in walls if parents[wall] is None):
        holes = tuple(other for other in walls if parents[other] is wall)
        yield Cap(height, (wall.top == height) != wall.is_hole, wall, holes)


def _require_one_piece(walls: list[Wall], caps: list[Cap]) -> None:
    reached, count = set(walls[:1]), 0
    while len(reached) > count:
        count = len(reached)
        for cap in caps:
            if not reached.isdisjoint(joined := (cap.outer, *cap.holes)):
                reached.update(joined)
    if count < len(walls):
        raise Tangled
