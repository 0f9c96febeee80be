"""Levenberg-Marquardt on hundreds of four-bars at once, which SciPy could only take one by one."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadmech.kit import Array
from cadmech_four_bar.synthesis.linkages import Linkages, coupler_direction, transmission_cosines

_NUDGE = 1e-7
_LEAST_STEP = 1e-6  # Radians between one point and the next.
_LINK_RATIO = 12.0


class Trials(NamedTuple):
    """A row for each linkage, with the crank's angle at each point and the side that C is on.

    `shape` is A's x and y, the direction of AD, P's along and across, and the logarithms of the four lengths.
    """

    shape: Array
    at: Array
    sides: Array

    def where(self, rows: Array) -> "Trials":
        return Trials(*(part[rows] for part in self))


@dataclass(frozen=True)
class Fit:
    """`points` have a spread of 1. `timing` is "free", "relative" or "fixed". The rest are soft limits."""

    points: Array
    timing: str
    full_turn: bool
    transmission_angle: float
    longest: float

    def linkages(self, trials: Trials) -> Linkages:
        a, b, c, d, p = _pins(trials)
        at = trials.at
        if self.timing != "fixed":
            at = at - 2 * np.pi * (at[:, :1] // (2 * np.pi))
        return Linkages(a, b, c, d, p, at, abs(p - self.points).max(axis=1, keepdims=True))

    def best(self, trials: Trials, count: int) -> Trials:
        return trials.where(self._cost(trials).argsort(kind="stable")[:count])

    def distinct(self, trials: Trials, count: int) -> Trials:
        """The best, without those that have come to the same place as a better one."""
        trials = self.best(trials, len(trials.at))
        pins = np.hstack([pin[:, :1] for pin in _pins(trials)[:4]])
        same = abs(pins[:, None] - pins).max(axis=2) < 0.1
        return trials.where(np.flatnonzero(~np.tril(same, -1).any(axis=1))[:count])

    def improved(self, trials: Trials, steps: int) -> Trials:
        cost, damping = self._cost(trials), np.full(len(trials.at), 1e-2)
        for _ in range(steps):
            moved = self._stepped(trials, damping)
            better = (moved_cost := self._cost(moved)) < cost
            trials = Trials(*(np.where(better[:, None], *pair) for pair in zip(moved, trials, strict=True)))
            cost = np.where(better, moved_cost, cost)
            damping = np.clip(damping * np.where(better, 0.25, 5), 1e-12, 1e6)
        return trials

    def _cost(self, trials: Trials) -> Array:
        misses, excesses = self._residuals(trials)
        cost: Array = (abs(misses) ** 2).sum(axis=-1) + (excesses**2).sum(axis=-1)
        return cost

    def _residuals(self, trials: Trials) -> tuple[Array, Array]:
        """P's misses, and how far each limit is passed."""
        _, _, heading, along, across, *logs = _columns(trials.shape)
        turned = None if self.full_turn else trials.at - heading
        cosines = abs(transmission_cosines(np.exp(logs), turned))
        longest = np.maximum(np.max(logs, axis=0), np.log(np.hypot(along, across)))
        excesses = [
            *(3 * (cosines - np.cos(np.radians(self.transmission_angle)))),
            0.3 * (longest - np.log(self.longest)),
            0.3 * (longest - np.min(logs, axis=0) - np.log(_LINK_RATIO)),
        ]
        return _pins(trials)[4] - self.points, np.maximum(np.concatenate(excesses, axis=-1), 0)

    def _stepped(self, trials: Trials, damping: Array) -> Trials:
        # One nudge for each number of the shape, and a last that turns the crank at every point.
        count = trials.shape.shape[1]
        nudges = _NUDGE * np.eye(count + 2, count + 1, -1)[:, None]
        misses, excesses = self._residuals(
            Trials(trials.shape + nudges[..., :-1], trials.at + nudges[..., -1:], trials.sides)
        )
        slopes, limit_slopes = (
            (rows[1:] - rows[0]).transpose(1, 2, 0) / _NUDGE for rows in (misses, excesses)
        )
        columns = np.concatenate([slopes, misses[0][..., None]], axis=2)
        if self.timing == "free":
            # Each point's own angle takes up its miss along the curve, so it drops out of the equations.
            tangent = slopes[..., -1:]
            along = (tangent.conj() * columns).real / (abs(tangent) ** 2 + damping[:, None, None])
            rows = [
                (rest := columns - tangent * along).real,
                rest.imag,
                np.sqrt(damping)[:, None, None] * along,
            ]
        else:
            rows = [columns.real, columns.imag]
        rows.append(np.concatenate([limit_slopes, excesses[0][..., None]], axis=2))
        system = np.clip(np.nan_to_num(np.concatenate(rows, axis=1)), -1e3, 1e3)
        unknowns = count + (self.timing == "relative")
        normal = system[..., :unknowns].swapaxes(1, 2) @ system
        square = normal[..., :unknowns]
        ridge = damping + 1e-14 * np.trace(square, axis1=1, axis2=2)
        step = -np.linalg.solve(square + ridge[:, None, None] * np.eye(unknowns), normal[..., -1:])
        at = trials.at + step[:, count:, 0].sum(axis=1, keepdims=True)
        if self.timing == "free":
            at = _in_order(at - along[..., -1] - (along[..., :count] @ step)[..., 0], trials.at)
        return Trials(trials.shape + step[:, :count, 0], at, trials.sides)


def _columns(shape: Array) -> Array:
    return np.moveaxis(shape, -1, 0)[..., None]


def _pins(trials: Trials) -> tuple[Array, Array, Array, Array, Array]:
    """A, B, C, D and P."""
    x, y, heading, along, across, *logs = _columns(trials.shape)
    ground, crank, coupler, rocker = np.exp(logs)
    a = x + 1j * y
    b, d = a + crank * np.exp(1j * trials.at), a + ground * np.exp(1j * heading)
    direction = coupler_direction(d - b, coupler, rocker, trials.sides)
    return a, b, b + coupler * direction, d, b + (along + 1j * across) * direction


def _in_order(at: Array, before: Array) -> Array:
    """`at`, with each angle held past the last one and within a turn of the first."""
    way, gaps = np.sign(before[:, -1:] - before[:, :1]), _LEAST_STEP * np.arange(at.shape[1])
    rising = np.maximum.accumulate(way * at - gaps, axis=1)
    ordered: Array = way * (np.minimum(rising, rising[:, :1] + 2 * np.pi - gaps[-1]) + gaps)
    return ordered
