"""A motion over one cycle, sampled finely enough that nothing hides between the samples."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import InputError
from cadmech.model.mechanism import Cycle, Kinematics
from cadmech.model.skeleton import Skeleton

_FIRST_STEPS = 48
_SAMPLES_A_STEP = 8
_LARGEST_TURN = 0.35  # Radians that a link may turn in one step.
_NARROWEST = 1e-8  # Of the cycle.
_SAFETY = 2.0


class Poses(NamedTuple):
    """Each link's origin and rotation: (links, positions)."""

    origin: Array
    turn: Array


class Steps(NamedTuple):
    """Intervals of phase, in order, on each of which every link moves smoothly.

    `speed` and `bend` bound the first and second derivatives by phase of a link's origin (index 0) and of
    its rotation (index 1): (2, links, steps).
    """

    start: Array
    stop: Array
    speed: Array
    bend: Array


@dataclass(frozen=True)
class Travel:
    """*Phase* runs from 0 to 1 over the cycle.

    A cycle that is not closed is eased with a cosine. That makes motion smooth in phase even at a dead
    center, where it goes as the square root of the drive coordinate.
    """

    skeleton: Skeleton
    kinematics: Kinematics
    cycle: Cycle

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {link: index for index, link in enumerate(self.skeleton.links)}

    def at(self, phase: Array) -> Array:
        start, stop = self.cycle.start, self.cycle.stop
        if self.cycle.closed:
            return start + self.cycle.length * phase
        return np.clip(start + self.cycle.length * np.sin(phase * (np.pi / 2)) ** 2, start, stop)

    def phase(self, at: float) -> float:
        fraction = (at - self.cycle.start) / self.cycle.length
        if self.cycle.closed:
            return fraction
        return float(np.arcsin(np.sqrt(np.clip(fraction, 0, 1))) / (np.pi / 2))

    def poses(self, phase: Array) -> Poses:
        at = self.at(phase)
        tracks = self.kinematics.tracks(at)
        origin, turn = np.empty((2, len(self.link_index), len(at)), complex)
        with np.errstate(invalid="ignore", over="ignore"):
            for link, index in self.link_index.items():
                origin[index], turn[index] = tracks[link].point(0j).value, tracks[link].turn
        if not (finite := np.isfinite(origin + turn).all(axis=0)).all():
            raise InputError(
                f"the joints do not fix the links' position at {at[finite.argmin()]:.6g}"
                f"{self.skeleton.drive_unit}; set drive.range to stop short of it"
            )
        return Poses(origin, turn)

    @cached_property
    def steps(self) -> Steps:
        """Halves a step until each link's acceleration is about even across it."""
        edges = np.linspace(0, 1, _FIRST_STEPS + 1)
        start, stop = edges[:-1], edges[1:]
        noise = 1e-8 * np.array([self.skeleton.size, 1.0])[:, None, None]
        found = []
        while len(start):
            phases = np.linspace(start, stop, _SAMPLES_A_STEP + 1, axis=1)
            samples = np.reshape(self.poses(phases.ravel()), (2, -1, *phases.shape))
            first, second, third = (abs(np.diff(samples, order)).max(axis=-1) for order in (1, 2, 3))
            rough = (third > 0.5 * second + noise).any(axis=(0, 1))
            rough |= first[1].max(axis=0) * _SAMPLES_A_STEP > _LARGEST_TURN
            rough &= stop - start > _NARROWEST
            spacing = (stop - start) / _SAMPLES_A_STEP
            steps = Steps(start, stop, _SAFETY * first / spacing, _SAFETY * second / spacing**2)
            found.append([column[..., ~rough] for column in steps])
            middle = (start + stop)[rough] / 2
            start, stop = np.concatenate([start[rough], middle]), np.concatenate([middle, stop[rough]])
        columns = [np.concatenate(column, axis=-1) for column in zip(*found, strict=True)]
        return Steps(*(column[..., columns[0].argsort()] for column in columns))

    @cached_property
    def samples(self) -> Array:
        """The phases that `steps` was measured at, from 0 to 1."""
        grid = np.linspace(self.steps.start, self.steps.stop, _SAMPLES_A_STEP, endpoint=False, axis=1)
        return np.append(grid.ravel(), 1.0)

    @cached_property
    def sampled(self) -> Poses:
        return self.poses(self.samples)

    def path(self, link: str, local: complex) -> Array:
        """Where a point of a link is at each of `samples`."""
        index = self.link_index[link]
        return self.sampled.origin[index] + self.sampled.turn[index] * local

    def angle(self, link: str, at: Array, turn: Array) -> Array:
        """The angle of `turn` in degrees, counted on through whole turns from its value at home."""
        places = self.at(self.samples)
        table = np.unwrap(np.angle(self.sampled.turn[self.link_index[link]]))

        def rough(at: Array) -> Array:
            if not self.cycle.closed:
                return np.interp(at, places, table)
            laps, rest = np.divmod(at - self.cycle.start, self.cycle.length)
            return np.interp(self.cycle.start + rest, places, table) + laps * (table[-1] - table[0])

        at_home = rough(np.array(self.kinematics.home))
        estimate = rough(at) - 2 * np.pi * np.ceil((at_home - np.pi - 1e-6) / (2 * np.pi))
        return np.degrees(estimate + np.angle(turn * np.exp(-1j * estimate)))
