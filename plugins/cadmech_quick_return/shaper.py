"""The bodies that make a quick-return linkage a shaper's drive: a bull wheel, and a ram with its tool."""

import cmath
import math
from dataclasses import replace
from itertools import combinations

from cadmech.kit import Body, InputError, Plan, Region, Sizes, circle, frame_guide, polygon
from cadmech_quick_return.dimensions import Dimensions

_WINDOWS = 6


def shaper_plan(size: Dimensions, start: float, stroke: float, plan: Plan, sizes: Sizes) -> Plan:
    """R runs `stroke` from x = `start`."""
    # With C in the slot's way, the host has a further plan to try, which puts C on an arm of its own.
    if size.overhang:
        _require_room(size, stroke, plan, sizes)
    return _with_ram(size, start, stroke, _with_bull_wheel(size, plan, sizes), sizes)


def _require_room(size: Dimensions, stroke: float, plan: Plan, sizes: Sizes) -> None:
    """No stack can part two pins of one body. A slot that crowds A or C is on two more pins of the lever."""
    least = 2 * sizes.head_radius + sizes.margin
    for a, b in combinations(plan.axles, 2):
        for body in (name for name in a.holes if name in b.holes):
            if (apart := abs(a.holes[body] - b.holes[body])) < least:
                raise InputError(
                    f"stroke = {stroke:.5g}, with center_distance = {size.center_distance:.5g}, crank = "
                    f"{size.crank:.5g}, lever = {size.lever:.5g} and rod = {size.rod:.5g}, puts the pins "
                    f"{a.name} and {b.name} of the {body} {apart:.3g} mm apart, and pins of "
                    f"{sizes.pin_diameter:g} mm need {least:.3g}; use a larger stroke or longer links"
                )


def _with_bull_wheel(size: Dimensions, plan: Plan, sizes: Sizes) -> Plan:
    """The crank stays a bar where a wheel would reach the pivot of a rocking lever."""
    pin, radius = sizes.pin_diameter, size.crank + 2 * sizes.pin_diameter
    if not size.revolves and radius + sizes.head_radius + 2 * sizes.margin > size.center_distance:
        return plan
    ring = 0.58 * radius
    window = min(0.22 * radius, ring - 1.6 * pin)
    centers = (cmath.rect(ring, math.tau * index / _WINDOWS) for index in range(1, _WINDOWS))
    windows = tuple(circle(window, center) for center in centers if window > pin / 2)
    return plan.reshaped("crank", circle(radius), windows)


def _with_ram(size: Dimensions, start: float, stroke: float, plan: Plan, sizes: Sizes) -> Plan:
    """In place of the host's block: a bar on two shoes. It reaches back over a lever that only rocks."""
    pin = sizes.pin_diameter
    spread = max(8 * pin, 0.4 * stroke)
    rear = 4 * pin if size.revolves else 4 * pin - spread
    tail, nose, half = min(rear, 0) - 2.5 * pin, rear + spread + 8 * pin, 1.7 * pin
    # The tool hangs from the head, with its cutting edge forward.
    head = [
        (-3, -1.7),
        (-3, -3.5),
        (-1.8, -3.5),
        (-1.8, -5.5),
        (-0.2, -7),
        (-0.6, -3.5),
        (0, -3.5),
        (0, 3),
        (-3, 3),
    ]
    corners = [complex(tail, -half), *(nose + pin * complex(*corner) for corner in head)]
    ram = Body("ram", "ram", Region(polygon([*corners, complex(nose - 4 * pin, half), complex(tail, half)])))

    guide = plan.body("ram").level
    rest = replace(
        plan,
        bodies=tuple(body for body in plan.bodies if body.level != guide),
        axles=tuple(axle for axle in plan.axles if guide not in axle.holes),
    )
    return rest + frame_guide(sizes, ram, (rear, rear + spread), complex(start, size.ram_height), 1, stroke)
