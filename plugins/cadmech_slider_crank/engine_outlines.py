"""Outlines that the engines share: flywheels, propellers and rods."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from cadmech.kit import (
    Arc,
    InputError,
    Line,
    Loop,
    Region,
    Sizes,
    around,
    circle,
    mirrored,
    polygon,
    repeated,
    rounded_down,
    rounded_up,
    spoke_window,
)

_SPOKES = 6


def lines(corners: Sequence[complex]) -> Loop:
    """An open run of edges."""
    return tuple(Line(a, b) for a, b in pairwise(corners))


def box(left: float, right: float, half_width: float) -> Loop:
    return polygon(mirrored([complex(left, -half_width), complex(right, -half_width)]))


def on_circle(radius: float, y: float) -> complex:
    """The point at height `y` on the +X side of a circle about the origin."""
    return complex(math.sqrt(radius**2 - y**2), y)


def between_spokes(radius: float, half_width: float, count: int) -> Arc:
    """The arc from the side of a spoke along +X to the side of the next of `count`."""
    side = math.asin(half_width / radius)
    return Arc(0j, radius, side, math.tau / count - 2 * side)


def windows(radius: float, sizes: Sizes) -> tuple[Loop, ...]:
    """The holes that leave spokes out to `radius`. One spoke lies along +X, and each can carry a pin."""
    pin = sizes.pin_diameter
    if radius < 4 * pin:
        return ()
    return around(spoke_window(2.5 * pin, radius, 1.8 * pin, _SPOKES), _SPOKES)


def flywheel(radius: float, crank: float, most: float, sizes: Sizes) -> Region:
    """With room for a crank pin on +X. `most` is the largest radius that the machine has room for."""
    least = crank + sizes.boss_radius
    if not least <= radius <= most:
        raise InputError(
            f"flywheel_radius = {radius:g} must carry the crank pin and miss the pivot; "
            f"use from {rounded_up(least):g} to {rounded_down(most):g}"
        )
    return Region(circle(radius), windows(0.82 * radius, sizes))


def propeller(hub: float, root: float, tip: float) -> Loop:
    """Two blades along X, each `root` to either side of it where it leaves the hub."""
    nose = Arc(tip - 0.7 * root, 0.7 * root, -math.pi / 2, math.pi)
    boss = between_spokes(hub, root, 2)
    leading = _bowed(boss.start.conjugate(), nose.start, 0.55)
    return repeated((leading, nose, _bowed(nose.end, boss.start, 0.25), boss), 2)


def _bowed(start: complex, end: complex, sweep: float) -> Arc:
    center = (start + end) / 2 + 0.5j * (end - start) / math.tan(sweep / 2)
    return Arc(center, abs(start - center), cmath.phase(start - center), sweep)


def connecting_rod(length: float, big_end: float, sizes: Sizes) -> Loop:
    """A shank from an eye of radius `big_end` at the origin to a small one on +X."""
    small_end = sizes.boss_radius
    big = between_spokes(big_end, max(0.6 * small_end, 0.25 * big_end), 1)
    small = between_spokes(small_end, 0.6 * small_end, 1).placed(length, -1)
    return (big, Line(big.end, small.start), small, Line(small.end, big.start))
