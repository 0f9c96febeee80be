"""A flat part as what can be cut from sheet: its plate, and each hub, boss, flange or set of feet."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from cadmech.export.parts.measures import box_of, is_pin
from cadmech.geometry.moments import area_moments
from cadmech.geometry.outline import Region
from cadmech.model.parts import Part


class Sheet(NamedTuple):
    """All of a part that lies between the same two heights."""

    bottom: float
    top: float
    regions: tuple[Region, ...]

    @property
    def volume(self) -> float:
        return (self.top - self.bottom) * sum(area_moments(region)[2, 2] for region in self.regions)


def sheets_of(part: Part) -> list[Sheet]:
    """The plate, which has the part's first prism, and then the others from the bottom up.

    A pin has none, nor has what is mostly thicker than it is wide, or was not made from outlines.
    """
    levels = defaultdict(list)
    for prism in part.prisms:
        levels[prism.bottom, prism.top].append(prism.region)
    if not levels or is_pin(part):
        return []
    plate, *others = (Sheet(*level, tuple(regions)) for level, regions in levels.items())
    bulk = max(plate, *others, key=lambda sheet: sheet.volume) if others else plate
    if bulk.top - bulk.bottom > np.ptp(box_of(part), axis=0)[:2].min():
        return []
    return [plate, *sorted(others, key=lambda sheet: (sheet.bottom, sheet.top))]
