"""Finds the pairs of outlines that repeat, as two gears do with every tooth.

Nothing is taken on trust: the outlines' symmetry and the links' motion are both measured.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.proximity.scene import Scene

_FEWEST_TEETH = 6
_SAME = 1e-7  # mm, or teeth.


class _Toothed(NamedTuple):
    """A loop that is the same `teeth` times around its link's origin."""

    edges: slice
    teeth: int
    is_hole: bool


def periods(scene: Scene, a: Array, b: Array) -> Array:
    """The share of the cycle after which the distance between each two figures only repeats."""
    toothed = cache(lambda figure: _toothed(scene, figure))
    found = np.ones(len(a))
    for row in np.flatnonzero(np.minimum(scene.edge_count[a], scene.edge_count[b]) >= 4 * _FEWEST_TEETH):
        if (one := toothed(a[row])) and (other := toothed(b[row])):
            found[row] = _period(scene, one, other)
    return found


def _toothed(scene: Scene, figure: int) -> _Toothed | None:
    sizes = scene.loop_sizes[figure]
    index = int(np.argmax(sizes))
    first, size = scene.first_edge[figure] + sum(sizes[:index]), sizes[index]
    edges = scene.edges.take(slice(first, first + size))
    places = np.array([edges.start, edges.end, edges.center, edges.middle * edges.radius])
    for count in range(size // 2, _FEWEST_TEETH - 1, -1):
        turn, shift = np.exp(1j * math.tau / count), size // count
        is_likely = size % count == 0 and abs(edges.start[0] * turn - edges.start[shift]) < _SAME
        if is_likely and abs(places * turn - np.roll(places, -shift, axis=1)).max() < _SAME:
            return _Toothed(slice(first, first + size), count, is_hole=index > 0)
    return None


def _period(scene: Scene, one: _Toothed, other: _Toothed) -> float:
    """Both must pass their teeth through the line of centers at one even rate."""
    travel = scene.travel
    links = [scene.link[loop.edges.start] for loop in (one, other)]
    origins, turns = travel.sampled.origin[links], travel.sampled.turn[links]
    centers = origins[1] - origins[0]
    if abs(centers[0]) < _SAME or np.ptp(abs(centers)) > _SAME:
        return 1.0
    pitches = np.unwrap(np.angle(turns / centers)) * np.array([[one.teeth], [other.teeth]]) / math.tau
    passed = abs(pitches - pitches[:, :1])
    total = passed[0, -1]
    if total < 1 or abs(passed - total * travel.samples).max() > _SAME:
        return 1.0

    # The figures' other loops count for nothing only if they lie behind the teeth.
    for side, (own, facing) in enumerate(((one, other), (other, one))):
        point = origins[1 - side, 0] + turns[1 - side, 0] * scene.edges.start[facing.edges.start]
        angle = scene.edges.take(own.edges).winding((point - origins[side, 0]) / turns[side, 0]).sum()
        if (abs(angle) > math.pi) != own.is_hole:
            return 1.0
    return 1 / total
