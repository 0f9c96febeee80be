"""The greatest angle at which two forks turn right round without touching, from their solids."""

from functools import partial
from itertools import pairwise

import numpy as np

from cadmech.kit import Array, FinishedParts, Placement, Pose
from cadmech_universal_joint.hooke import driven_in_driving

# In tenths of a degree. Each round tries the angles between two of the round before.
_STEPS = (900, 150, 25, 5, 1)


def angle_limit(
    finished: FinishedParts, driving: str, driven: str, mount: Placement, guess: float | None = None
) -> float:
    """In degrees, rounded down to a tenth. `mount` is the joint's place on the driving link."""
    center, clear = Pose().placed(mount), 0

    def trials(tenths: Array, at: Array) -> list[Pose]:
        return [driven_in_driving(center, bend, at) for bend in np.radians(tenths / 10)]

    if guess is not None:
        either_side = round(10 * guess) + np.arange(2)
        if finished.collide(driven, driving, partial(trials, either_side)).tolist() == [False, True]:
            return guess
    for span, step in pairwise(_STEPS):
        tenths = np.arange(clear + step, clear + span, step)
        collides = finished.collide(driven, driving, partial(trials, tenths))
        clear += step * int(np.append(collides, True).argmax())
    return clear / 10
