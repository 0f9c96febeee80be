"""The positions and times of an animation that loops without a jump."""

import math
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.motion.travel import Travel

_SHORTEST, _LONGEST = 2.0, 20.0  # Seconds. A loop outside these is hard to watch.


class Keyframes(NamedTuple):
    """`origin` and `angle` are (links, times). Angles are in radians, and never jump."""

    times: Array
    origin: Array
    angle: Array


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
    origin, turn = travel.poses(first + way * period * progress)

    distance = period * (math.radians(cycle.length) if travel.skeleton.turns else cycle.length)
    duration = min(max(distance / abs(speed), _SHORTEST), _LONGEST) if speed else _SHORTEST
    return Keyframes(duration * progress, origin, np.unwrap(np.angle(turn)))
