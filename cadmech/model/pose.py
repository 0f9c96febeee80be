"""The motion of one link in space, at many positions of the drive."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np

from cadmech.arrays import Array
from cadmech.model.placement import Placement, Vector, Z
from cadmech.model.track import Jet

_EYE, _ZERO = np.eye(4), np.zeros((4, 4))
_NONE = Jet.constant(0.0)


@dataclass(frozen=True, eq=False)
class Pose:
    """`Pose()` is the frame. Each method gives a new pose, by a step in the axes of this one.

    `angle` is that of the last turn.
    """

    angle: Jet = _NONE
    _before: "Pose | None" = None
    # The step from the pose before, which is the exponential of the twist times the amount if it moves.
    _step: tuple[Array, Array, Jet] = (_EYE, _ZERO, _NONE)

    def placed(self, placement: Placement) -> "Pose":
        return Pose(self.angle, self, (placement.matrix, _ZERO, _NONE))

    def turned(self, angle: Jet, axis: Vector = Z) -> "Pose":
        """By `angle` radians, counter-clockwise as seen from where `axis` points."""
        twist, value = _twists(tuple(axis))[0], _column(angle.value)
        step = _EYE + np.sin(value) * twist + (1 - np.cos(value)) * (twist @ twist)
        return Pose(angle, self, (step, twist, angle))

    def slid(self, distance: Jet, axis: Vector = Z) -> "Pose":
        twist = _twists(tuple(axis))[1]
        return Pose(self.angle, self, (_EYE + _column(distance.value) * twist, twist, distance))

    def point(self, place: Vector) -> Jet:
        """The path of a point of the link: (positions, 3) arrays."""
        return Jet(*(matrix[..., :3, :3] @ place + matrix[..., :3, 3] for matrix in self.jet))

    @cached_property
    def matrix(self) -> Array:
        """The link's axes in the frame: (positions, 4, 4), or (4, 4) at rest."""
        return self._before.matrix @ self._step[0] if self._before else _EYE

    @cached_property
    def jet(self) -> Jet:
        """The matrix with its derivatives."""
        if not self._before:
            return Jet(_EYE, _ZERO, _ZERO)
        step, twist, amount = self._step
        first, second = (matrix @ step for matrix in self._before.jet[1:])
        rate = twist * _column(amount.first)
        bend = twist * _column(amount.second) + rate @ rate
        return Jet(self.matrix, first + self.matrix @ rate, second + 2 * first @ rate + self.matrix @ bend)


@lru_cache(maxsize=64)
def _twists(axis: Vector) -> Array:
    """Of a turn about the axis, and of a slide along it."""
    unit, twists = np.divide(axis, np.linalg.norm(axis)), np.zeros((2, 4, 4))
    twists[0, :3, :3], twists[1, :3, 3] = np.cross(np.eye(3), unit), unit
    return twists


def _column(series: Array | float) -> Array:
    return np.asarray(series, float)[..., None, None]


Poses: TypeAlias = Mapping[str, Pose]
