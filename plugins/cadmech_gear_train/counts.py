"""Chooses tooth counts for a train's ratio."""

import math
from typing import TypeAlias

import numpy as np

from cadmech.kit import Array, InputError

Stages: TypeAlias = tuple[tuple[int, ...], ...]
_PINIONS, _LARGEST_WHEEL = range(18, 37), 126
_STAGE_RATIO = 6.0  # The most that one stage is planned for.
_IDLER = 23
_CLOSE_ENOUGH = 1e-3


def _pairs() -> tuple[Array, Array]:
    pinions, wheels = np.array([(p, w) for p in _PINIONS for w in range(p, _LARGEST_WHEEL + 1)]).T
    return pinions, wheels


def _best(miss: Array, size: Array) -> tuple[int, ...]:
    """The index of the nearest ratio; of equals, the one with the smallest gears."""
    best = np.where(miss <= miss.min() + 1e-12, size, np.inf).argmin()
    return tuple(map(int, np.unravel_index(best, miss.shape)))


def _two_stages(ratio: float, modules: tuple[float, float] | None = None) -> Stages:
    """With `modules`, both have one center distance."""
    pinions, wheels = _pairs()
    steps, sums = np.log(wheels / pinions), pinions + wheels
    miss = abs(steps[:, None] + steps - math.log(ratio))
    if modules:
        miss[abs(modules[0] * sums[:, None] - modules[1] * sums) > 1e-9] = np.inf
        if not np.isfinite(miss.min()):
            raise InputError(
                f"modules = {list(modules)} allow no equal center distances; use a simpler proportion"
            )
    best = _best(miss, np.maximum(wheels[:, None], wheels) + 1e-3 * (sums[:, None] + sums))
    return tuple((int(pinions[index]), int(wheels[index])) for index in best)


def _reduction(ratio: float, count: int) -> Stages:
    if count == 1:
        pinions, wheels = _pairs()
        (best,) = _best(abs(np.log(wheels / pinions / ratio)), wheels)
        return ((int(pinions[best]), int(wheels[best])),)
    # The stages before the last two are whole numbers where that leaves an exact remainder.
    pinion, even = _PINIONS[0], ratio ** (1 / count)
    options = []
    for step in sorted({math.floor(even), math.ceil(even)}) if count > 2 else [1]:
        options.append(((pinion, pinion * step),) * (count - 2) + _two_stages(ratio / step ** (count - 2)))
    return min(options, key=lambda stages: round(_miss(stages, ratio), 12))


def _miss(stages: Stages, ratio: float) -> float:
    return abs(math.prod(stage[-1] / stage[0] for stage in stages) / ratio - 1)


def stages_for(ratio: float, coaxial_modules: tuple[float, float] | None) -> Stages:
    """The fewest stages that come within 0.1 %, with an idler if the direction needs one."""
    reduction = max(abs(ratio), 1 / abs(ratio))
    speeds_up = abs(ratio) < 1
    if coaxial_modules:
        most = (_LARGEST_WHEEL / _PINIONS[0]) ** 2
        if ratio < 0 or reduction > most:
            raise InputError(
                f"ratio = {ratio:g} is beyond a reverted train; it must be from 1/{most:g} to {most:g}"
            )
        stages = _two_stages(reduction, coaxial_modules[::-1] if speeds_up else coaxial_modules)
    else:
        count = max(math.ceil(math.log(reduction, _STAGE_RATIO) - 1e-9), 1)
        stages = _reduction(reduction, count)
        if _miss(stages, reduction) > _CLOSE_ENOUGH:
            stages = _reduction(reduction, count + 1)
        if (len(stages) % 2 == 1) != (ratio < 0):
            stages = ((stages[0][0], _IDLER, stages[0][1]), *stages[1:])
    return tuple(stage[::-1] for stage in stages[::-1]) if speeds_up else stages
