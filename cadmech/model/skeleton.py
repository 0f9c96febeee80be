"""Links and joints: a mechanism without its solids."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from cadmech.arrays import Array, Series
from cadmech.model.route import Lead

FRAME = "frame"


@dataclass(frozen=True)
class Pin:
    """A turning joint at the point `name`, shared by two or more links."""

    name: str
    links: tuple[str, ...]


@dataclass(frozen=True)
class Slide:
    """A sliding joint: `point` of `link` runs along a line fixed to the link `on`.

    `origin` (the foot of the perpendicular from (0, 0)) and the unit `direction` give that line in the
    coordinates of `on`. `turn` is the constant rotation of `link` against `on`.
    """

    name: str
    link: str
    on: str
    point: str
    origin: complex
    direction: complex
    turn: complex

    @property
    def links(self) -> tuple[str, ...]:
        return (self.link, self.on)


@dataclass(frozen=True)
class Contact:
    """A cam on its follower, or two gears in mesh. With `rolls`, the two do not slip.

    `where` takes positions of the drive, and gives a point on the common normal and the direction in which
    the first link pushes the second. `reverse` does so for teeth, whose other flanks take a pull. `engaged`
    tells at which positions the two touch, if they part on the way.
    """

    links: tuple[str, str]
    where: Callable[[Array], tuple[Series, Series]]
    rolls: bool = False
    engaged: Callable[[Array], Array] | None = None
    reverse: Callable[[Array], tuple[Series, Series]] | None = None

    def touches(self, at: Array) -> Array:
        return self.engaged(at) if self.engaged else np.ones(len(at), bool)


@dataclass(frozen=True)
class Skeleton:
    """`links` gives each link's points in its own coordinates, the frame first.

    The `fixed` links are bolted to the frame. `extent` is the mechanism's size, where its points do not
    show it. With a `lead`, the drive is no joint, and `driver` is a link that holds the led point.
    """

    links: Mapping[str, Mapping[str, complex]]
    slides: tuple[Slide, ...]
    driver: str
    contacts: tuple[Contact, ...] = ()
    fixed: tuple[str, ...] = ()
    extent: float = 0.0
    lead: Lead | None = None

    @cached_property
    def carriers(self) -> Mapping[str, tuple[str, ...]]:
        """The links that hold each point."""
        found: dict[str, tuple[str, ...]] = {}
        for link, points in self.links.items():
            for point in points:
                found[point] = (*found.get(point, ()), link)
        return found

    @cached_property
    def moving_points(self) -> Mapping[str, tuple[str, complex]]:
        """A link that holds each point which is not on the frame, and the point's place on it."""
        firsts = {point: links[0] for point, links in self.carriers.items() if FRAME not in links}
        return {point: (link, self.links[link][point]) for point, link in firsts.items()}

    @cached_property
    def pins(self) -> tuple[Pin, ...]:
        return tuple(Pin(point, links) for point, links in self.carriers.items() if len(links) > 1)

    @property
    def joints(self) -> tuple[Pin | Slide, ...]:
        return (*self.pins, *self.slides)

    @cached_property
    def drive_joint(self) -> Pin | Slide | None:
        """The joint between the driver and the frame."""
        if self.lead:
            return None
        return next((joint for joint in self.joints if {FRAME, self.driver} <= set(joint.links)), None)

    @property
    def turns(self) -> bool:
        """Whether the drive coordinate is an angle, not a distance."""
        return not (self.lead or isinstance(self.drive_joint, Slide))

    @property
    def drive_unit(self) -> str:
        return "°" if self.turns else " mm"

    @cached_property
    def size(self) -> float:
        """The greatest distance between two points of one link: the scale for tolerances and stock."""
        spans = [abs(a - b) for points in self.links.values() for a, b in combinations(points.values(), 2)]
        return max([*spans, self.extent]) or 100.0

    @property
    def kutzbach(self) -> int:
        """Mobility by counting links and joints. Too low where a link is redundant."""
        still = {FRAME, *self.fixed}
        pins = sum(len({FRAME if link in still else link for link in pin.links}) - 1 for pin in self.pins)
        contacts = sum(1 + contact.rolls for contact in self.contacts)
        return 3 * (len(self.links) - len(still)) - 2 * (pins + len(self.slides)) - contacts
