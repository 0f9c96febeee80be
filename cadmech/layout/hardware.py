"""An axle as real parts: a headed pin, spacers between its bodies, and a cap pressed on its end."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cadmech.geometry.outline import Loop, Region, placed
from cadmech.geometry.shapes import circle, flatted_circle
from cadmech.layout.colors import CAP, SPACER, STEEL
from cadmech.layout.plan import Axle, Names
from cadmech.layout.sizes import Sizes
from cadmech.model.parts import Part, Prism
from cadmech.model.placement import Placement

_FLAT, _SPIGOT = 0.4, 0.33  # From the axis, in pin diameters.
_PUSH_FIT = 0.01  # mm on each side.


class Stop(NamedTuple):
    """Something on an axle, that fills the layers from `low` to `high`.

    A shoe needs its neighbors `wide`, to hold it in its guide. A `hub` reaches down to the layer below.
    """

    low: int
    high: int
    wide: float = 0.0
    hub: bool = False


def hole(sizes: Sizes, center: complex, keyed: bool = False) -> Loop:
    """A keyed hole is the shaft's own size, to be pressed on; any other has the running fit."""
    return placed(_shank(sizes, keyed), center) if keyed else circle(sizes.hole_radius, center)


def socket(sizes: Sizes, center: complex) -> Loop:
    """A hole that stops a keyed shaft from turning, and that it can just be pushed into."""
    pin = sizes.pin_diameter
    return placed(flatted_circle(pin / 2 + _PUSH_FIT, _FLAT * pin + _PUSH_FIT), center)


def _shank(sizes: Sizes, keyed: bool) -> Loop:
    radius = sizes.pin_diameter / 2
    return flatted_circle(radius, _FLAT * sizes.pin_diameter) if keyed else circle(radius)


def axle_parts(
    axle: Axle, stops: Sequence[Stop], sizes: Sizes, names: Names, knob_top: float = 0.0
) -> Iterator[Part]:
    """`stops` run upward. A shoe below the last has a flange that reaches the next layer."""

    def part(kind: str, color: str, height: float, *prisms: tuple[Region, float]) -> Part:
        """`prisms` are regions with their heights, from the bottom up."""
        stacked, level = [], 0.0
        for region, rise in prisms:
            stacked.append(Prism(region, level, level := round(level + rise, 6)))
        name = names.new(f"{kind}_{axle.name}")
        return Part(name, axle.link, tuple(stacked), color, Placement.flat(axle.place, height))

    head, spigot = sizes.head_height, circle(_SPIGOT * sizes.pin_diameter)
    bottom, top = sizes.bottom(stops[0].low) - sizes.play, sizes.top(stops[-1].high) + sizes.play
    yield part(
        "shaft" if axle.keyed and axle.ground is not None else "pin",
        STEEL,
        bottom - head,
        (Region(circle(stops[0].wide or sizes.head_radius)), head),
        (Region(_shank(sizes, axle.keyed)), top - bottom),
        (Region(spigot), head),
    )

    cap = (Region(circle(stops[-1].wide or sizes.head_radius), (spigot,)), head)
    if knob_top > top + head:
        yield part("knob", CAP, top, cap, (Region(circle(sizes.head_radius)), knob_top - top - head))
    else:
        yield part("cap", CAP, top, cap)

    bore = (circle(sizes.hole_radius),)
    for lower, upper in pairwise(stops):
        start = sizes.bottom(lower.high + 1) if lower.wide else sizes.top(lower.high) + sizes.play
        length = (sizes.top(upper.low - 1) if upper.hub else sizes.bottom(upper.low) - sizes.play) - start
        keeper = [(Region(circle(upper.wide), bore), head)] if upper.wide else []
        if length > head * len(keeper):
            tube = (Region(circle(sizes.head_radius), bore), length - head * len(keeper))
            yield part("spacer", SPACER, start, tube, *keeper)
