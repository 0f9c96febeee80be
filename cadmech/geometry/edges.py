"""Lines and arcs."""

import cmath
import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    start: complex
    end: complex

    def placed(self, origin: complex, turn: complex) -> "Line":
        return Line(origin + turn * self.start, origin + turn * self.end)

    def polyline(self, chord_error: float) -> list[complex]:
        return [self.start]


@dataclass(frozen=True)
class Arc:
    """Starts at `angle` and runs through `sweep`, both in radians, counter-clockwise positive."""

    center: complex
    radius: float
    angle: float = 0.0
    sweep: float = math.tau

    @property
    def is_circle(self) -> bool:
        return abs(self.sweep) >= math.tau

    @property
    def start(self) -> complex:
        return self.point(0.0)

    @property
    def end(self) -> complex:
        return self.point(1.0)

    def point(self, fraction: float) -> complex:
        return self.center + cmath.rect(self.radius, self.angle + fraction * self.sweep)

    def placed(self, origin: complex, turn: complex) -> "Arc":
        return Arc(origin + turn * self.center, self.radius, self.angle + cmath.phase(turn), self.sweep)

    def polyline(self, chord_error: float) -> list[complex]:
        """Corners from the start up to, but without, the end."""
        count = math.ceil(abs(self.sweep) * math.sqrt(self.radius / (8 * chord_error))) + 2
        return [self.point(index / count) for index in range(count)]
