"""What the indicators' designs share: parameters, their limits, and the circle that gives a guide link."""

import math
from collections.abc import Sequence

from pydantic import Field

from cadmech.kit import InputError, Length, Number, Parameters

# Each side of mid-stroke. Beyond these the pencil strays, and the links come near a dead center.
_LEVER_SWING, _GUIDE_SWING = math.radians(25), math.radians(45)
_ROUNDING = 1 + 1e-3  # A limit printed to four figures is accepted when it is typed back.

MAGNIFICATION = "The pencil's stroke over the piston's."
PISTON_STROKE = "The piston's whole travel."


class Indicator(Parameters):
    magnification: Number = Field(4, ge=2, le=10, description=MAGNIFICATION)
    piston_stroke: Length = Field(16, description=PISTON_STROKE)
    lever: Length = Field(160, description="The pencil lever, from C to the pencil P.")

    @property
    def rises(self) -> tuple[float, float, float]:
        """The pencil's heights at which a design is exact: the bottom, the middle and the top."""
        half = self.magnification * self.piston_stroke / 2
        return -half, 0.0, half

    def require_stroke(self, guide_ratio: float = 0.0) -> None:
        """The guide link swings `guide_ratio` times as far as the lever, in tangents of half angles."""
        swing = min(_LEVER_SWING, 2 * math.atan2(math.tan(_GUIDE_SWING / 2), guide_ratio))
        most = 2 * self.lever * math.sin(swing) / self.magnification
        least = self.lever / 1000
        if not least / _ROUNDING <= self.piston_stroke <= most * _ROUNDING:
            raise InputError(
                f"piston_stroke = {self.piston_stroke:g} swings the links too "
                f"{'far' if self.piston_stroke > most else 'little'}; with lever = {self.lever:g} and "
                f"magnification = {self.magnification:g} it must be from {least:.4g} to {most:.4g}"
            )

    def require_upright(self, name: str, length: float) -> None:
        """For the link that leans to take up the lever's arc."""
        least, most = self.lever / 4, self.lever
        if not least / _ROUNDING <= length <= most * _ROUNDING:
            raise InputError(
                f"{name} = {length:g} is out of proportion to lever = {self.lever:g}; it must be from "
                f"{least:.4g} to {most:.4g}"
            )


def center_through(places: Sequence[complex]) -> complex:
    """The pivot of a link whose end passes through three places."""
    first, middle, last = places
    a, b = first - middle, last - middle
    return middle + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (a.conjugate() * b - a * b.conjugate())
