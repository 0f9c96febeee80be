"""Spoked wheels that carry a crank pin."""

import cmath
import math

from cadmech.kit import Loop, Sizes, placed, spoke_window


def spoke_windows(sizes: Sizes, rim: float, crank: float, count: int) -> tuple[Loop, ...]:
    """The openings between `count` spokes, out to the radius `rim`, of a wheel with a pin at (`crank`, 0).

    The two beside the pin start beyond it, which leaves a web. Those opposite stop short, which leaves a
    balance weight.
    """
    pin, pitch = sizes.pin_diameter, math.tau / count
    half_spoke = max(0.35 * pin, 0.035 * rim)
    hub = max(1.6 * pin, 0.22 * rim, 1.3 * half_spoke / math.sin(pitch / 2))
    web = math.asin(min(sizes.boss_radius / crank, 1))
    windows = []
    for index in range(count):
        middle = math.remainder((index + 0.5) * pitch, math.tau)
        inner = max(hub, crank + sizes.boss_radius) if abs(middle) - pitch / 2 < web else hub
        outer = 0.75 * rim if math.pi - abs(middle) < pitch else rim
        if outer - inner > 0.6 * pin:
            window = spoke_window(inner, outer, 2 * half_spoke, count)
            windows.append(placed(window, 0j, cmath.rect(1, index * pitch)))
    return tuple(windows)
