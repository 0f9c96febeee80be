"""The travel of a mechanism that moves in XY."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import InputError
from cadmech.model.mechanism import Kinematics
from cadmech.model.skeleton import Skeleton
from cadmech.model.track import Tracks
from cadmech.motion.constraints import mobility, worst_joint
from cadmech.motion.travel import Travel


class Poses(NamedTuple):
    """Each link's origin and rotation: (links, positions)."""

    origin: Array
    turn: Array


@dataclass(frozen=True)
class PlanarTravel(Travel):
    skeleton: Skeleton
    kinematics: Kinematics[Tracks]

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

    def matrices(self, phase: Array) -> Array:
        origin, turn = self.poses(phase)
        matrices = np.tile(np.eye(4), (*origin.shape, 1, 1))
        for column, values in ((0, turn), (1, 1j * turn), (3, origin)):
            matrices[..., 0, column], matrices[..., 1, column] = values.real, values.imag
        return matrices

    def mobility(self, at: Array) -> int:
        return mobility(self.skeleton, self.kinematics.tracks(at), at)

    def worst_joint(self, at: Array) -> tuple[float, int, tuple[str, str]]:
        return worst_joint(self.skeleton, self.kinematics.tracks(at), len(at))

    def _corners(self) -> Array:
        if not self.skeleton.lead:
            return super()._corners()
        route, start, stop = self.skeleton.lead.route, self.cycle.start, self.cycle.stop
        laps = np.arange(start // route.length, stop // route.length + 1)
        corners = (route.joins[:-1] + route.length * laps[:, None]).ravel()
        return corners[(corners > start) & (corners < stop)]

    def _differences(self, phases: Array) -> list[Array]:
        samples = np.reshape(self.poses(phases.ravel()), (2, -1, *phases.shape))
        return [abs(np.diff(samples, order)).max(axis=-1) for order in (1, 2, 3)]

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
