"""Watt's indicator: two levers side by side, and the pencil on the end of the coupler that joins them."""

import math

from pydantic import Field

from cadmech.kit import Length, Mechanism, Slider
from cadmech_indicator.design import Indicator, center_through
from cadmech_indicator.instrument import instrument

_CROSSHEAD = 0.15  # Its height above A, over the lever's length.


class Watt(Indicator):
    lever: Length = Field(160, description="The piston's lever, from its pivot O to D.")
    coupler: Length = Field(45, description="From C to D. The pencil P is as far again beyond D.")


def watt(given: Watt) -> Mechanism:
    """D is halfway along CP, so P runs straight if C bows twice as far as D: QC is about half of OD."""
    given.require_upright("coupler", given.coupler)
    given.require_stroke(guide_ratio=2)
    places = []
    for rise in given.rises:
        d = complex(math.sqrt(given.lever**2 - rise**2), rise)
        bow = given.lever - d.real
        places.append(d + complex(-bow, math.sqrt(given.coupler**2 - bow**2)))
    c, d = places[1], complex(given.lever)
    b = d / given.magnification
    a = b - 1j * _CROSSHEAD * given.lever
    points = {"O": 0j, "Q": center_through(places), "A": a, "B": b, "C": c, "D": d, "P": 2 * d - c}
    links = {"frame": "OQ", "lever": "OBD", "coupler": "CDP", "guide_link": "QC"}
    return instrument(given, points, links, Slider(point="B", on="piston", link="block"))
