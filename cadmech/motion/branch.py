"""Follows one dyad over the drive's range, to find its limits and its change points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, zoom_to_minima
from cadmech.model.mechanism import Cycle
from cadmech.model.track import Track, Tracks
from cadmech.motion.dyads import Dyad
from cadmech.motion.stages import Stage, into_cycle, run

# A margin that dips this close to zero touches it: the lengths agree to about one part in 10¹².
_TOUCH = 1e-12
_OPEN = 1e-9
_LAST = 1e-14  # A range ends just short of zero, where rounding would leave later dyads no direction.
_SAMPLES_A_TURN = 720


class Traced(NamedTuple):
    """A stage, with the reach that is left once it is added."""

    stage: Stage
    reach: Cycle
    home: float
    change_points: tuple[float, ...]


@dataclass(frozen=True)
class Branch:
    """A dyad whose sign is `first_sign` at the cycle's start and changes at each of `flips`."""

    dyad: Dyad
    first_sign: float
    flips: tuple[float, ...]
    cycle: Cycle

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        if not self.flips:
            return self.dyad.solve(known, self.first_sign).tracks
        passed = np.searchsorted(self.flips, into_cycle(at, self.cycle))
        return self.dyad.solve(known, self.first_sign * (1 - 2 * (passed % 2))).tracks


def trace_dyad(earlier: Sequence[Stage], dyad: Dyad, sign: float, reach: Cycle, home: float) -> Traced | None:
    """The smooth motion that has `sign` at `home`; None if the dyad closes nowhere within `reach`.

    If it does not close at `home`, home moves to the middle of the nearest range where it does.
    """

    def margin(at: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.broadcast_to(dyad.solve(run(earlier, at), sign).margin(), at.shape)

    if reach.closed:
        count = round(reach.length / 360 * _SAMPLES_A_TURN)
        grid = home + reach.length * np.linspace(-1, 1, 2 * count + 1)
    else:
        grid = reach.start + reach.length * np.sin(np.linspace(0, np.pi / 2, 2 * _SAMPLES_A_TURN)) ** 2
    grid, values, touches = _with_dips(margin, grid)

    if not margin(np.array([home]))[0] > _OPEN:
        if not (values > _OPEN).any():
            return None
        nearest = np.where(values > _OPEN, abs(grid - home), np.inf).argmin()
        low, high = _open_range(margin, grid, values - _OPEN, grid[nearest])
        home = (low + high) / 2

    if (values < -_TOUCH).any() or not reach.closed:
        reach = Cycle(*_open_range(margin, grid, values, home), closed=False)
        inset = 1e-6 * reach.length
        flips = touches[(touches > reach.start + inset) & (touches < reach.stop - inset)]
        if np.count_nonzero(flips < home) % 2:
            sign = -sign
        cycle = reach
    else:
        flips = touches[touches > home]
        if len(flips) % 2:  # It comes round in its other assembly, so it repeats only the next time.
            flips = np.concatenate([flips, flips + reach.length])
            reach = Cycle(0.0, 2 * reach.length, closed=True)
        cycle = Cycle(home, home + reach.length, closed=True)
    change_points = tuple(flips.tolist())
    return Traced(Branch(dyad, sign, change_points, cycle), reach, home, change_points)


def _with_dips(margin: Callable[[Array], Array], grid: Array) -> tuple[Array, Array, Array]:
    """The samples with every low dip between them added, and the dips that just touch zero."""
    values = margin(grid)
    before, middle, after = values[:-2], values[1:-1], values[2:]
    low = (middle < before) & (middle <= after) & (middle < 4 * (before + after - 2 * middle))
    dips = np.flatnonzero(low & (middle > -_TOUCH))
    if not len(dips):
        return grid, values, np.empty(0)
    places, depths = zoom_to_minima(margin, grid[dips], grid[dips + 2])
    grid, order = np.unique(np.concatenate([grid, places]), return_index=True)
    return grid, np.concatenate([values, depths])[order], places[abs(depths) <= _TOUCH]


def _open_range(
    margin: Callable[[Array], Array], grid: Array, values: Array, inside: float
) -> tuple[float, float]:
    """The range around `inside` over which `values` do not fall below zero."""
    closed = grid[values < -_TOUCH]
    below, above = closed[closed < inside], closed[closed > inside]
    return (
        _last_open(margin, min(inside, grid[grid > below[-1]][0]), below[-1])
        if len(below)
        else float(grid[0]),
        _last_open(margin, max(inside, grid[grid < above[0]][-1]), above[0])
        if len(above)
        else float(grid[-1]),
    )


def _last_open(margin: Callable[[Array], Array], good: float, bad: float) -> float:
    for _ in range(8):
        grid = np.linspace(good, bad, 65)
        is_open = margin(grid) >= _LAST
        is_open[[0, -1]] = True, False
        first_bad = int(is_open.argmin())
        good, bad = grid[first_bad - 1], grid[first_bad]
    return float(good)
