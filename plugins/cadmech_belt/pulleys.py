"""The shape of a pulley: a seat between two walls for each step, and spokes or holes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from cadmech.kit import Loop, Prism, Region, Sizes, around, circle, spoke_window
from cadmech_belt.section import GROOVE_DEPTH, Section
from cadmech_belt.stages import Span

_WINDOWS = 6


@dataclass(frozen=True)
class Rim:
    """The steps of `radii` from z = 0 up. The belt keeps `gap` from the faces that it bears on."""

    radii: tuple[float, ...]
    section: Section
    is_grooved: bool
    gap: float

    @property
    def _lip(self) -> float:
        """How far the walls stand beyond the pitch circle."""
        return (0.6 if self.section.flank else 1.0) * self.section.thickness

    @property
    def _sink(self) -> float:
        """How far the seat's bottom lies within the pitch circle."""
        return (GROOVE_DEPTH - 0.5 if self.is_grooved else 0.5) * self.section.thickness + self.gap

    @property
    def walls(self) -> list[float]:
        """Their radii, from the bottom up. Two steps share the one between them."""
        return [
            radius + self._lip for radius in (self.radii[0], *map(max, pairwise(self.radii)), self.radii[-1])
        ]

    @property
    def outer(self) -> float:
        return max(self.walls)

    def twist_radius(self, level: int) -> float:
        """What a belt on that step must clear to twist. A flat one has room between higher walls."""
        return max(self.walls[level : level + 2]) if self.is_grooved else self.radii[level] + self._lip

    @property
    def root(self) -> float:
        return min(self.radii) - self._sink

    @property
    def core(self) -> float:
        """The radius within which the spokes are."""
        return self.root - max(0.08 * self.root, 1.0)

    @property
    def _wall(self) -> float:
        return max(0.12 * self.section.width, 0.8)

    @property
    def _seat(self) -> float:
        return 1.08 * self.section.width + 0.1

    @property
    def height(self) -> float:
        return self._wall + len(self.radii) * (self._seat + self._wall)

    def middle(self, level: int) -> float:
        """The height of a step's pitch circle."""
        return self._wall + self._seat / 2 + level * (self._seat + self._wall)

    def profile(self) -> list[tuple[float, float]]:
        """Corners as (radius, z), from the bottom up."""
        walls = self.walls
        corners = [(walls[0], 0.0)]
        for level, radius in enumerate(self.radii):
            flank = [(radius + self._lip, self._half_seat(self._lip))] if self.is_grooved else []
            flank.append((radius - self._sink, self._half_seat(-self._sink)))
            middle, mouth = self.middle(level), flank[0][1]
            corners += [(walls[level], middle - mouth), *((r, middle - half) for r, half in flank)]
            corners += [*((r, middle + half) for r, half in flank[::-1]), (walls[level + 1], middle + mouth)]
        return list(dict.fromkeys([*corners, (walls[-1], self.height)]))

    def _half_seat(self, beyond: float) -> float:
        """At that far beyond the pitch circle."""
        if not self.is_grooved:
            return self._seat / 2
        section = self.section
        return section.half_width(section.thickness / 2 - beyond) + self.gap / math.cos(section.flank)

    def prisms(self, holes: tuple[Loop, ...]) -> list[Prism]:
        """Of a rim that is not grooved."""
        bands = ((radius, low, high) for (radius, low), (_, high) in pairwise(self.profile()) if high > low)
        return [Prism(Region(circle(radius), holes), low, high) for radius, low, high in bands]


def rims_of(spans: Sequence[Span], section: Section, gap: float) -> dict[str, Rim]:
    """By the pulleys' names. An idler on the back of a V belt has no groove."""
    rims = {}
    for span in spans:
        for pulley in span.pulleys:
            is_on_back = pulley is span.idler and pulley.wheel.radius < 0
            rims[pulley.name] = Rim(pulley.radii, section, bool(section.flank) and not is_on_back, gap)
    return rims


def windows(radius: float, sizes: Sizes) -> tuple[Loop, ...]:
    """In a disc of `radius`: between spokes, or round in a small one. The smallest has room for none."""
    inner, outer = max(1.1 * sizes.pin_diameter, 0.25 * radius), radius - max(0.1 * radius, 1.0)
    half = math.pi / _WINDOWS
    if outer - inner > 2 * sizes.pin_diameter:
        return around(spoke_window(inner, outer, 0.6 * inner, _WINDOWS), _WINDOWS)
    if outer - inner > 1:
        middle = (inner + outer) / 2
        return around(circle(min(outer - middle, 0.7 * middle * math.sin(half)), complex(middle)), _WINDOWS)
    return ()
