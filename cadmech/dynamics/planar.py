"""Bodies that move in XY. What acts along Z, or tilts them, is left out."""

from collections.abc import Sequence

from cadmech.arrays import Array, Series
from cadmech.dynamics.bodies import NEWTONS, Bodies, JointScrews, Screw, Triple, power
from cadmech.model.inertia import Inertia
from cadmech.model.placement import Vector
from cadmech.model.skeleton import Contact
from cadmech.model.spatial import Joint
from cadmech.model.track import Tracks


class PlanarBodies(Bodies):
    dimension = 3

    def __init__(self, tracks: Tracks, at: Array, speed: float, acceleration: float, size: float) -> None:
        super().__init__(at, speed, acceleration, size)
        self._tracks = tracks

    def position(self, link: str, place: Vector) -> Triple:
        return _triple(self._tracks[link].point(complex(*place[:2])).value)

    def direction(self, link: str, vector: Triple) -> Triple:
        turned = self._tracks[link].turn * (vector[0] + 1j * vector[1])
        return turned.real, turned.imag, vector[2]

    def twist(self, link: str) -> Screw:
        track = self._tracks[link]
        place, velocity, _ = track.point(0j)
        rate = track.rate
        return velocity.real + rate * place.imag, velocity.imag - rate * place.real, rate * self.size

    def force_at(self, point: Triple, force: Triple) -> Screw:
        return force[0], force[1], self._moment(point, force) * (1 / self.size)

    def couple(self, moment: Triple) -> Screw:
        return 0.0, 0.0, moment[2] / self.size

    def about(self, point: Triple, wrench: Screw) -> tuple[Triple, Triple]:
        return (wrench[0], wrench[1], 0.0), (0.0, 0.0, wrench[2] * self.size - self._moment(point, wrench))

    @staticmethod
    def _moment(point: Triple, force: Triple) -> Series:
        return power(point[:1], force[1:2]) - power(point[1:2], force[:1])

    def momentum_rate(self, link: str, inertia: Inertia) -> Screw:
        track = self._tracks[link]
        place, first, second = track.point(complex(*inertia.center[:2]))
        force = self._in_time(first, second, NEWTONS * inertia.mass)
        x, y, moment = self.force_at(_triple(place), _triple(force))
        return (
            x,
            y,
            moment + self._in_time(track.rate, track.accel, NEWTONS * inertia.tensor[2, 2] / self.size),
        )

    def _in_time(self, first: Series, second: Series, factor: float) -> Series:
        steady = second * (factor * self.speed**2)
        return steady + first * (factor * self.acceleration) if self.acceleration else steady

    def kinetic_energy(self, link: str, inertia: Inertia) -> Series:
        track = self._tracks[link]
        speed = abs(track.point(complex(*inertia.center[:2])).first)
        return NEWTONS / 2 * self.speed**2 * (inertia.mass * speed**2 + inertia.tensor[2, 2] * track.rate**2)

    def joint(self, joint: Joint) -> JointScrews:
        point = self.position(joint.links[0], joint.place)
        if joint.slides:
            x, y, _ = along = self.direction(joint.links[0], joint.axis)
            holds = self.force_at(point, (-y, x, 0.0)), (0.0, 0.0, 1.0)
            return JointScrews((x, y, 0.0), self.force_at(point, along), holds, point)
        x, y = point[0] * (1 / self.size), point[1] * (1 / self.size)
        return JointScrews((y, -x, 1.0), (0.0, 0.0, 1.0), ((1.0, 0.0, -y), (0.0, 1.0, x)), point)

    def touch(self, contact: Contact, where: tuple[Series, Series]) -> Sequence[Screw]:
        point, normal = where[0], where[1] / abs(where[1])
        return [
            self.force_at(_triple(point), _triple(way)) for way in (normal, 1j * normal)[: 1 + contact.rolls]
        ]


def _triple(point: Series) -> Triple:
    return point.real, point.imag, 0.0
