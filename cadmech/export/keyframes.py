"""The positions and times of an animation that loops without a jump."""

import math
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.motion.travel import Travel

_SHORTEST, _LONGEST = 2.0, 20.0  # Seconds. A loop outside these is hard to watch.


class Keyframes(NamedTuple):
    """`matrices` holds each link's axes: (links, times, 4, 4)."""

    times: Array
    matrices: Array


def keyframes(travel: Travel, at: float, speed: float) -> Keyframes:
    """One cycle from `at`, the way the drive runs. `speed` is in radians or mm a second.

    The travel's own samples keep every link to a few degrees a step.
    """
    cycle, samples, first = travel.cycle, travel.samples, travel.phase(at)
    # Past phase 1 a cycle that is not closed runs back again.
    period, phases = (1, samples) if cycle.closed else (2, np.concatenate([samples, 2 - samples]))
    way = -1 if speed < 0 else 1
    progress = np.unique((way * (phases - first) / period % 1).round(6))
    progress = np.concatenate([[0.0], progress[(progress > 0) & (progress < 1)], [1.0]])
    matrices = travel.matrices(first + way * period * progress)

    distance = period * (math.radians(cycle.length) if travel.skeleton.turns else cycle.length)
    duration = min(max(distance / abs(speed), _SHORTEST), _LONGEST) if speed else _SHORTEST
    return Keyframes(duration * progress, matrices)


def quaternions(matrices: Array) -> Array:
    """(x, y, z, w) for a row of rigid motions, with signs that never jump."""
    turn = matrices[:, :3, :3]
    trace, skew = np.trace(turn, axis1=1, axis2=2), (turn - turn.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]]
    # Each row of this table is the quaternion times one of its own entries.
    table = np.empty((len(turn), 4, 4))
    table[:, :3, :3] = turn + turn.swapaxes(1, 2) + (1 - trace)[:, None, None] * np.eye(3)
    table[:, 3, :3], table[:, :3, 3], table[:, 3, 3] = skew, skew, 1 + trace
    rows = table[np.arange(len(turn)), table.diagonal(axis1=1, axis2=2).argmax(axis=1)]
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    rows[1:] *= np.cumprod(np.where(np.vecdot(rows[1:], rows[:-1]) < 0, -1, 1))[:, None]
    return rows
