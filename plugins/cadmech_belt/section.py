"""The belts' cross-section. The pitch line runs through the middle of its thickness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from cadmech.kit import InputError
from cadmech_belt.parameters import BeltDrive
from cadmech_belt.stages import Span

_ROOM_TO_TWIST = 9  # Belt widths from where a belt crosses to the nearer shaft.
GROOVE_DEPTH = 1.3  # Belt thicknesses below its back, so that it wedges and never rests on the bottom.
RUBBER = "#3d4046"


@dataclass(frozen=True)
class Section:
    """`flank` is half a V's angle, in radians; zero for a flat belt."""

    width: float
    thickness: float
    flank: float

    def half_width(self, depth: float) -> float:
        """At `depth` below the back."""
        return self.width / 2 - depth * math.tan(self.flank)

    @property
    def area(self) -> float:
        return 2 * self.half_width(self.thickness / 2) * self.thickness

    @property
    def corners(self) -> tuple[complex, ...]:
        """Toward the inner face, and across."""
        back = complex(-self.thickness / 2, self.width / 2)
        face = complex(self.thickness / 2, self.half_width(self.thickness))
        return back, back.conjugate(), face.conjugate(), face

    @property
    def wedging(self) -> float:
        """How many times the groove multiplies the friction."""
        return 1 / math.sin(self.flank) if self.flank else 1.0


def section_for(given: BeltDrive, spans: Sequence[Span]) -> Section:
    diameters = [2 * radius for span in spans for pulley in span.pulleys for radius in pulley.radii]
    smallest, is_v = min(diameters), given.belt == "v"
    limits = [_crossing(span) / _ROOM_TO_TWIST for span in spans if span.given.crossed]
    steps = max(len(span.steps) for span in spans)  # Each adds to a pulley's height.
    suited = min(
        0.16 * geometric_mean(diameters) / math.sqrt(steps), (0.22 if is_v else 0.5) * smallest, *limits
    )
    width = given.belt_width or _rounded(suited)
    flank = math.radians(given.groove_angle / 2) if is_v else 0.0
    if not is_v:
        return Section(width, given.belt_thickness or _rounded(min(0.15 * width, smallest / 20)), flank)

    deepest = 0.45 * width / (GROOVE_DEPTH * math.tan(flank))
    thickness = given.belt_thickness or _rounded(min(0.6 * width, 0.9 * deepest))
    if thickness > deepest:
        raise InputError(
            f"belt_thickness = {thickness:g} brings a V of belt_width = {width:g} and groove_angle = "
            f"{given.groove_angle:g} to a point; it must be under {deepest:.3g}"
        )
    return Section(width, thickness, flank)


def _crossing(span: Span) -> float:
    """How near a shaft it comes, on any step."""
    return span.given.center_distance * min(min(step) / sum(step) for step in span.steps)


def _rounded(size: float) -> float:
    return float(f"{size:.2g}")
