"""The outlines of a sliding joint: a shoe, and the slot it runs in."""

from dataclasses import dataclass

import numpy as np

from cadmech.arrays import dot
from cadmech.geometry.outline import Loop, Region, placed
from cadmech.geometry.shapes import Disc, hull, rounded_rectangle
from cadmech.layout.plan import Axle, Body, Lip, Names, Plan
from cadmech.layout.sizes import Sizes
from cadmech.model.skeleton import FRAME, Slide
from cadmech.motion.planar import PlanarTravel

# In pin diameters.
_SHOE_LENGTH, _SHOE_WIDTH, _CORNER = 3.8, 2.2, 0.3
_FLANGE_WIDTH, _GUIDE_WIDTH = 3.3, 4.0


@dataclass(frozen=True)
class Slot:
    """In the coordinates of the link that carries it."""

    middle: complex
    direction: complex
    length: float
    sizes: Sizes

    @classmethod
    def of(cls, slide: Slide, travel: PlanarTravel, sizes: Sizes) -> "Slot":
        path = travel.path(slide.link, travel.skeleton.links[slide.link][slide.point])
        origin, turn = (column[travel.link_index[slide.on]] for column in travel.sampled)
        along = dot(slide.direction, (path - origin) / turn)
        start = slide.origin + slide.direction * float(along.min())
        return cls.along(start, slide.direction, float(np.ptp(along)), sizes)

    @classmethod
    def along(cls, start: complex, direction: complex, stroke: float, sizes: Sizes) -> "Slot":
        """For a shoe that runs `stroke` from `start`."""
        length = 1.001 * stroke + _SHOE_LENGTH * sizes.pin_diameter + 2 * sizes.margin
        return cls(start + direction * stroke / 2, direction, length, sizes)

    @property
    def hole(self) -> Loop:
        pin = self.sizes.pin_diameter
        outline = rounded_rectangle(self.length, _SHOE_WIDTH * pin + self.sizes.fit, _CORNER * pin)
        return placed(outline, self.middle, self.direction)

    def ends(self, beyond: float = 0.0) -> list[Disc]:
        """The discs whose hull is the wall around the slot."""
        step = self.direction * (self.length / 2 + beyond)
        return [
            Disc(self.middle + sign * step, _GUIDE_WIDTH / 2 * self.sizes.pin_diameter) for sign in (-1, 1)
        ]

    @property
    def mounts(self) -> list[Disc]:
        """The ends of a guide that is a part of its own, held by a pin at each."""
        return self.ends(self.sizes.head_radius + 0.3 * self.sizes.pin_diameter)

    def room_at(self, point: complex) -> float:
        """How far `point` is from all that the shoe's flange sweeps."""
        offset = (point - self.middle) / self.direction
        along = abs(offset.real) - self.length / 2 + self.sizes.margin
        across = abs(offset.imag) - _FLANGE_WIDTH / 2 * self.sizes.pin_diameter
        return abs(complex(max(along, 0.0), max(across, 0.0)))

    def meets(self, other: "Slot") -> bool:
        """Whether the walls of the two slots would run into each other."""
        width = _GUIDE_WIDTH / 2 * self.sizes.pin_diameter
        count = int(other.length / width) + 1
        points = (other.middle + other.direction * other.length * (i / count - 0.5) for i in range(count + 1))
        return any(self.room_at(point) < 1.2 * width for point in points)


def shoe(name: str, link: str, point: complex, direction: complex, guide: str, sizes: Sizes) -> Body:
    """The block that runs in the slot, around `point` of the sliding link."""
    pin = sizes.pin_diameter

    def outline(length: float, width: float) -> Loop:
        return placed(rounded_rectangle(length * pin, width * pin, _CORNER * pin), point, direction)

    lip = Lip(guide, outline(_SHOE_LENGTH, _FLANGE_WIDTH), _FLANGE_WIDTH / 2 * pin)
    block = outline(_SHOE_LENGTH - _CORNER, _SHOE_WIDTH)
    return Body(name, link, Region(block), level_with=guide, lip=lip)


def mounted_guide(name: str, link: str, slot: Slot, names: Names) -> Plan:
    """A slotted bar that is pinned to `link` at both ends."""
    axles = []
    for number, (center, _) in enumerate(slot.mounts, 1):
        holes, ground = ({name: center}, center) if link == FRAME else ({name: center, link: center}, None)
        axles.append(Axle(names.new(f"{name}_{number}"), link, center, holes, ground))
    return Plan((Body(name, link, Region(hull(slot.mounts), (slot.hole,))),), tuple(axles))


def frame_guide(
    sizes: Sizes,
    body: Body,
    shoes: tuple[complex, complex],
    origin: complex,
    direction: complex,
    stroke: float,
) -> Plan:
    """`body`, on two shoes in a guide on the frame. They are at least five pin diameters apart.

    Its link's X axis points along `direction`, and its origin moves `stroke` that way from `origin`.
    """
    guide, (rear, front) = f"guide_{body.name}", shoes
    slot = Slot.along(origin + direction * rear, direction, stroke + abs(front - rear), sizes)
    plan = Plan((body,)) + mounted_guide(guide, FRAME, slot, Names())
    for number, point in enumerate(shoes, 1):
        block = shoe(f"shoe_{body.name}_{number}", body.link, point, 1, guide, sizes)
        plan += Plan((block,), (Axle(block.name, body.link, point, {body.name: point, block.name: point}),))
    return plan
