"""Groups that have no closed form, such as a triad: Newton's method with continuation.

The branch is followed once, from home, into a table. Any position is then polished from that table
alone, so its answer does not depend on what else is asked.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, zoom_to_minima
from cadmech.model.mechanism import Cycle
from cadmech.model.track import Jet, Track, Tracks
from cadmech.motion.branch import Traced
from cadmech.motion.constraints import Equations
from cadmech.motion.stages import Stage, into_cycle, run

_CONVERGED = 1e-13  # Residual, in link sizes.
_LARGEST_MOVE = 0.03  # From one row of the table to the next, in link sizes.
_BLOCK = 16  # Rows that are tried at once.
_MOST_TURNS = 12
_FARTHEST = 20  # Link sizes from home. A slider may run off to infinity, as two lines turn parallel.


class _Rows(NamedTuple):
    at: Array
    poses: Array
    rates: Array
    accels: Array


@dataclass(frozen=True)
class Group:
    """Poses are rows of (x, y, size·angle), one triple a link."""

    equations: Equations

    def tracks(
        self, poses: Array, rates: Array | None = None, accels: Array | None = None
    ) -> dict[str, Track]:
        tracks = {}
        for index, link in enumerate(self.equations.links):
            origin, angle = [], []
            for rows in (poses, rates, accels):
                x, y, arc = (0.0, 0.0, 0.0) if rows is None else rows[:, 3 * index : 3 * index + 3].T
                origin.append(x + 1j * y)
                angle.append(arc / self.equations.size)
            tracks[link] = Track(np.exp(1j * angle[0]), angle[1], angle[2], {0j: Jet(*origin)})
        return tracks

    def polish(self, known: Tracks, poses: Array, iterations: int) -> Array:
        """The solutions near `poses`, NaN where there is none."""
        size, count = self.equations.size, len(poses)
        for remaining in range(iterations, -1, -1):
            tracks = {**known, **self.tracks(poses)}
            residuals = self.equations.residuals(tracks, count)[0]
            done = abs(residuals).max(axis=1) <= _CONVERGED * (size + abs(poses).max(axis=1))
            if done.all() or not remaining:
                break
            step = np.nan_to_num(_solve(self.equations.jacobian(tracks, count), -residuals))
            # Short steps keep a rough guess from leaping to another assembly.
            step *= 0.2 * size / np.maximum(abs(step).max(axis=1, keepdims=True), 0.2 * size)
            poses = poses + np.where(done[:, None], 0.0, step)
        return np.where(done[:, None], poses, np.nan)

    def derivatives(self, known: Tracks, poses: Array) -> tuple[Array, Array]:
        count, still = len(poses), {**known, **self.tracks(poses)}
        jacobian = self.equations.jacobian(still, count)
        rates = _solve(jacobian, -self.equations.residuals(still, count)[1])
        moving = {**known, **self.tracks(poses, rates)}
        return rates, _solve(jacobian, -self.equations.residuals(moving, count)[2])


def _solve(matrices: Array, vectors: Array) -> Array:
    """Least squares where links are redundant or a matrix is singular."""
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return (np.linalg.pinv(np.nan_to_num(matrices)) @ vectors[..., None])[..., 0]


@dataclass(frozen=True)
class Tabled:
    group: Group
    cycle: Cycle
    at: Array
    poses: Array

    def guess(self, at: Array) -> Array:
        at = into_cycle(at, self.cycle)
        return np.column_stack([np.interp(at, self.at, column) for column in self.poses.T])

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        poses = self.group.polish(known, self.guess(at), iterations=40)
        return self.group.tracks(poses, *self.group.derivatives(known, poses))


def trace_group(
    earlier: Sequence[Stage], equations: Equations, drawn: Tracks, reach: Cycle, home: float, turns: bool
) -> Traced | None:
    """The smooth motion through the assembly nearest to `drawn`; None if there is none at `home`."""
    group, at = Group(equations), np.array([home])
    guess = []
    for link in equations.links:
        origin = drawn[link].point(0j).value
        guess += [origin.real, origin.imag, np.angle(drawn[link].turn) * equations.size]
    known = run(earlier, at)
    poses = group.polish(known, np.array([guess]), iterations=60)
    if np.isnan(poses).any():
        return None
    start = _Rows(at, poses, *group.derivatives(known, poses))
    per_unit, stride = (math.pi / 180, 0.97) if turns else (1.0, equations.size / 97)
    marcher = _Marcher(earlier, group, poses[0], per_unit, stride)

    rows, cycle = start, None
    for lap in range(1, _MOST_TURNS + 1 if reach.closed else 2):
        goal = home + lap * reach.length if reach.closed else reach.stop
        rows = marcher.march(rows, goal)
        if rows.at[-1] != goal:
            break
        if reach.closed and _same_pose(rows.poses[0], rows.poses[-1], equations.size):
            reach, cycle = Cycle(0.0, lap * reach.length, closed=True), Cycle(home, goal, closed=True)
            break
    if cycle is None:
        back = marcher.march(start, home - _MOST_TURNS * reach.length if reach.closed else reach.start)
        rows = _Rows(*(np.concatenate([old[:0:-1], new]) for old, new in zip(back, rows, strict=True)))
        reach = cycle = Cycle(float(rows.at[0]), float(rows.at[-1]), closed=False)
    stage = Tabled(group, cycle, rows.at, rows.poses)
    return Traced(stage, reach, home, _change_points(earlier, stage))


@dataclass(frozen=True)
class _Marcher:
    earlier: Sequence[Stage]
    group: Group
    home: Array
    per_unit: float
    stride: float  # Not a round number, so that no row lands on a change point.

    def march(self, rows: _Rows, goal: float) -> _Rows:
        """`rows`, continued to `goal` or to where the branch turns back."""
        stride = self.stride
        while rows.at[-1] != goal and stride > 1e-9 * self.stride:
            last = _Rows(*(column[-1:] for column in rows))
            distance = goal - last.at[0]
            at = last.at + math.copysign(stride, distance) * np.arange(1, _BLOCK + 1)
            if abs(distance) <= stride * _BLOCK:
                at = np.linspace(last.at[0], goal, math.ceil(abs(distance) / stride) + 1)[1:]
            with np.errstate(invalid="ignore", over="ignore"):
                new = self._attempt(last, at)
            rows = _Rows(*map(np.concatenate, zip(rows, new, strict=True)))
            if len(new.at) == len(at):
                stride = min(2 * stride, self.stride)
            elif len(new.at) < 2:
                stride /= 8
        return rows

    def _attempt(self, last: _Rows, at: Array) -> _Rows:
        """The first of the rows at `at` that carry on smoothly from `last`."""
        ahead = (at - last.at)[:, None] * self.per_unit
        known, size = run(self.earlier, at), self.group.equations.size
        poses = self.group.polish(known, last.poses + ahead * (last.rates + ahead * last.accels / 2), 5)
        new = _Rows(at, poses, *self.group.derivatives(known, poses))
        at, poses, rates, _ = map(np.concatenate, zip(last, new, strict=True))
        moves = np.diff(poses, axis=0)
        expected = (rates[1:] + rates[:-1]) / 2 * np.diff(at)[:, None] * self.per_unit
        move, surprise = abs(moves).max(axis=1), abs(moves - expected).max(axis=1)
        smooth = (move < _LARGEST_MOVE * size) & (surprise < 0.05 * move + 1e-9 * size)
        shifts = abs(new.poses - self.home).reshape(len(new.at), -1, 3)[..., :2]
        smooth &= shifts.max(axis=(1, 2)) < _FARTHEST * size
        return _Rows(*(column[np.logical_and.accumulate(smooth)] for column in new))


def _same_pose(a: Array, b: Array, size: float) -> bool:
    x, y, angle = ((a - b) / size).reshape(-1, 3).T
    return bool(max(np.hypot(x, y).max(), abs(np.exp(1j * angle) - 1).max()) < 1e-6)


def _change_points(earlier: Sequence[Stage], stage: Tabled) -> tuple[float, ...]:
    """Where the Jacobian passes through a singularity between two rows of the table."""

    def jacobians(at: Array) -> Array:
        tracks = run(earlier, at) | stage.group.tracks(stage.guess(at))
        return stage.group.equations.jacobian(tracks, len(at))

    matrices = jacobians(stage.at)
    before = np.flatnonzero(np.linalg.slogdet(matrices[:-1].transpose(0, 2, 1) @ matrices[1:]).sign < 0)
    if not stage.cycle.closed:
        inset = 1e-4 * stage.cycle.length
        before = before[(stage.at[before] > stage.at[0] + inset) & (stage.at[before] < stage.at[-1] - inset)]
    if not len(before):
        return ()
    places, _ = zoom_to_minima(
        lambda at: np.linalg.svd(jacobians(at), compute_uv=False)[:, -1],
        stage.at[before],
        stage.at[before + 1],
        3,
    )
    return tuple(places.tolist())
