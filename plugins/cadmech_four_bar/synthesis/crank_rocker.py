"""A crank-rocker for a swing and a time ratio.

At the rocker's two limits, crank and coupler lie in line, so A is coupler + crank from one end of C's chord
and coupler − crank from the other. The time ratio sets the angle between those lines. That leaves one choice,
coupler / crank, and the side of the chord that A is on.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.optimize import brentq

from cadmech.kit import Array, Candidate, Design, InputError
from cadmech_four_bar.synthesis.linkages import Linkages, turning
from cadmech_four_bar.synthesis.ranking import MOST_LINK_RATIO, Goal, ranked
from cadmech_four_bar.synthesis.tasks import LEAST_SWING, CrankRocker

_RATIOS = 1 + np.geomspace(1e-3, MOST_LINK_RATIO, 1500)
_ROCKER = 80.0
_EXACT = 1e-3  # Degrees.


def propose(task: CrankRocker) -> Iterator[Candidate]:
    advance = _advance(task.time_ratio)
    with np.errstate(all="ignore"):
        _require_possible(task)
        family = _family(task.swing, advance, *_choices(task, advance))
    scale = task.rocker or (task.ground / family.lengths[0] if task.ground else _ROCKER)
    turn = np.exp(1j * math.radians(task.ground_angle)) * abs(family.d - family.a) / (family.d - family.a)
    a, b, c, d, p = (complex(*task.origin) + (point - family.a) * scale * turn for point in family[:5])
    at = turning(b - a, 1)
    is_slow = np.diff(at) >= np.pi
    b, c, p = (np.where(is_slow, point, point[:, ::-1]) for point in (b, c, p))

    def error(design: Design, at: Array) -> float:
        """Of the swing, and of the crank's turn during the slower stroke."""
        summary, between = design.summary, abs(np.diff(design.motion(at).links["rocker"].angle)[0])
        if summary["time_ratio"] is None:
            return math.inf
        slip = math.degrees(_advance(summary["time_ratio"]) - advance)
        return float(max(abs(summary["rocker_swing"] - task.swing), abs(between - task.swing), abs(slip)))

    goal = Goal(
        subject=f"swing = {task.swing:g} and time_ratio = {task.time_ratio:g}",
        advice="leave out ground or rocker" if task.ground and task.rocker else "change one of those two",
        error=error,
        tolerance=_EXACT,
        transmission_angle=task.transmission_angle,
        full_turn=True,
        size=2 * (task.rocker or task.ground or _ROCKER),
        figures=("rocker_swing", "time_ratio"),
    )
    return ranked(Linkages.of(a, b, c, d, p, turning(b - a, 1), np.zeros(1)), goal)


def _advance(time_ratio: float) -> float:
    """How much more than half a turn the slower stroke takes."""
    return math.pi * (time_ratio - 1) / (time_ratio + 1)


def _family(swing: float, advance: float, ratios: Array, sides: Array) -> Linkages:
    """With a rocker of 1, on the open circuit."""
    half, ratios = math.radians(swing) / 2, ratios[:, None]
    c = 1j * np.exp(1j * np.array([[-half, half]]))
    folded = (ratios - 1) * np.exp(1j * advance * sides[:, None])
    crank = (c[:, :1] - c[:, 1:]) / (ratios + 1 - folded)
    a = c[:, :1] - crank * (ratios + 1)
    b = a + crank * np.hstack([np.ones_like(folded), -folded / abs(folded)])
    found = Linkages.of(a, b, c, np.zeros(1, complex), (b + c) / 2, np.angle(b - a), np.zeros(1))
    is_open = found.sides[:, :1] > 0
    a, b, c, d, p = (np.where(is_open, point, point.conj()) for point in found[:5])
    return Linkages.of(a, b, c, d, p, np.angle(b - a), found.error)


def _all_choices() -> tuple[Array, Array]:
    return np.tile(_RATIOS, 2), np.repeat([1, -1], len(_RATIOS))


def _works(family: Linkages, least: float) -> Array:
    lengths = family.lengths[..., 0]
    works: Array = (family.sides[:, 1] > 0) & (family.transmission(True) >= least)
    return works & (lengths.max(axis=0) < MOST_LINK_RATIO * lengths.min(axis=0))


def _require_possible(task: CrankRocker) -> None:
    def can(swing: float, time_ratio: float) -> bool:
        family = _family(swing, _advance(time_ratio), *_all_choices())
        return bool(_works(family, task.transmission_angle).any())

    if can(task.swing, task.time_ratio):
        return
    least = f"transmission_angle = {task.transmission_angle:g}"
    if can(task.swing, 1):
        most = _greatest(partial(can, task.swing), 1, task.time_ratio)
        raise InputError(
            f"time_ratio = {task.time_ratio:g} cannot be had with swing = {task.swing:g} and {least}; "
            f"it can be from 1 to {most:g}"
        )
    advice = "lower that"
    if can(LEAST_SWING, 1):
        most = _greatest(partial(can, time_ratio=1), LEAST_SWING, task.swing)
        advice = f"it can be up to {most:g}, with time_ratio = 1"
    raise InputError(f"swing = {task.swing:g} cannot be had with {least}; {advice}")


def _greatest(works: Callable[[float], bool], good: float, bad: float) -> float:
    while bad - good > 0.005:
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if works(middle) else (good, middle)
    return math.floor(good * 100) / 100


def _choices(task: CrankRocker, advance: float) -> tuple[Array, Array]:
    """Ground and rocker together leave only a few."""
    ratios, sides = _all_choices()
    if not (task.ground and task.rocker):
        return ratios, sides
    family, wanted = _family(task.swing, advance, ratios, sides), task.ground / task.rocker

    def excess(ratio: float, side: float) -> float:
        return float(
            _family(task.swing, advance, np.array([ratio]), np.array([side])).lengths[0, 0, 0] - wanted
        )

    grounds, works = family.lengths[0, :, 0], _works(family, task.transmission_angle)
    rows = np.flatnonzero((np.diff(grounds > wanted)) & (np.diff(sides) == 0) & (works[1:] | works[:-1]))
    if not len(rows):
        reach = task.rocker * grounds[works]
        raise InputError(
            f"ground = {task.ground:g} does not suit rocker = {task.rocker:g} with this swing and time "
            f"ratio; it can be from {reach.min():.4g} to {reach.max():.4g}, or left out"
        )
    return np.array([brentq(excess, *ratios[row : row + 2], args=(sides[row],)) for row in rows]), sides[rows]
