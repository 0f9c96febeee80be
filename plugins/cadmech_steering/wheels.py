"""An upright road wheel on its stub axle. Outlines are seen along the stub, with X up."""

import cmath
import math
from typing import NamedTuple

from cadmech.kit import Disc, Fitting, Placement, Plan, Prism, Region, Sizes, Z, circle, hull, polygon
from cadmech_steering.vehicle import Wheel

_RIM, _TIRE, _CAP = "#e9ecf0", "#2b2e33", "#4a505a"
_ABOVE_TABLE = 3.5  # Layers: the least from the soles of the base's feet to a knuckle's underside.
_SPOKES = 5


class Tongue(NamedTuple):
    """The end of a `knuckle`, toward X = `outward`, that a stub grips from `start` to `stop`."""

    knuckle: str
    outward: int
    start: float
    stop: float
    width: float


def road_wheel(wheel: Wheel, tongue: Tongue, sizes: Sizes) -> Plan:
    """The stub is pressed on the tongue. The wheel runs on it, between a shoulder and a pressed cap.

    The stub is cranked upward as far as it takes to keep the tire off the table.
    """
    side, axis = "left" if tongue.outward < 0 else "right", (float(tongue.outward), 0.0, 0.0)
    height = max(wheel.diameter / 2 - _ABOVE_TABLE * sizes.pitch, sizes.thickness / 2)
    placement = Placement((0.0, 0.0, height), z_axis=axis, x_axis=Z)
    inner, outer = wheel.inner_face, wheel.inner_face + wheel.width
    end, spigot = outer + sizes.play, circle(sizes.pin_diameter / 2)
    shank = circle(0.75 * sizes.pin_diameter)
    stub = (
        *_bracket(tongue, height, inner - sizes.play, sizes),
        Prism(Region(shank), inner - sizes.play, end),
        Prism(Region(spigot), end, end + 2 * sizes.head_height),
    )
    cap = Prism(Region(circle(sizes.boss_radius), (spigot,)), end, end + 2 * sizes.head_height)
    tire = Prism(Region(circle(wheel.diameter / 2), (circle(_rim_radius(wheel)),)), inner, outer)
    parts = (("stub", stub, None), ("wheel", _disc(wheel, sizes), _RIM), ("tire", (tire,), _TIRE))
    return Plan(
        fittings=tuple(
            Fitting(f"{side}_{name}", tongue.knuckle, prisms, placement, color)
            for name, prisms, color in (*parts, ("hub_cap", (cap,), _CAP))
        )
    )


def _bracket(tongue: Tongue, height: float, shoulder: float, sizes: Sizes) -> tuple[Prism, ...]:
    """A socket for the tongue, whose underside is `height` below the axis, and the wheel's shoulder."""
    low, high, half = -height, sizes.thickness - height, tongue.width / 2
    corners = [complex(low, -half), complex(high, -half), complex(high, half), complex(low, half)]
    walls = [Disc(corner, 0.4 * sizes.pin_diameter) for corner in corners]
    outline = hull([*walls, Disc(0j, 1.1 * sizes.boss_radius)])
    back = tongue.stop + 0.7 * (shoulder - tongue.stop)
    return (
        Prism(Region(outline, (polygon(corners),)), tongue.start, tongue.stop),
        Prism(Region(outline), tongue.stop, back),
        Prism(Region(circle(sizes.boss_radius)), back, shoulder),
    )


def _rim_radius(wheel: Wheel) -> float:
    return 0.36 * wheel.diameter


def _disc(wheel: Wheel, sizes: Sizes) -> tuple[Prism, ...]:
    """A hub, a web with holes, and a rim."""
    rim, hub = _rim_radius(wheel), sizes.boss_radius
    bore, well = circle(0.75 * sizes.pin_diameter + sizes.play), 0.9 * rim
    middle = (hub + well) / 2
    size = min(0.36 * (well - hub), 0.45 * middle)
    holes = (circle(size, cmath.rect(middle, math.tau * spoke / _SPOKES)) for spoke in range(_SPOKES))
    web, outer = wheel.offset, wheel.inner_face + wheel.width
    return (
        Prism(Region(circle(rim), (bore, *holes)), wheel.inner_face, web),
        Prism(Region(circle(rim), (circle(well),)), web, outer),
        Prism(Region(circle(hub), (bore,)), web, outer),
    )
