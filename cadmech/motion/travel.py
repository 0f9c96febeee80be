"""A motion over one cycle, sampled finely enough that nothing hides between the samples."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import InputError
from cadmech.model.mechanism import Cycle, Kinematics
from cadmech.model.skeleton import Skeleton
from cadmech.model.spatial import SpatialSkeleton

_FIRST_STEPS = 48
SAMPLES_A_STEP = 8
_LARGEST_TURN = 0.35  # Radians that a link may turn in one step.
_NARROWEST = 1e-8  # Of the cycle.
_MOST_STEPS = 100_000  # A shaft that turns 1000 times in a cycle takes up to 36,000.
SAFETY = 2.0  # Bounds are this many times what the samples show.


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
class Travel(ABC):
    """*Phase* runs from 0 to 1 over the cycle.

    A cycle that is not closed is eased with a cosine. That makes motion smooth in phase even at a dead
    center, where it goes as the square root of the drive coordinate.
    """

    skeleton: Skeleton | SpatialSkeleton
    kinematics: Kinematics[Any]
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

    @abstractmethod
    def matrices(self, phase: Array) -> Array:
        """Each link's axes in the frame: (links, positions, 4, 4)."""

    @abstractmethod
    def mobility(self, at: Array) -> int:
        """Degrees of freedom by the rank of the joints' Jacobian, at the most regular of the positions."""

    @abstractmethod
    def worst_joint(self, at: Array) -> tuple[float, int, tuple[str, str]]:
        """The widest that any joint comes apart, in mm, with the position's index and the two links."""

    @abstractmethod
    def _differences(self, phases: Array) -> list[Array]:
        """The greatest first, second and third differences along each row, shaped as in `Steps`."""

    def _corners(self) -> Array:
        """The positions within the cycle at which the motion is known not to be smooth."""
        return np.empty(0)

    @cached_property
    def steps(self) -> Steps:
        """Halves a step until each link's acceleration is about even across it. None spans a corner."""
        edges = np.unique(np.append(np.linspace(0, 1, _FIRST_STEPS + 1), [*map(self.phase, self._corners())]))
        edges = np.append(0.0, edges[np.diff(edges, append=np.inf) > _NARROWEST / 100][1:])
        start, stop = edges[:-1], edges[1:]
        noise = 1e-8 * np.array([self.skeleton.size, 1.0])[:, None, None]
        found, count = [], len(start)
        while len(start):
            phases = np.linspace(start, stop, SAMPLES_A_STEP + 1, axis=1)
            first, second, third = self._differences(phases)
            rough = (third > 0.5 * second + noise).any(axis=(0, 1))
            # In a short range, what is left at this scale is rounding, which no halving makes even.
            rough &= self.at(stop) - self.at(start) > _NARROWEST * self.kinematics.reach.length
            rough |= first[1].max(axis=0) * SAMPLES_A_STEP > _LARGEST_TURN
            rough &= stop - start > _NARROWEST
            spacing = (stop - start) / SAMPLES_A_STEP
            steps = Steps(start, stop, SAFETY * first / spacing, SAFETY * second / spacing**2)
            found.append([column[..., ~rough] for column in steps])
            if (count := count + int(rough.sum())) > _MOST_STEPS:
                fastest = list(self.link_index)[first[1].max(axis=1).argmax()]
                raise InputError(
                    f"{fastest} moves too fast or too abruptly to be followed in {_MOST_STEPS:,} steps; "
                    "use sizes that differ less, or a shorter drive.range"
                )
            middle = (start + stop)[rough] / 2
            start, stop = np.concatenate([start[rough], middle]), np.concatenate([middle, stop[rough]])
        columns = [np.concatenate(column, axis=-1) for column in zip(*found, strict=True)]
        return Steps(*(column[..., columns[0].argsort()] for column in columns))

    @cached_property
    def samples(self) -> Array:
        """The phases that `steps` was measured at, from 0 to 1."""
        grid = np.linspace(self.steps.start, self.steps.stop, SAMPLES_A_STEP, endpoint=False, axis=1)
        return np.append(grid.ravel(), 1.0)

    @cached_property
    def sampled_matrices(self) -> Array:
        return self.matrices(self.samples)

    @cached_property
    def samples_by_step(self) -> Array:
        """The indices in `samples` of each step's own, with both its ends: (steps, 9)."""
        return np.arange(len(self.steps.start))[:, None] * SAMPLES_A_STEP + np.arange(SAMPLES_A_STEP + 1)
