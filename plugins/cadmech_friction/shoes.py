"""The pressure on a brake shoe that swings about a pivot, and the moments that come of it."""

import math
from dataclasses import dataclass

from cadmech_friction.faces import METERS, Theory


@dataclass(frozen=True)
class Lining:
    """From the angle `start` to `stop`, in radians at the drum's center from the ray through the pivot.

    A worn lining has bedded in to the shoe's swing, so its pressure goes as the sine of that angle. Its
    `level` is the pressure at 90°; a new lining's is the pressure everywhere. Moments are in N·mm, for a
    level of 1 MPa.
    """

    radius: float
    width: float
    pivot_distance: float
    start: float
    stop: float
    theory: Theory

    @property
    def normal_moment(self) -> float:
        """About the pivot."""
        return self.width * self.radius * self.pivot_distance * self._integrals[1]

    @property
    def friction_moment(self) -> float:
        """About the pivot, for a coefficient of 1. It draws a leading shoe on, and lifts a trailing one."""
        plain, _, by_cosine = self._integrals
        return self.width * self.radius * (self.radius * plain - self.pivot_distance * by_cosine)

    def torque(self, level: float, friction: float) -> float:
        """On the drum, in N·m."""
        return friction * level * self.width * self.radius**2 * self._integrals[0] * METERS

    def pressing(self, level: float) -> complex:
        """The sum of the pressure on the drum, in N: along the ray through the pivot, and toward the toe."""
        _, by_sine, by_cosine = self._integrals
        return level * self.width * self.radius * complex(by_cosine, by_sine)

    def peak(self, level: float) -> float:
        nearest = min(max(math.pi / 2, self.start), self.stop)
        return level * (math.sin(nearest) if self.theory == "uniform-wear" else 1.0)

    @property
    def _integrals(self) -> tuple[float, ...]:
        """Of the pressure over the angle: alone, times the sine, and times the cosine."""

        def up_to(angle: float) -> tuple[float, float, float]:
            sin, cos = math.sin(angle), math.cos(angle)
            if self.theory == "uniform-wear":
                return -cos, (angle - sin * cos) / 2, sin**2 / 2
            return angle, -cos, sin

        return tuple(high - low for high, low in zip(up_to(self.stop), up_to(self.start), strict=True))
