"""Finds the pairs of figures whose distance is the same in every turn of the drive, as in a ratchet.

Nothing is taken on trust: the links' motion and the outlines' symmetry are both measured.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadmech.arrays import Array
from cadmech.model.mechanism import Cycle
from cadmech.proximity.scene import Figure, Scene
from cadmech.proximity.search import Queries

_SAME = 1e-7  # mm, or radians.


def searches(scene: Scene, figures: Sequence[Figure], queries: Queries) -> list[tuple[Scene, Queries]]:
    """Shares out the queries: those that repeat get a scene of the first turn alone."""
    travel, cycle = scene.travel, scene.travel.cycle
    if not (cycle.closed and travel.skeleton.turns and cycle.length > 360 and cycle.length % 360 == 0):
        return [(scene, queries)]
    repeats = _repeat_each_turn(scene, queries.a, queries.b)
    if not repeats.any():
        return [(scene, queries)]
    short = Scene(replace(travel, cycle=Cycle(cycle.start, cycle.start + 360, closed=True)), figures)
    shares = ((scene, ~repeats), (short, repeats))
    return [(one, Queries(*(column[rows] for column in queries))) for one, rows in shares if rows.any()]


def _repeat_each_turn(scene: Scene, a: Array, b: Array) -> Array:
    """Whether each pair does in every later turn what it does in the first."""
    travel = scene.travel
    turns = round(travel.cycle.length / 360)
    now, next_turn = travel.sampled, travel.poses((travel.samples + 1 / turns) % 1)
    gain = next_turn.turn / now.turn
    is_steady = (abs(next_turn.origin - now.origin) + abs(gain - gain[:, :1])).max(axis=1) < _SAME
    steps, link = gain[:, 0], scene.figure_link
    returns = (is_steady & (abs(steps - 1) < _SAME))[link]
    repeats = returns[a] & returns[b]

    # A wheel that gains an angle in each turn counts too, if its rim is the same after it. Its holes need
    # not be, for what lies outside the rim.
    for wheel in np.flatnonzero(is_steady[link] & ~returns):
        first = scene.first_edge[wheel]
        rim = scene.edges.take(slice(first, first + scene.loop_sizes[wheel][0]))
        places = np.array([rim.start, rim.end, rim.center, rim.middle * rim.radius])
        turned = places * steps[link[wheel]]
        shift = abs(rim.start - turned[0, 0]).argmin()
        if abs(turned - np.roll(places, -shift, axis=1)).max() > _SAME:
            continue
        for row in np.flatnonzero((a == wheel) & returns[b] | (b == wheel) & returns[a]):
            other = a[row] + b[row] - wheel
            origin, turn = (column[link[[other, wheel]], 0] for column in now)
            point = (origin[0] + turn[0] * scene.edges.start[scene.first_edge[other]] - origin[1]) / turn[1]
            repeats[row] = abs(rim.winding(point).sum()) < math.pi
    return repeats
