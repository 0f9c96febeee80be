"""How the runs of a crossed belt pass each other.

Each makes half a twist, so that the same face of the belt meets both pulleys. Where they cross they lie
face to face, one lifted and the other lowered. The second run is the first turned over about the line of
centers, which is the X axis.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from cadmech.kit import Array, InputError
from cadmech_belt.path import Run, Wheel, run_between
from cadmech_belt.section import Section
from cadmech_belt.stages import Span

_LEAST_TWIST = 1.0  # Belt widths in which it may make a quarter of a twist.
_SAMPLES = 400
_LIFTS = np.geomspace(1, 2.5, 9)  # Of the lift that would part two untwisted runs.


@dataclass(frozen=True)
class Twist:
    """The run that leaves the driver twists from `start` to `stop` along it, half of it by `crossing`."""

    run: Run
    start: float
    crossing: float
    stop: float
    lift: float

    @property
    def _skew(self) -> float:
        return (self.crossing - self.start) / (self.stop - self.crossing)

    def stations(self, count: int) -> Array:
        """Distances along the run, close together where it twists fast."""
        share = np.linspace(0, 1, count)
        return self.start + (self.stop - self.start) * self._skew * share / (1 + (self._skew - 1) * share)

    def _pose(self, along: Array) -> tuple[Array, Array]:
        """The section's middle, as left + i·up, and its turn."""
        x = np.clip((along - self.start) / (self.stop - self.start), 0, 1)
        share = x / (x + self._skew * (1 - x))
        angle = np.pi * share**2 * (3 - 2 * share)
        return -1j * self.lift * np.sin(angle) ** 2, np.exp(1j * angle)

    def rail(self, corner: complex | Array, along: Array) -> tuple[Array, Array]:
        """The line that a point of the section follows: in plan, and its height."""
        middle, turn = self._pose(along)
        place = middle + turn * corner
        return self.run.start + (along + 1j * place.real) * self.run.direction, place.imag

    def _surface(self, section: Section) -> tuple[Array, Array]:
        corners = np.array(section.corners)
        return self.rail(
            np.linspace(corners, np.roll(corners, 1), 24).reshape(-1, 1), self.stations(_SAMPLES)
        )

    def distance_from(self, section: Section, center: complex) -> float:
        """How near the twisted stretch comes to a shaft's axis."""
        return float(abs(self._surface(section)[0] - center).min())

    def gap(self, section: Section) -> float:
        """Between the two runs, from samples of the second's surface. It errs on the small side."""
        plan, height = self._surface(section)
        seen = (plan.conjugate() - self.run.start) / self.run.direction
        middle, turn = self._pose(seen.real)
        local = (seen.imag - 1j * height - middle) / turn
        apart = np.maximum(abs(local.real) - section.thickness / 2, abs(local.imag) - section.width / 2)
        # That is measured within a section, and the surface slopes against the run.
        slant = np.hypot(abs(np.diff(plan)), np.diff(height)) / np.diff(self.stations(_SAMPLES))
        return float(apart.min() / slant.max())


def twist_for(span: Span, section: Section, rims: tuple[float, float], gap: float) -> Twist:
    """The least lift that keeps `gap`. `rims` are the radii that the twist must clear on the two pulleys."""
    distance = span.given.center_distance
    if twist := _twist(span, section, rims, gap, distance):
        return twist
    longer = (math.ceil(distance * 1.1**power) for power in range(1, 60))
    enough = next((one for one in longer if _twist(span, section, rims, gap, one)), None)
    advice = (
        f"{enough} with belt_width = {section.width:g}, or a narrower belt" if enough else "a thinner belt"
    )
    raise InputError(
        f"{span.key}.center_distance = {distance:g} leaves the crossed belt no room to twist; use {advice}"
    )


def _twist(
    span: Span, section: Section, rims: tuple[float, float], gap: float, distance: float
) -> Twist | None:
    driver, driven = span.driver.wheel, span.driven.wheel
    run = run_between(driver, Wheel(driver.center + distance, driven.radius))
    crossing = run.length * driver.radius / (driver.radius - driven.radius)
    ends = list(zip(rims, (driver, Wheel(driver.center + distance, driven.radius)), strict=True))
    # It starts slowly, so it can often start before there is room for the whole section to turn.
    for reach in np.linspace(section.thickness / 2, abs(section.corners[0]), 4) + gap:
        before, after = (math.sqrt((rim + reach) ** 2 - wheel.radius**2) for rim, wheel in ends)
        if min(crossing - before, run.length - after - crossing) < _LEAST_TWIST * section.width:
            return None
        level = Twist(run, before, crossing, run.length - after, 0.0)
        if all(level.distance_from(section, wheel.center) > rim + gap / 2 for rim, wheel in ends):
            break
    lifted = (replace(level, lift=float(factor) * (section.thickness + gap) / 2) for factor in _LIFTS)
    return next((twist for twist in lifted if twist.gap(section) >= gap), None)
