"""Gears, carriers and rings as bodies."""

import cmath
import math
from collections.abc import Iterable
from functools import lru_cache

from cadmech.kit import Arc, Disc, Line, Loop, Region, Sizes, circle, hull
from cadmech_gear_train.teeth import Gear

_WINDOWS = 5


def suited_stock(gears: Iterable[Gear]) -> tuple[float, float]:
    """A pin diameter whose heads stay inside the smallest gear's root, and a face width."""
    external = [gear for gear in gears if not gear.is_internal]
    module, root = max(gear.module for gear in external), min(gear.root_radius for gear in external)
    wanted = max(3 * module, 3.0, max(gear.tip_radius for gear in external) / 20)
    return min(wanted, 0.9 * root, (root - 0.6) / 0.85), max(3 * module, 2.5)


@lru_cache(maxsize=32)
def wheel(gear: Gear, sizes: Sizes) -> Region:
    """With round windows if it is large enough. Equal gears get the very same region, and so one color."""
    inner, outer = 1.5 * sizes.pin_diameter, gear.root_radius - max(2 * gear.module, 0.1 * gear.root_radius)
    middle = (inner + outer) / 2
    radius = min((outer - inner) / 2, 0.8 * middle * math.sin(math.pi / _WINDOWS))
    windows = (circle(radius, cmath.rect(middle, math.tau * index / _WINDOWS)) for index in range(_WINDOWS))
    return Region(gear.outline, tuple(windows) if radius > 0.7 * sizes.pin_diameter else ())


def swept(gear: Gear) -> Region:
    return Region(circle(gear.tip_radius))


def star(ends: list[complex], width: float) -> Loop:
    """Arms from the origin to `ends`, which are evenly spaced around it, counter-clockwise."""
    half, count = width / 2, len(ends)
    notch = half / math.sin(math.pi / max(count, 2))
    if count < 3 or notch > 0.8 * abs(ends[0]):
        return hull(Disc(point, half) for point in (0j, *ends))
    edges: list[Line | Arc] = []
    for angle, end in zip(map(cmath.phase, ends), ends, strict=True):
        tip = Arc(end, half, angle - math.pi / 2, math.pi)
        before, after = (cmath.rect(notch, angle + side * math.pi / count) for side in (-1, 1))
        edges += [Line(before, tip.start), tip, Line(tip.end, after)]
    return tuple(edges)
