"""The track on a drum: its walls, and how the roller moves along them.

The shaft lies along X. The roller stands on top of the drum, and is at x = 0 when there is no lift.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadmech.kit import (
    Array,
    Jet,
    Placement,
    Pose,
    Track,
    X,
    Z,
    sliding,
)
from cadmech_cam.envelope import Envelope
from cadmech_cam.follower import Follower, Tip
from cadmech_cam.program import Program

UNDER_ROLLER = 0.15  # Of the roller's radius: the room between its end and the floor of its track.


@dataclass(frozen=True)
class Unrolled(Envelope):
    """The track at `radius`, laid flat, is a wedge. It is sharpest at its inner edge, at `inner`."""

    radius: float
    inner: float

    def cam(self, x: Array) -> Track:
        return sliding(0j, 1, Jet(self.radius * x, self.radius, 0.0))

    @cached_property
    def sharpest(self) -> tuple[float, float]:
        edge = Unrolled(self.program, self.follower, self.tip, self.sense, self.inner, self.inner)
        most, place = self.program.greatest(lambda x, lift: -edge.touch(x, lift).radius)
        return -most, place


@dataclass(frozen=True)
class Drum:
    """`sense` is +1 for a cam that turns counter-clockwise. A barrel cam `is_grooved`."""

    program: Program
    radius: float
    roller: float
    width: float
    sense: int
    is_grooved: bool

    @property
    def outer(self) -> float:
        return self.radius + self.width / 2

    @property
    def inner(self) -> float:
        """Where the walls start."""
        return self.radius - self.width / 2 - UNDER_ROLLER * self.roller

    @cached_property
    def walls(self) -> tuple[Unrolled, ...]:
        """The one that lifts the follower, and a groove's other one."""
        follower = Follower("roller", Tip(0j, self.roller), 0j)
        tips = [follower.tip, follower.tip._replace(side=-1)][: 1 + self.is_grooved]
        return tuple(Unrolled(self.program, follower, tip, -1, self.radius, self.inner) for tip in tips)

    def wall(self, x: Array, lift: Array, radius: Array, offset: float) -> tuple[Array, Array]:
        """The angle and height on the cam of points at `radius` that are `offset` from the roller's pin.

        A negative offset is on the side that lifts. The roller touches further round where it is steeper,
        nearer the shaft, so this is no offset of one curve.
        """
        out = radius
        for _ in range(12):
            slant = np.hypot(lift[1], out)
            aside = offset * self.sense * lift[1] / slant
            out = np.sqrt(radius**2 - aside**2)
        return np.arctan2(aside, out) - self.sense * x, lift[0] + offset * out / slant

    def poses(self, at: Array) -> dict[str, Pose]:
        x = np.radians(at)
        lift = self.program(x)
        rolling = self.walls[0].rolled(x, lift)
        follower = Pose().slid(Jet(*lift[:3]), X)
        return {
            "cam": Pose().placed(Placement(z_axis=X, x_axis=Z)).turned(Jet(self.sense * x, self.sense, 0.0)),
            "follower": follower,
            "roller": follower.turned(Jet(*(rolling * self.sense))),
        }

    def contact(self, at: Array) -> tuple[Array, Array]:
        """In the middle of the track, where alone the rim of the roller keeps pace with the wall."""
        lift = self.program(np.radians(at))
        normal = np.column_stack([np.full(len(at), self.radius), -self.sense * lift[1], 0 * at])
        normal /= np.linalg.norm(normal, axis=1, keepdims=True)
        return np.outer(lift[0], X) + np.multiply(self.radius, Z) - self.roller * normal, normal
