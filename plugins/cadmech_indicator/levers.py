"""The indicators whose pencil lever stands on a swing link: one pantograph and three approximations."""

import math
from typing import NamedTuple

from pydantic import Field

from cadmech.kit import Length, Mechanism, Number
from cadmech_indicator.design import MAGNIFICATION, PISTON_STROKE, Indicator, center_through
from cadmech_indicator.instrument import instrument

_ON_PISTON_LINK = 0.35  # Crosby's AE over AB. Nearer to B, the guide link would be too short to make.
_ON_LEVER = 0.4  # A grasshopper's CE over CP. Nearer to P, the pivot Q would be on the card.
_GRASSHOPPER_RATIO = (1 - _ON_LEVER) / _ON_LEVER


class Simplex(Indicator):
    swing_link: Length = Field(60, description="From the pivot O to the lever's end C.")


class Thomson(Simplex):
    magnification: Number = Field(4, ge=3, le=10, description=MAGNIFICATION)


class SixFold(Simplex):
    magnification: Number = Field(6, ge=3, le=10, description=MAGNIFICATION)
    piston_stroke: Length = Field(10, description=PISTON_STROKE)


class _Position(NamedTuple):
    """Of a true pantograph with O at the origin."""

    a: complex
    b: complex
    c: complex
    p: complex


def _pantograph(given: Simplex, guide_ratio: float = 0.0) -> list[_Position]:
    """At the bottom, middle and top of the stroke. In the middle, OC is upright and the lever level."""
    given.require_upright("swing_link", given.swing_link)
    given.require_stroke(guide_ratio)
    positions = []
    for rise in given.rises:
        p = complex(given.lever, given.swing_link + rise)
        along = (abs(p) ** 2 + given.swing_link**2 - given.lever**2) / (2 * abs(p))
        c = p / abs(p) * complex(along, math.sqrt(given.swing_link**2 - along**2))
        positions.append(_Position(p / given.magnification, c + (p - c) / given.magnification, c, p))
    return positions


def _grasshopper(positions: list[_Position]) -> tuple[list[complex], complex]:
    """The places of E on the lever, and the pivot Q that leads it through them."""
    places = [c + _ON_LEVER * (p - c) for _, _, c, p in positions]
    return places, center_through(places)


def simplex(given: Simplex) -> Mechanism:
    """ABCD is a parallelogram, so O, A and P stay in line."""
    a, b, c, p = _pantograph(given)[1]
    points = {"O": 0j, "A": a, "B": b, "C": c, "D": c / given.magnification, "P": p}
    links = {"frame": "O", "piston_link": "AB", "lever": "CBP", "swing_link": "ODC", "tie": "DA"}
    return instrument(given, points, links)


def crosby(given: SixFold) -> Mechanism:
    """The guide link QE keeps the piston link nearly parallel to OC, as the pantograph's tie would."""
    positions = _pantograph(given, _ON_PISTON_LINK * (given.magnification - 1))
    places = [a + _ON_PISTON_LINK * (b - a) for a, b, _, _ in positions]
    a, b, c, p = positions[1]
    points = {"O": 0j, "Q": center_through(places), "A": a, "B": b, "C": c, "E": places[1], "P": p}
    links = {"frame": "OQ", "piston_link": "AEB", "lever": "CBP", "swing_link": "OC", "guide_link": "QE"}
    return instrument(given, points, links)


def thomson(given: Thomson) -> Mechanism:
    """The grasshopper OCEQ guides the pencil, and the piston pushes the lever."""
    positions = _pantograph(given, _GRASSHOPPER_RATIO)
    (a, b, c, p), (places, q) = positions[1], _grasshopper(positions)
    points = {"O": 0j, "Q": q, "A": a, "B": b, "C": c, "E": places[1], "P": p}
    links = {"frame": "OQ", "piston_link": "AB", "lever": "CBEP", "swing_link": "OC", "guide_link": "QE"}
    return instrument(given, points, links)


def dobbie_mcinnes(given: SixFold) -> Mechanism:
    """The same grasshopper, pushed by its guide link at the point that rises as far as the piston."""
    positions = _pantograph(given, _GRASSHOPPER_RATIO)
    (_, _, c, p), ((low, e, high), q) = positions[1], _grasshopper(positions)
    b = q + (e - q) * given.piston_stroke / (high - low).imag
    points = {"O": 0j, "Q": q, "A": b - 1j * given.swing_link, "B": b, "C": c, "E": e, "P": p}
    links = {"frame": "OQ", "piston_link": "AB", "lever": "CEP", "swing_link": "OC", "guide_link": "QBE"}
    return instrument(given, points, links)
