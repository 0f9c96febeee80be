"""Edges, loops and regions."""

import cmath
import math
from dataclasses import dataclass, replace
from typing import TypeAlias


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
        return replace(self, center=origin + turn * self.center, angle=self.angle + cmath.phase(turn))

    def polyline(self, chord_error: float) -> list[complex]:
        """Corners from the start up to, but without, the end."""
        count = math.ceil(abs(self.sweep) * math.sqrt(self.radius / (8 * chord_error))) + 2
        return [self.point(index / count) for index in range(count)]


Edge: TypeAlias = Line | Arc
Loop: TypeAlias = tuple[Edge, ...]


def place(loop: Loop, origin: complex, turn: complex = 1) -> Loop:
    """The loop turned about (0, 0) and then moved to `origin`."""
    return tuple(edge.placed(origin, turn) for edge in loop)


@dataclass(frozen=True)
class Region:
    """One connected area. Its holes lie inside `outer` and touch neither it nor each other."""

    outer: Loop
    holes: tuple[Loop, ...] = ()

    @property
    def loops(self) -> tuple[Loop, ...]:
        return (self.outer, *self.holes)


def signed_area(loop: Loop) -> float:
    """Positive for a loop that runs counter-clockwise."""
    twice = sum((edge.start.conjugate() * edge.end).imag for edge in loop)
    bulges = sum(e.radius**2 * (e.sweep - math.sin(e.sweep)) for e in loop if isinstance(e, Arc))
    return (twice + bulges) / 2
