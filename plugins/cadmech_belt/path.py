"""The line of a taut belt around its wheels. Points are complex numbers."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cadmech.kit import Arc, Line, Loop


class Wheel(NamedTuple):
    """`radius` is positive if the path turns left around it, and negative if right."""

    center: complex
    radius: float


class Run(NamedTuple):
    """A straight stretch, with a unit `direction`."""

    start: complex
    direction: complex
    length: float

    @property
    def end(self) -> complex:
        return self.start + self.length * self.direction

    def locate(self, point: complex) -> complex:
        """Along the run, and to its left."""
        return (point - self.start) / self.direction


def run_between(a: Wheel, b: Wheel) -> Run:
    step, rise = b.center - a.center, b.radius - a.radius
    length = math.sqrt(abs(step) ** 2 - rise**2)
    direction = step / complex(length, rise)
    return Run(a.center - 1j * a.radius * direction, direction, length)


@dataclass(frozen=True)
class Path:
    """Run `i` leaves wheel `i` for the next."""

    wheels: tuple[Wheel, ...]

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        return tuple(map(run_between, self.wheels, self.wheels[1:] + self.wheels[:1]))

    @cached_property
    def wraps(self) -> tuple[float, ...]:
        """The angle of contact on each wheel, in radians."""
        turns = (cmath.phase(run.direction / self.runs[i - 1].direction) for i, run in enumerate(self.runs))
        pairs = zip(turns, self.wheels, strict=True)
        return tuple(math.copysign(1, wheel.radius) * turn % math.tau for turn, wheel in pairs)

    @property
    def length(self) -> float:
        arcs = (abs(wheel.radius) * wrap for wheel, wrap in zip(self.wheels, self.wraps, strict=True))
        return sum(arcs) + sum(run.length for run in self.runs)

    @property
    def turning(self) -> float:
        """In all, to the left: one turn for a loop that does not cross itself."""
        return sum(map(math.copysign, self.wraps, (wheel.radius for wheel in self.wheels)))

    def outline(self, left: float) -> Loop:
        """The loop that keeps `left` to the left of the path."""
        edges: list[Arc | Line] = []
        for index, (wheel, run) in enumerate(zip(self.wheels, self.runs, strict=True)):
            angle = cmath.phase(self.runs[index - 1].end - wheel.center)
            sweep, shift = math.copysign(self.wraps[index], wheel.radius), 1j * left * run.direction
            edges.append(Arc(wheel.center, abs(wheel.radius - left), angle, sweep))
            edges.append(Line(run.start + shift, run.end + shift))
        return tuple(edges)
