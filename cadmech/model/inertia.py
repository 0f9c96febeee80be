"""Mass, center of mass and inertia."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from cadmech.arrays import Array
from cadmech.geometry.moments import area_moments
from cadmech.model.parts import Prism

KG_A_CUBIC_MM = 1e-9  # For each kg/m³.


@dataclass(frozen=True, eq=False)
class Inertia:
    """`moments` is the integral of p·pᵀ over the mass, for p = (x, y, z, 1): (4, 4), in kg and mm.

    In that form inertias add up, and move with one product.
    """

    moments: Array

    @classmethod
    def of(cls, mass: float, center: Array, tensor: Array) -> "Inertia":
        """`tensor` is about the center, in kg·mm²."""
        point = np.append(center, 1.0)
        moments = mass * np.outer(point, point)
        moments[:3, :3] += np.trace(tensor) / 2 * np.eye(3) - tensor
        return cls(moments)

    @classmethod
    def total(cls, inertias: Iterable["Inertia"]) -> "Inertia":
        return cls(sum((one.moments for one in inertias), np.zeros((4, 4))))

    @property
    def mass(self) -> float:
        return float(self.moments[3, 3])

    @cached_property
    def center(self) -> Array:
        return self.moments[:3, 3] / (self.mass or 1.0)

    @cached_property
    def tensor(self) -> Array:
        """About the center, in kg·mm²."""
        spread = self.moments[:3, :3] - self.mass * np.outer(self.center, self.center)
        return np.trace(spread) * np.eye(3) - spread

    def moved(self, matrix: Array) -> "Inertia":
        return Inertia(matrix @ self.moments @ matrix.T)


@lru_cache(maxsize=256)
def prism_inertia(prisms: tuple[Prism, ...], density: float) -> Inertia:
    """Of prisms that do not overlap. `density` is in kg/m³."""
    moments = np.zeros((4, 4))
    for prism in prisms:
        height = [(prism.top**power - prism.bottom**power) / power for power in (1, 2, 3)]
        flat = area_moments(prism.region)[np.ix_([0, 1, 2, 2], [0, 1, 2, 2])]
        powers_of_z = np.add.outer([0, 0, 1, 0], [0, 0, 1, 0])
        moments += flat * np.take(height, powers_of_z)
    return Inertia(moments * density * KG_A_CUBIC_MM)
