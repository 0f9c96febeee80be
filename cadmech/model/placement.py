"""Where one set of axes lies in another."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from cadmech.arrays import Array

Vector: TypeAlias = tuple[float, float, float]
X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)


@dataclass(frozen=True)
class Placement:
    """An origin at `position`, in mm, with the directions of its Z and X axes. X is made square to Z."""

    position: Vector = (0.0, 0.0, 0.0)
    z_axis: Vector = Z
    x_axis: Vector = X

    @classmethod
    def flat(cls, position: complex, height: float) -> "Placement":
        return cls((position.real, position.imag, height))

    @classmethod
    def of(cls, matrix: Array) -> "Placement":
        position, z_axis, x_axis = (tuple(matrix[:3, column].tolist()) for column in (3, 2, 0))
        return cls(position, z_axis, x_axis)

    @property
    def matrix(self) -> Array:
        """(4, 4)."""
        return _matrix(tuple(self.position), tuple(self.z_axis), tuple(self.x_axis))


@lru_cache(maxsize=1024)
def _matrix(position: Vector, z_axis: Vector, x_axis: Vector) -> Array:
    y_axis = np.cross(z_axis, x_axis)
    axes = np.column_stack([np.cross(y_axis, z_axis), y_axis, z_axis])
    lengths = np.linalg.norm(axes, axis=0)
    if lengths.min() < 1e-12:
        raise ValueError(f"z_axis {z_axis} and x_axis {x_axis} must be two different lines")
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = axes / lengths, position
    matrix.flags.writeable = False
    return matrix


def inverted(matrices: Array) -> Array:
    """Of rigid motions: (..., 4, 4)."""
    result = np.zeros_like(matrices)
    result[..., :3, :3], result[..., 3, 3] = matrices[..., :3, :3].swapaxes(-1, -2), 1.0
    result[..., :3, 3:] = -result[..., :3, :3] @ matrices[..., :3, 3:]
    return result
