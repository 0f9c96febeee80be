"""Links and joints in space: a mechanism without its solids."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from cadmech.model.placement import Vector, Z
from cadmech.model.skeleton import FRAME, Contact


@dataclass(frozen=True)
class Joint:
    """Two links that turn about one line, or slide along it. The line is given on the first of them.

    `diameter` is its pin's, if that is not the stock's.
    """

    name: str
    links: tuple[str, str]
    place: Vector = (0.0, 0.0, 0.0)
    axis: Vector = Z
    slides: bool = False
    diameter: float | None = None


@dataclass(frozen=True)
class SpatialSkeleton:
    """`size` is the scale for tolerances. Each joint is a point, and `marks` adds more as (link, place).

    A contact's `where` gives (positions, 3) arrays. If it rolls, it does so about its second link's Z axis.
    """

    joints: tuple[Joint, ...]
    driver: str
    size: float
    contacts: tuple[Contact, ...] = ()
    marks: Mapping[str, tuple[str, Vector]] = field(default_factory=dict)

    @cached_property
    def links(self) -> tuple[str, ...]:
        """The frame first."""
        return tuple(dict.fromkeys([FRAME, *(link for joint in self.joints for link in joint.links)]))

    @property
    def points(self) -> dict[str, tuple[str, Vector]]:
        return {joint.name: (joint.links[0], joint.place) for joint in self.joints} | dict(self.marks)

    @property
    def turns(self) -> bool:
        """Whether the drive coordinate is an angle, not a distance."""
        return not any(joint.slides and {FRAME, self.driver} == set(joint.links) for joint in self.joints)

    @property
    def drive_unit(self) -> str:
        return "°" if self.turns else " mm"

    @property
    def kutzbach(self) -> int:
        """Mobility by counting links and joints. Too low wherever axes meet or are parallel by design."""
        contacts = sum(1 + contact.rolls for contact in self.contacts)
        return 6 * (len(self.links) - 1) - 5 * len(self.joints) - contacts
