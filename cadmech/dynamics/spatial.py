"""Bodies that move in space."""

from collections.abc import Sequence

import numpy as np

from cadmech.arrays import Array, Series
from cadmech.dynamics.bodies import NEWTONS, Bodies, JointScrews, Screw, Triple, length, power, scaled
from cadmech.model.inertia import Inertia
from cadmech.model.placement import Vector, Z
from cadmech.model.pose import Poses
from cadmech.model.skeleton import Contact
from cadmech.model.spatial import Joint
from cadmech.motion.spatial import joint_basis

_NOTHING = (0.0, 0.0, 0.0)
_SKEW = ([2, 0, 1], [1, 2, 0])


class SpatialBodies(Bodies):
    dimension = 6

    def __init__(self, poses: Poses, at: Array, speed: float, acceleration: float, size: float) -> None:
        super().__init__(at, speed, acceleration, size)
        self._poses = poses

    def position(self, link: str, place: Vector) -> Triple:
        return self._carried(link, (*place, 1.0))

    def direction(self, link: str, vector: Triple) -> Triple:
        return self._carried(link, (*vector, 0.0))

    def _carried(self, link: str, local: Sequence[Series]) -> Triple:
        matrix = self._poses[link].matrix
        return [power([matrix[..., row, column] for column in range(4)], local) for row in range(3)]

    def twist(self, link: str) -> Screw:
        matrix, first, _ = self._poses[link].jet
        spin = list((first[..., :3, :3] @ matrix[..., :3, :3].swapaxes(-1, -2))[..., *_SKEW].T)
        carried = _cross(list(matrix[..., :3, 3].T), spin)
        return [*(a + b for a, b in zip(first[..., :3, 3].T, carried, strict=True)), *scaled(spin, self.size)]

    def force_at(self, point: Triple, force: Triple) -> Screw:
        return [*force, *scaled(_cross(point, force), 1 / self.size)]

    def couple(self, moment: Triple) -> Screw:
        return [*_NOTHING, *scaled(moment, 1 / self.size)]

    def about(self, point: Triple, wrench: Screw) -> tuple[Triple, Triple]:
        force = list(wrench[:3])
        return force, [a * self.size - b for a, b in zip(wrench[3:], _cross(point, force), strict=True)]

    def momentum_rate(self, link: str, inertia: Inertia) -> Screw:
        matrix, first, second = self._poses[link].jet
        acceleration = second * self.speed**2 + first * self.acceleration
        flow = acceleration @ (NEWTONS * inertia.moments) @ matrix.swapaxes(-1, -2)  # Σ m·a·pᵀ
        moment = flow[..., *_SKEW] - flow[..., *_SKEW[::-1]]
        return [*flow[..., :3, 3].T, *moment.T / self.size]

    def kinetic_energy(self, link: str, inertia: Inertia) -> Series:
        first = self._poses[link].jet.first
        return NEWTONS / 2 * self.speed**2 * (first @ inertia.moments * first).sum(axis=(-1, -2))

    def joint(self, joint: Joint) -> JointScrews:
        point = self.position(joint.links[0], joint.place)
        ways = [self.direction(joint.links[0], way.tolist()) for way in joint_basis(joint).T]
        forces, couples = [self.force_at(point, way) for way in ways], [[*_NOTHING, *way] for way in ways]
        if joint.slides:
            return JointScrews([*ways[0], *_NOTHING], forces[0], [*forces[1:], *couples], point)
        return JointScrews([*forces[0][3:], *ways[0]], couples[0], [*forces, *couples[1:]], point)

    def touch(self, contact: Contact, where: tuple[Series, Series]) -> Sequence[Screw]:
        point, normal = (list(np.asarray(rows, float).T) for rows in where)
        ways = [normal, _cross(normal, self.direction(contact.links[1], Z))][: 1 + contact.rolls]
        return [self.force_at(point, scaled(way, 1 / length(way))) for way in ways]


def _cross(a: Triple, b: Triple) -> Triple:
    return [power([a[i]], [b[j]]) - power([a[j]], [b[i]]) for i, j in ((1, 2), (2, 0), (0, 1))]
