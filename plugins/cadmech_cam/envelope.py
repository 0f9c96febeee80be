"""How a follower's tip meets the cam. The cam's edge is the envelope of the tip, seen from the cam."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.kit import Array, InputError, Jet, Track, rounded_up, sliding, turning
from cadmech_cam.follower import Follower, Tip
from cadmech_cam.program import Program

_STRAIGHT = 1e9  # mm: the radius given to an edge that is not convex.
_CELLS = 256  # In each piece, for the length of the roller's path.
_MOST_SPINS = 100  # Of a roller in one cycle. The check follows each of them.


def require_few_spins(roller_radius: float, path_length: float, smaller: str) -> None:
    """`smaller` says how else the roller's path can be made shorter."""
    if roller_radius < (least := path_length / (math.tau * _MOST_SPINS)):
        raise InputError(
            f"roller_radius = {roller_radius:g} would spin {_MOST_SPINS * least / roller_radius:,.0f} times "
            f"in a cycle, and {_MOST_SPINS} is the most; use {rounded_up(least):g} or more, or {smaller}"
        )


class Touch(NamedTuple):
    """In the cam's coordinates. `normal` points out of the cam, and `radius` is of its convex edge.

    A negative radius is undercut: the envelope crosses itself, and no cam can have that edge.
    """

    point: Array
    normal: Array
    radius: Array


@dataclass(frozen=True)
class Envelope:
    """`sense` is +1 for a cam that turns counter-clockwise, and -1 for a clockwise one or a wedge.

    The methods take the cam's travel `x` with the `lift` there, so that either side of a jump can be asked.
    """

    program: Program
    follower: Follower
    tip: Tip
    sense: int

    def cam(self, x: Array) -> Track:
        if self.program.repeats:
            return turning(0j, Jet(self.sense * x, self.sense, 0.0))
        return sliding(0j, 1, Jet.steady(x))

    def pitch(self, x: Array, lift: Array) -> Jet:
        """The path of the tip's center in the cam's coordinates."""
        cam = self.cam(x)
        place, speed, accel = self.follower.track(lift).point(self.tip.point).minus(cam.point(0j))
        spin, back = 1j * cam.rate, np.conjugate(cam.turn)
        return Jet(
            back * place, back * (speed - spin * place), back * (accel - spin * (2 * speed - spin * place))
        )

    def touch(self, x: Array, lift: Array) -> Touch:
        place, speed, accel = self.pitch(x, lift)
        if self.tip.normal is None:
            outward = self.sense * self.tip.side
            normal = 1j * outward * speed / abs(speed)
            curvature = -outward * (speed.conjugate() * accel).imag / abs(speed) ** 3
            radius = 1 / np.maximum(curvature, 1 / _STRAIGHT) - self.tip.radius
            return Touch(place - self.tip.radius * normal, normal, radius)

        # A face at distance p, whose normal is at angle ψ, touches dp/dψ aside, with radius p + d²p/dψ².
        follower, cam = self.follower.track(lift), self.cam(x)
        normal, rate = follower.turn * self.tip.normal / cam.turn, follower.rate - cam.rate
        place, speed, accel = place / normal, speed / normal, accel / normal
        aside = place.imag + speed.real / rate
        radius = (2 * speed.imag + (accel.real - speed.real * follower.accel / rate) / rate) / rate
        return Touch((place.real + 1j * aside) * normal, normal, radius)

    def in_frame(self, x: Array, lift: Array) -> tuple[Array, Array]:
        """The point of contact and its normal."""
        cam, (point, normal, _) = self.cam(x), self.touch(x, lift)
        return cam.point(0j).value + cam.turn * point, cam.turn * normal

    def pressure_angle(self, x: Array, lift: Array) -> Array:
        """Between the push on the follower and the way it moves there, in degrees."""
        point, normal = self.in_frame(x, lift)
        way: complex | Array = self.follower.direction
        if self.follower.arm is not None:
            way = 1j * self.follower.way * (point + self.tip.radius * normal - self.follower.origin)
        turned = normal / way
        return np.degrees(np.arctan2(abs(turned.imag), abs(turned.real)))

    @cached_property
    def steepest(self) -> tuple[float, float]:
        """The greatest pressure angle, and where it is."""
        return self.program.greatest(self.pressure_angle)

    @cached_property
    def sharpest(self) -> tuple[float, float]:
        """The least radius of the cam's edge apart from its corners, and where it is."""
        most, place = self.program.greatest(lambda x, lift: -self.touch(x, lift).radius)
        return -most, place

    @property
    def is_pointed(self) -> bool:
        return self.tip.normal is None and not self.tip.radius

    @cached_property
    def corners(self) -> list[float]:
        """Where the follower's speed jumps. Only a knife can follow those."""
        return self.program.jumps(1)

    @property
    def is_undercut(self) -> bool:
        return not self.is_pointed and (bool(self.corners) or self.sharpest[0] <= 0)

    @cached_property
    def face(self) -> tuple[float, float]:
        """How far a flat face is touched, in the follower's coordinates, to each side of its tip's point."""

        def aside(x: Array, lift: Array) -> Array:
            local = self.follower.track(lift).locate(self.in_frame(x, lift)[0])
            return ((local - self.tip.point) / (self.tip.normal or 1)).imag

        return -self.program.greatest(lambda x, lift: -aside(x, lift))[0], self.program.greatest(aside)[0]

    @cached_property
    def reach(self) -> float:
        """The cam's greatest radius."""
        return self.program.greatest(lambda x, lift: abs(self.touch(x, lift).point))[0]

    def roller(self, x: Array, lift: Array) -> Track:
        """It rolls without slip, so it turns against the cam by its center's path over its radius."""
        cam, (angle, rate, surge) = self.cam(x), self.rolled(x, lift) * -self.sense
        center = self.follower.track(lift).point(self.tip.point)
        return turning(center, Jet(angle + cam.rate * x, rate + cam.rate, surge))

    def rolled(self, x: Array, lift: Array) -> Array:
        """That path so far in roller radii, and its two derivatives."""
        _, speed, accel = self.pitch(x, lift)
        return (
            np.array([self._path(x), abs(speed), (speed.conjugate() * accel).real / abs(speed)])
            / self.tip.radius
        )

    @property
    def path_length(self) -> float:
        """Of the tip's center over the cam, in one cycle."""
        return float(self._path_table[3].sum())

    @cached_property
    def _path_table(self) -> Array:
        """For each cell: its start and width, the path up to it and across it, and both ends' rates."""
        cells = []
        for piece in self.program.pieces:
            x, step = np.linspace(piece.start, piece.stop, 2 * _CELLS + 1, retstep=True)
            rate = abs(self.pitch(x, piece.curve(x)).first)
            across = step / 3 * (rate[:-1:2] + 4 * rate[1::2] + rate[2::2])
            cells.append([x[:-1:2], np.full(_CELLS, 2 * step), across, rate[:-1:2], rate[2::2]])
        start, width, across, first, last = np.concatenate(cells, axis=1)
        return np.array([start, width, np.cumsum(across) - across, across, first, last])

    def _path(self, x: Array) -> Array:
        table = self._path_table
        laps, x = np.divmod(x, math.tau) if self.program.repeats else (np.zeros(len(x)), x)
        start, width, before, across, first, last = table[:, np.searchsorted(table[0, 1:], x)]
        t = (x - start) / width
        bulge = t * (1 - t) * ((1 - t) * (first * width - across) - t * (last * width - across))
        return laps * self.path_length + before + t * across + bulge
