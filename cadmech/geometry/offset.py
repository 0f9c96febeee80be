"""The loop at a fixed distance from another, in lines and arcs.

Each edge is moved sideways, and joined to the next by an arc about their corner. That curve is cut where
it crosses itself, and the runs that come too near the loop are dropped.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np
import shapely

from cadmech.arrays import Array
from cadmech.geometry.crossings import crossings, length, piece_of, point_at
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.outline import Loop, lines_and_arcs

_SMOOTH = 0.02  # Radians: a corner that is mitered, as those between the arcs of a spline are.
_TINY, _JOINED = 1e-7, 1e-5  # mm

Piece: TypeAlias = tuple[Line | Arc, bool]
"""An edge, and whether it runs the wrong way."""


class Collapsed(Exception):
    """The offset is not one loop: it vanishes, or is pinched into several."""


def offset(loop: Loop, distance: float) -> list[Line | Arc]:
    """Outward, or inward for a negative `distance`. It runs counter-clockwise."""
    edges = [edge for edge in lines_and_arcs(loop) if length(edge) > _TINY]
    outline = shapely.linearrings(
        _xy([p for edge in edges for p in edge.polyline(abs(distance) / 500 or 0.01)])
    )
    if not outline.is_ccw:
        edges = [piece_of(edge, 1, 0) for edge in reversed(edges)]
    if not distance:
        return edges
    if isinstance(only := edges[0], Arc) and only.is_circle:
        if only.radius + distance < _JOINED:
            raise Collapsed
        return [Arc(only.center, only.radius + distance)]

    runs = _runs([piece for piece in _sideways(edges, distance) if length(piece[0]) > _TINY])
    forward = [[edge for edge, _ in run] for run in runs if not any(wrong for _, wrong in run)]
    kept = [
        edge
        for run in forward
        if shapely.multipoints(_xy([point_at(one, 0.5) for one in run[:: len(run) // 8 + 1]])).distance(
            outline
        )
        > 0.995 * abs(distance)
        for edge in run
    ]
    if not kept or any(abs(a.end - b.start) > _JOINED for a, b in pairwise([*kept, kept[0]])):
        raise Collapsed
    return kept


def _xy(points: Sequence[complex]) -> Array:
    return np.array(points, complex).reshape(-1, 1).view(float)


def _normal(edge: Line | Arc, fraction: float) -> complex:
    """To its right."""
    if isinstance(edge, Line):
        return -1j * (edge.end - edge.start) / length(edge)
    return cmath.rect(math.copysign(1, edge.sweep), edge.angle + fraction * edge.sweep)


def _turn(before: Line | Arc, after: Line | Arc) -> float:
    """To the left. At a cusp, it is the edges' curvature that tells a spike from a crack."""
    turn = cmath.phase(_normal(after, 0) / _normal(before, 1))
    if abs(turn) < math.pi - _TINY:
        return turn
    bends = (math.copysign(1 / edge.radius, edge.sweep) for edge in (before, after) if isinstance(edge, Arc))
    return -math.copysign(math.pi, sum(bends))


def _sideways(edges: Sequence[Line | Arc], distance: float) -> Iterator[Piece]:
    turns = [_turn(a, b) for a, b in pairwise([*edges, edges[0]])]
    miters = [math.tan(turn / 2) if abs(turn) < _SMOOTH else 0.0 for turn in turns]
    for index, (edge, turn) in enumerate(zip(edges, turns, strict=True)):
        start = edge.start + distance * _normal(edge, 0) * complex(1, -miters[index - 1])
        end = edge.end + (step := distance * _normal(edge, 1)) * complex(1, miters[index])
        if isinstance(edge, Line):
            yield Line(start, end), False
        else:
            center = start + (end - start) / 2 * (1 + 1j / math.tan(edge.sweep / 2))
            moved = Arc(center, abs(start - center), cmath.phase(start - center), edge.sweep)
            yield moved, edge.radius + distance * math.copysign(1, edge.sweep) < 0
        if abs(turn) >= _SMOOTH:
            yield Arc(edge.end, abs(distance), cmath.phase(step), turn), turn * distance < 0


def _runs(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """From each crossing to the next."""
    cuts = defaultdict(list)
    for index, fraction in crossings([edge for edge, _ in pieces]):
        cuts[index].append(fraction)
    runs: list[list[Piece]] = [[]]
    for index, (edge, is_wrong) in enumerate(pieces):
        for number, (start, stop) in enumerate(pairwise([0, *sorted(cuts[index]), 1])):
            if number:
                runs.append([])
            if (stop - start) * length(edge) > _TINY:
                runs[-1].append((piece_of(edge, start, stop), is_wrong))
    if len(runs) > 1:
        runs[0] = runs.pop() + runs[0]
    return [run for run in runs if run]
