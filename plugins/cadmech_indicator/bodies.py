"""The cylinder and its piston, both in section, and the card that the pencil writes on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cadmech.kit import (
    Body,
    Fitting,
    Loop,
    Placement,
    Plan,
    Prism,
    Region,
    Sizes,
    bolts,
    mirrored,
    placed,
    polygon,
    rounded_rectangle,
)
from cadmech_indicator.design import Indicator

# From the cylinder's axis, in pin diameters.
_ROD, _BORE, _PORT, _PIPE, _BOLT, _TEE_WIDTH = 0.45, 2.5, 0.4, 1.3, 2.1, 0.7
NECK, BARREL = 2.0, 3.5
# Along it.
_WALL, _PISTON, _FOOT, _STUB, _TEE, _TOP = 1.0, 1.8, 2.6, 2.0, 0.42, 2.4
_PAPER, _PAPER_COLOR = 0.1, "#f7f3e8"

_HOST_GUIDE = "guide_A"


def with_cylinder_and_card(plan: Plan, sizes: Sizes, points: Mapping[str, complex], given: Indicator) -> Plan:
    """The host's guide at A becomes the cylinder's neck, and its shoe takes the piston's rod."""
    guide = plan.body(_HOST_GUIDE)
    shoe = next(body for body in plan.bodies if body.level_with == _HOST_GUIDE)
    # The slot follows drive.range, so the travel is read from it. The shoe's own X axis points up.
    low, high, slot_width = _extent(placed(guide.region.holes[0], 0j, -1j))
    tail, nose, _ = _extent(shoe.region.outer)
    travel = (high - low) - (nose - tail)
    linkage = replace(
        plan,
        bodies=tuple(body for body in plan.bodies if body not in (guide, shoe)),
        axles=tuple(axle for axle in plan.axles if _HOST_GUIDE not in axle.holes),
    )
    headroom = points["B"].imag + (low - tail) - high
    has_top_pin = shoe.name == shoe.link and headroom > (_TOP + 1) * sizes.pin_diameter + sizes.margin
    cylinder = _cylinder(sizes, (low, high, slot_width), travel, has_top_pin)
    middle = points["P"] + 1j * given.magnification * (low + high) / 2
    card = _card(sizes, middle, given.lever / 5, given.magnification * travel, points["C"] - points["P"])
    whole = linkage + _piston(sizes, shoe, travel) + cylinder + card
    return replace(whole, footprint=_box_around(whole))


def _box_around(plan: Plan) -> tuple[complex, ...]:
    """The corners of an upright box round all that stands on the base, which makes the base square-on."""
    places = [*plan.footprint, *(axle.ground for axle in plan.axles if axle.ground is not None)]
    xs, ys = [at.real for at in places], [at.imag for at in places]
    return tuple(complex(x, y) for x in (min(xs), max(xs)) for y in (min(ys), max(ys)))


def _piston(sizes: Sizes, shoe: Body, travel: float) -> Plan:
    """The rod ends in a T, which lies in a notch of the shoe, between its flange and the pin's head."""
    assert shoe.lip
    pin, (tail, nose, width) = sizes.pin_diameter, _extent(shoe.region.outer)
    tee = ((tail + 2 * _TEE * pin, _TEE_WIDTH * pin), (tail + _TEE * pin, _ROD * pin))
    notched = _symmetric([complex(nose, width), complex(tail, width), *reversed(_side(*tee, end=tail))])
    body = replace(
        shoe, region=Region(notched), level_with="cylinder", lip=replace(shoe.lip, guide="cylinder")
    )
    crown = tail - travel - _WALL * pin
    rod = Region(_symmetric(_side(*tee, (crown, _BORE * pin), end=crown - _PISTON * pin)))
    plunger = Fitting(
        "plunger", shoe.name, (Prism(rod, 0.0, sizes.thickness),), Placement(), fits=("cylinder",)
    )
    return Plan((body,), fittings=(plunger,))


def _cylinder(sizes: Sizes, slot: tuple[float, float, float], travel: float, has_top_pin: bool) -> Plan:
    """Below the neck's slot are the gland, the bore and the steam port.

    A top pin lies under the piston link, and keeps that in front. A crosshead or a low B leaves it no room.
    """
    pin, play, (low, high, slot_width) = sizes.pin_diameter, sizes.play, slot
    top, cover = high + (_TOP if has_top_pin else _WALL) * pin, low - _WALL * pin
    floor = cover - travel - _PISTON * pin
    foot = floor - _FOOT * pin
    outside = _side((top, NECK * pin), (low, BARREL * pin), (foot, _PIPE * pin), end=foot - _STUB * pin)
    inside = _side(
        (high, slot_width),
        (low, _ROD * pin + play),
        (cover, _BORE * pin + play),
        (floor, _PORT * pin),
        end=foot - (_STUB - _WALL) * pin,
    )
    outline, bore = (placed(_symmetric(side), 0j, 1j) for side in (outside, inside))
    pins = [complex(side * _BOLT * pin, (floor + foot) / 2) for side in (-1, 1)]
    pins += [1j * (high + top) / 2] * has_top_pin
    return Plan((Body("cylinder", "frame", Region(outline, (bore,))),), bolts("cylinder", pins))


def _card(sizes: Sizes, middle: complex, width: float, height: float, arm: complex) -> Plan:
    """A board with a sheet of paper on it, and a pin on each side of that.

    One pin is in the direction `arm`, under the link that has the pencil, which keeps that link above it.
    """
    pin = sizes.pin_diameter
    is_level = abs(arm.real) > abs(arm.imag)
    reach = width / 2 + 1.2 * pin if is_level else 1j * (height / 2 + 1.2 * pin)
    half = complex(max(width / 2, reach.real + 0.7 * pin), max(height / 2, reach.imag + 0.7 * pin))
    board = placed(rounded_rectangle(2 * half.real + pin, 2 * half.imag + pin, pin), middle)
    sheet = Prism(Region(rounded_rectangle(width, height, 0.1 * pin)), 0.0, _PAPER)
    paper = Fitting("paper", "card", (sheet,), Placement.flat(middle, sizes.thickness), _PAPER_COLOR)
    body = Body("card", "frame", Region(board), level_with="cylinder")
    corners = (middle - half, middle + half)
    return Plan(
        (body,), bolts("card", [middle - reach, middle + reach]), footprint=corners, fittings=(paper,)
    )


def _extent(loop: Loop) -> tuple[float, float, float]:
    """Of a rounded rectangle on the X axis: its two ends and half its width."""
    corners = [edge.start for edge in loop]
    return min(c.real for c in corners), max(c.real for c in corners), max(c.imag for c in corners)


def _side(*steps: tuple[float, float], end: float) -> list[complex]:
    """The corners of a stepped shaft on the X axis. Each step is (x, radius), and runs down to the next."""
    stops = [*(x for x, _ in steps[1:]), end]
    return [complex(x, r) for (start, r), stop in zip(steps, stops, strict=True) for x in (start, stop)]


def _symmetric(side: Sequence[complex]) -> Loop:
    return polygon(mirrored(side))
