"""Links as rigid bodies at a row of positions, in the terms that the plane and space have in common.

A *screw* is a list of series: three in the plane and six in space. As a *wrench* it is a force, and then its
moment about the origin over the mechanism's size. As a *twist* it is the velocity at the origin, and then
the rate of turning times that size. So the two multiply to a power, and all entries are of one scale.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from cadmech.arrays import Array, Series
from cadmech.model.inertia import Inertia
from cadmech.model.placement import Vector
from cadmech.model.skeleton import Contact
from cadmech.model.spatial import Joint

Screw: TypeAlias = Sequence[Series] | Array
Triple: TypeAlias = Sequence[Series] | Array  # The x, y and z of a vector.
NEWTONS = 1e-3  # For each kg·mm/s².


class JointScrews(NamedTuple):
    """What a joint allows, the wrench that would drive that, and the wrenches that it holds."""

    twist: Screw
    drive: Screw
    holds: Sequence[Screw]
    point: Triple


class Bodies(ABC):
    """Twists are by the drive coordinate. `speed` and `acceleration` are the drive's."""

    dimension: int

    def __init__(self, at: Array, speed: float, acceleration: float, size: float) -> None:
        self.at, self.speed, self.acceleration, self.size = at, speed, acceleration, size

    @abstractmethod
    def position(self, link: str, place: Vector) -> Triple: ...

    @abstractmethod
    def direction(self, link: str, vector: Triple) -> Triple:
        """From the link's axes to the frame's."""

    @abstractmethod
    def twist(self, link: str) -> Screw: ...

    @abstractmethod
    def force_at(self, point: Triple, force: Triple) -> Screw: ...

    @abstractmethod
    def couple(self, moment: Triple) -> Screw: ...

    @abstractmethod
    def about(self, point: Triple, wrench: Screw) -> tuple[Triple, Triple]:
        """A wrench's force, and its moment about the point."""

    @abstractmethod
    def momentum_rate(self, link: str, inertia: Inertia) -> Screw:
        """The wrench that it takes to move the link so."""

    @abstractmethod
    def kinetic_energy(self, link: str, inertia: Inertia) -> Series: ...

    @abstractmethod
    def joint(self, joint: Joint) -> JointScrews: ...

    @abstractmethod
    def touch(self, contact: Contact, where: tuple[Series, Series]) -> Sequence[Screw]:
        """A unit push along the normal, and for one that rolls a unit drag."""

    def force_of(self, wrench: Array) -> Array:
        """(3, positions)."""
        force = wrench[:3].copy()
        if self.dimension == 3:
            force[2] = 0.0
        return force

    def table(self, series: Screw) -> Array:
        """(entries, positions)."""
        rows = np.empty((len(series), len(self.at)))
        for row, entry in zip(rows, series, strict=True):
            row[:] = entry
        return rows


def power(twist: Screw, wrench: Screw) -> Series:
    """Many entries are a plain 0 or 1, which spares a pass over the positions."""
    total: Series = 0.0
    for a, b in zip(twist, wrench, strict=True):
        a, b = (b, a) if type(a) is np.ndarray else (a, b)
        if type(a) is np.ndarray or (a != 0 and not _is(b, 0)):
            term = b if _is(a, 1) else a * b
            total = term if _is(total, 0) else total + term
    return total


def scaled(screw: Screw, factor: Series) -> Screw:
    return [0.0 if _is(entry, 0) else factor if _is(entry, 1) else entry * factor for entry in screw]


def add_to(table: Array, screw: Screw, sign: int = 1) -> None:
    for row, entry in zip(table, screw, strict=True):
        if not _is(entry, 0):
            (np.add if sign > 0 else np.subtract)(row, entry, out=row)


def length(vector: Triple) -> Series:
    return np.sqrt(power(vector, vector))


def _is(series: Series, number: float) -> bool:
    return type(series) is not np.ndarray and series == number
