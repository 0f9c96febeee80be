"""How one link moves as another sees it, and what that motion leaves unchanged."""

from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.model.placement import inverted
from cadmech.motion.travel import SAFETY, SAMPLES_A_STEP, Travel

STILL = 1e-8  # Of the mechanism's size.


class Axis(NamedTuple):
    """A line on a link; or with no `point`, only a direction."""

    direction: Array
    point: Array | None

    def is_same(self, other: "Axis") -> bool:
        if self.point is None or other.point is None:
            return self.point is other.point and np.allclose(self.direction, other.direction, 0, 1e-12)
        return np.allclose([self.direction, self.point], [other.direction, other.point], 0, 1e-10)


class Invariant(NamedTuple):
    """Each point keeps its distance from this axis, if it is a line; and its place along it, more or less.

    A place on the second link is from `low` to `high` more than on the first. The motion is measured to keep
    to all that within `drift` mm, and `tilt` times the distance from the first link's origin.
    """

    on_first: Axis
    on_second: Axis
    low: float
    high: float
    drift: float
    tilt: float


class Relative:
    """The motion of link `a` in the axes of link `b`, at each of the travel's samples."""

    def __init__(self, travel: Travel, a: int, b: int) -> None:
        self._travel = travel
        self.sampled: Array = (inverted(travel.sampled_matrices[b]) @ travel.sampled_matrices[a])[:, :3]

    @property
    def turning(self) -> float:
        """About how far it turns in all, in radians."""
        return float(np.linalg.norm(np.diff(self.sampled[..., :3], axis=0), axis=(1, 2)).sum())

    def jerks(self) -> Array:
        """A bound on the third derivative by phase of each entry of the matrix: (3, 4, steps).

        Entry by entry, so that a turn about Z costs nothing along Z.
        """
        steps = self._travel.steps
        by_step = self.sampled[self._travel.samples_by_step]
        seen = sum(abs(np.diff(by_step, order, axis=1)).max(axis=1) for order in (3, 4))
        return SAFETY * np.transpose(seen, (1, 2, 0)) * (SAMPLES_A_STEP / (steps.stop - steps.start)) ** 3

    def strays(self) -> Array:
        """A bound on how far each entry of the matrix ever is from its first value: (3, 4)."""
        return abs(self.sampled - self.sampled[0]).max(axis=0) + between_samples(self.sampled)

    def invariant(self) -> Invariant | None:
        """The line of a joint that turns, and may slide; or else the normal of a plane of motion.

        It is found from the motion itself, so a joint that is declared wrongly hides nothing.
        """
        first, size = self.sampled[0], self._travel.skeleton.size
        change = self.sampled - first
        turns = abs(change[..., :3]).max() > 1e-3
        # As the second link sees it, no point's place along the direction depends on the turn.
        moves = (change[..., :3] if turns else change[..., 3:] / size).transpose(0, 2, 1).reshape(-1, 3)
        direction = _tidied(np.linalg.svd(np.vstack([moves, np.diag([2e-9, 1e-9, 0])]), False)[2][2])
        own = first[:, :3].T @ direction
        if (tilt := SAFETY * float(np.linalg.norm(change[..., :3] @ own, axis=1).max())) > STILL:
            return None
        along = self.sampled[..., 3] @ direction
        span = along.min() - between_samples(along), along.max() + between_samples(along)

        across = change - direction[:, None] * (direction @ change)[:, None]
        point = np.linalg.lstsq(across[..., :3].reshape(-1, 3), -across[..., 3].ravel(), rcond=1e-6)[0]
        drift = SAFETY * float(np.linalg.norm(across @ (*point, 1), axis=1).max())
        if drift > STILL * size or not turns:
            return Invariant(Axis(own, None), Axis(direction, None), *span, 0.0, tilt)
        other = first @ (*point, 1)
        line = Axis(direction, other - direction * (direction @ other))
        return Invariant(Axis(own, point), line, *span, drift + tilt * float(np.linalg.norm(point)), 2 * tilt)


def between_samples(values: Array) -> Array:
    """How far a smooth quantity can get beyond its samples, which are along the first axis."""
    return SAFETY / 8 * abs(np.diff(values, 2, axis=0)).max(axis=0)


def _tidied(direction: Array) -> Array:
    """The same sign for the same line, so that pairs of links can share it."""
    return direction * np.sign(direction[abs(direction).argmax()])
