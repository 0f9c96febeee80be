"""Outlines and prisms that the family's parts share. All are centered on the origin."""

import cmath
import math
from collections.abc import Sequence

from cadmech.kit import (
    Arc,
    Line,
    Loop,
    Prism,
    Region,
    around,
    circle,
    polygon,
    repeated,
    spoke_window,
)

LINING = "#8a5a36"


def disc(radius: float, bottom: float, top: float, *holes: Loop) -> Prism:
    return Prism(Region(circle(radius), holes), bottom, top)


def toothed(radius: float, half_width: float, corners: Sequence[complex], count: int) -> Loop:
    """A circle with `count` teeth. The one on +X leaves it at y = ±`half_width`, by way of `corners`."""
    half = math.asin(half_width / radius)
    path = [cmath.rect(radius, -half), *corners, cmath.rect(radius, half)]
    return repeated((*map(Line, path, path[1:]), Arc(0j, radius, half, math.tau / count - 2 * half)), count)


def splines(radius: float, play: float = 0.0) -> Loop:
    """A hub with six straight splines out to about `radius`; with `play`, the hole that slides on it."""
    half, tip = 0.17 * radius + play, 0.97 * radius + play
    return toothed(0.78 * radius + play, half, [complex(tip, -half), complex(tip, half)], 6)


def windows(inner: float, outer: float, spoke: float, count: int) -> tuple[Loop, ...]:
    """The holes between straight spokes of width `spoke`; none if the ring is too narrow for them."""
    if outer - inner < spoke / 2:
        return ()
    return around(spoke_window(inner, outer, spoke, count), count)


def hexagon(radius: float) -> Loop:
    return polygon([cmath.rect(radius, math.tau * index / 6) for index in range(6)])
