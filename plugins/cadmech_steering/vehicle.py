"""The parameters that both gears have. Forward is +Y, and the origin is in the middle of the axle."""

import cmath
import math
from typing import NamedTuple

from pydantic import Field

from cadmech.kit import Angle, InputError, Length, Parameters

LEFT, RIGHT = "left_knuckle", "right_knuckle"
STEEPEST_ARM = 45.0  # Degrees.


class Wheel(NamedTuple):
    diameter: float
    width: float
    offset: float

    @property
    def inner_face(self) -> float:
        """From the kingpin."""
        return self.offset - self.width / 2


class Vehicle(Parameters):
    pivot_spacing: Length = Field(120, description="From the left kingpin A to the right kingpin B.")
    wheelbase: Length = Field(240, description="From the front axle to the rear axle.")
    lock: Angle = Field(35, ge=1, le=75, description="The inner wheel's greatest steer angle.")
    wheel_diameter: Length | None = Field(
        None, description="Over the tire. Left out: 0.45 of pivot_spacing.", examples=[54]
    )
    wheel_width: Length | None = Field(
        None, description="Of the tire. Left out: 0.1 of pivot_spacing.", examples=[12]
    )
    wheel_offset: Length | None = Field(
        None,
        description="From a kingpin to the middle of its wheel. Left out: half the wheel's width and "
        "0.12 of pivot_spacing.",
        examples=[20.4],
    )

    @property
    def wheel(self) -> Wheel:
        spacing = self.pivot_spacing
        width = self.wheel_width or 0.1 * spacing
        offset = self.wheel_offset or width / 2 + 0.12 * spacing
        return Wheel(self.wheel_diameter or 0.45 * spacing, width, offset)

    def points(self, arm: float, arm_angle: float, *, ahead: bool) -> dict[str, tuple[float, float]]:
        """The kingpins A and B and the arms' pins C and D, with the wheels straight."""
        half, tip = self.pivot_spacing / 2, cmath.rect(arm, math.radians(90 - arm_angle))
        x, y = half - tip.real, tip.imag if ahead else -tip.imag
        return {"A": (-half, 0), "B": (half, 0), "C": (-x, y), "D": (x, y)}

    def arm_length(self, given: float | None, usual_share: float) -> float:
        """Under half the axle, so that the two arms cannot cross."""
        arm = given or usual_share * self.pivot_spacing
        if arm >= self.pivot_spacing / 2:
            raise InputError(
                f"arm = {arm:g} is too long for pivot_spacing = {self.pivot_spacing:g}; it must be under "
                f"{self.pivot_spacing / 2:g}"
            )
        return arm
