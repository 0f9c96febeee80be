"""A right-handed power thread: its shape, and the torque that it takes."""

import math
from dataclasses import dataclass

from cadmech_friction.faces import METERS


@dataclass(frozen=True)
class Ridge:
    """The thread on one part, `rows` pitches long. It starts on +X, centered at z = `start`.

    It stands on the radius `root`, and is `root_width` wide there.
    """

    root: float
    crest: float
    root_width: float
    crest_width: float
    pitch: float
    starts: int
    rows: int
    start: float

    @property
    def ends(self) -> tuple[float, float]:
        """Of the part that carries it."""
        return self.start - self.pitch / 2, self.start + (self.rows + 0.5) * self.pitch

    def section(self, row: int) -> list[tuple[float, float]]:
        """(radius, z) corners, upward."""
        z, root, crest = self.start + row * self.pitch, self.root_width / 2, self.crest_width / 2
        return [
            (self.root, z - root),
            (self.crest, z - crest),
            (self.crest, z + crest),
            (self.root, z + root),
        ]


@dataclass(frozen=True)
class Thread:
    """Half a pitch deep. `flank` is each side's lean in a section through the axis, in radians."""

    diameter: float
    pitch: float
    starts: int
    flank: float

    @property
    def lead(self) -> float:
        return self.pitch * self.starts

    @property
    def mean_radius(self) -> float:
        return self.diameter / 2 - self.pitch / 4

    @property
    def root_radius(self) -> float:
        return (self.diameter - self.pitch) / 2

    @property
    def lead_angle(self) -> float:
        return math.atan(self.lead / (math.tau * self.mean_radius))

    @property
    def wedging(self) -> float:
        """How many times a leaning flank multiplies friction."""
        return math.hypot(1, math.tan(self.flank) * math.cos(self.lead_angle))

    def friction_angle(self, friction: float) -> float:
        return math.atan(friction * self.wedging)

    def torque(self, load: float, friction: float, way: int) -> float:
        """To raise the load (`way` 1) or lower it (-1). It is negative if the load would run down alone."""
        return (
            load * self.mean_radius * math.tan(self.friction_angle(friction) + way * self.lead_angle) * METERS
        )

    def on_screw(self, rows: int) -> Ridge:
        return self._ridge(self.root_radius, self.diameter / 2, 0.0, rows, 0.0)

    def in_nut(self, rows: int, row: int, radial: float, axial: float) -> Ridge:
        """It starts in the groove above the screw's `row`, with these gaps all round."""
        root, crest = self.diameter / 2 + radial, self.root_radius + radial
        return self._ridge(root, crest, axial, rows, (row + 0.5) * self.pitch)

    def _ridge(self, root: float, crest: float, gap: float, rows: int, start: float) -> Ridge:
        middle, lean = self.pitch / 2 - 2 * gap, 2 * math.tan(self.flank)
        widths = middle + lean * abs(root - self.mean_radius), middle - lean * abs(crest - self.mean_radius)
        return Ridge(root, crest, *widths, self.pitch, self.starts, rows, start)
