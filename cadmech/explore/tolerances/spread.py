"""How far a point may stray at each position, to first order, and where that order does not hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadmech.arrays import Array, dot
from cadmech.explore.tolerances.sources import Sources, System

SIGMAS = 3  # A length's tolerance is so many standard deviations.
_MOST_SECOND_ORDER = 0.2  # Of the first. At a quarter, the links of a dyad no longer meet.
_RANK, _NOISE, _PROBE = 1e-9, 1e-6, 1e-3
_DIRECTIONS = np.exp(1j * np.pi * np.arange(36) / 36)
_CLIMBS = 8


@dataclass(frozen=True)
class Spread:
    """`sizes` has each tolerance in mm, by kind and name. Results have a row for each of `at`."""

    sources: Sources
    sizes: Mapping[tuple[str, str], float]
    at: Array

    @cached_property
    def _system(self) -> System:
        with np.errstate(all="ignore"):
            return System(*(np.nan_to_num(one, posinf=0, neginf=0) for one in self.sources.system(self.at)))

    @cached_property
    def _inverse(self) -> Array:
        return np.linalg.pinv(self._system.matrix, rcond=_RANK)

    @cached_property
    def _poses(self) -> Array:
        return -self._inverse @ self._system.errors

    @cached_property
    def _reaches(self) -> Array:
        return np.array([way.reach * self.sizes[way.kind, way.name] for way in self.sources.ways])

    def _by_way(self, columns: Array) -> tuple[Array, Array]:
        """The last axis as each way's first freedom and its second, at full reach."""
        planar = np.array([way.planar for way in self.sources.ways], bool)
        first = np.cumsum(1 + planar) - 1 - planar
        return columns[..., first] * self._reaches, columns[..., first + planar] * (planar * self._reaches)

    def _by_tolerance(self, ways: Array) -> Array:
        owners = [(way.kind, way.name) for way in self.sources.ways]
        return ways @ np.array([[owner == key for key in self.sizes] for owner in owners], float)

    @cached_property
    def _moves(self) -> tuple[Array, Array]:
        """Each way moves the point within the ellipse that has these as conjugate radii."""
        system = self._system
        return self._by_way(np.einsum("np,npe->ne", system.by_pose, self._poses) + system.by_error)

    def _along(self, direction: Array) -> Array:
        """The furthest that each way takes the point in a direction."""
        return np.hypot(*(dot(direction[:, None], move) for move in self._moves))

    @cached_property
    def _worst_direction(self) -> Array:
        """From the best of a few directions, each turn toward the furthest point can only gain."""
        reaches = [self._along(np.array([direction])).sum(axis=1) for direction in _DIRECTIONS]
        direction = _DIRECTIONS[np.argmax(reaches, axis=0)]
        for _ in range(_CLIMBS):
            pulls = sum(move * dot(direction[:, None], move) for move in self._moves)
            direction = np.exp(1j * np.angle((pulls / (self._along(direction) + 1e-300)).sum(axis=1)))
        return direction

    @cached_property
    def worst_case(self) -> Array:
        """Each tolerance's part of it, in x, y and size: (3, positions, tolerances)."""
        directions = (np.array([1 + 0j]), np.array([1j]), self._worst_direction)
        return self._by_tolerance(np.array([self._along(direction) for direction in directions]))

    @cached_property
    def variance(self) -> Array:
        """Shaped as `worst_case`. A pin bears in any direction alike, and a slider on either side."""
        ways = self.sources.ways
        shares = [SIGMAS**-2 if way.kind == "length" else 0.5 if way.planar else 1.0 for way in ways]
        x, y = (self._along(np.array([axis])) ** 2 * shares for axis in (1 + 0j, 1j))
        return self._by_tolerance(np.array([x, y, x + y]))

    @cached_property
    def binds(self) -> Array:
        """Whether no move of the links can take up a tolerance: (positions, tolerances)."""
        left = np.linalg.norm(self._system.matrix @ self._poses + self._system.errors, axis=1)
        return self._by_tolerance(np.hypot(*self._by_way(left > _NOISE))) > 0

    @cached_property
    def is_free(self) -> Array:
        """Whether the point can move although the drive is held."""
        gradient = self._system.by_pose[:, None]
        return abs(gradient - gradient @ self._inverse @ self._system.matrix).max(axis=(1, 2)) > _NOISE

    @cached_property
    def second_order(self) -> Array:
        """How far links turn by the second order, as a share of the first, for the errors that turn one most.

        Those errors change the Jacobian, and half of that change acts as one more error.
        """
        equations, rows = self.sources.equations, np.arange(len(self.at))
        joints = self._system.matrix[:, : 2 * len(equations.couplings)]
        swings = abs(joints[:, :, 2::3]).max(axis=1) > _NOISE  # A roller's spin moves no joint.
        first, second = self._by_way(self._poses)
        reach = np.hypot(first, second)
        most = 3 * (reach[:, 2::3].sum(axis=2) * swings).argmax(axis=1) + 2
        ways = np.array([first, second])
        move = np.einsum("knpw,knw->np", ways, ways[:, rows, most] / (reach[rows, most] + 1e-300))[..., None]
        with np.errstate(all="ignore"):
            ahead = self.sources.moved_jacobian(self.at, _PROBE * move[..., 0])
        further = self._inverse[..., : joints.shape[1]] @ ((ahead - joints) @ move) / (2 * _PROBE)
        turns = [(abs(one[:, 2::3, 0]) * swings).max(axis=1) for one in (further, move)]
        return turns[0] / (turns[1] + _NOISE)

    @cached_property
    def holds(self) -> Array:
        return ~(self.binds.any(axis=1) | self.is_free) & (self.second_order <= _MOST_SECOND_ORDER)
