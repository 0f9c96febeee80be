"""Loops of edges, and the regions that they bound."""

import cmath
import math
from dataclasses import dataclass
from typing import TypeAlias

from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.spline import Spline

Edge: TypeAlias = Line | Arc | Spline
Loop: TypeAlias = tuple[Edge, ...]


def placed(loop: Loop, origin: complex, turn: complex = 1) -> Loop:
    """The loop turned about (0, 0) and then moved to `origin`."""
    return tuple(edge.placed(origin, turn) for edge in loop)


def repeated(edges: Loop, count: int) -> Loop:
    """`count` copies of the edges around (0, 0), counter-clockwise."""
    turns = (cmath.rect(1, math.tau * index / count) for index in range(count))
    return tuple(edge.placed(0j, turn) for turn in turns for edge in edges)


def around(loop: Loop, count: int) -> tuple[Loop, ...]:
    """`count` separate copies of the loop around (0, 0)."""
    return tuple(placed(loop, 0j, cmath.rect(1, math.tau * index / count)) for index in range(count))


def lines_and_arcs(loop: Loop) -> list[Line | Arc]:
    """The loop with each spline replaced by its arcs."""
    return [piece for edge in loop for piece in (edge.arcs() if isinstance(edge, Spline) else (edge,))]


@dataclass(frozen=True)
class Region:
    """One connected area. Its holes lie inside `outer` and touch neither it nor each other."""

    outer: Loop
    holes: tuple[Loop, ...] = ()

    @property
    def loops(self) -> tuple[Loop, ...]:
        return (self.outer, *self.holes)

    def with_holes(self, holes: tuple[Loop, ...]) -> "Region":
        return Region(self.outer, self.holes + holes)
