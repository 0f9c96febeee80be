"""The velocity and acceleration polygons of a planar mechanism at one position."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from cadmech.arrays import Series, dot
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.track import Jet
from cadmech.motion.planar import PlanarTravel

Kind = Literal["relative", "centripetal", "tangential", "sliding", "Coriolis"]


class Spot(NamedTuple):
    """A point of one link: complex numbers in mm, mm/s and mm/s²."""

    position: complex
    velocity: complex
    acceleration: complex


class Side(NamedTuple):
    """From one image to another, or one component of that."""

    start: complex
    end: complex
    kind: Kind
    link: str


@dataclass(frozen=True)
class Polygons:
    """`spots` holds the named points, and `holds` names those of each link.

    S' is the point of a moving guide under a slider's S. K1 and K1' are two links' points at a contact.
    """

    spots: dict[str, Spot]
    holds: dict[str, list[str]]
    velocity: list[Side]
    acceleration: list[Side]


def polygons_at(travel: PlanarTravel, at: float, rates: tuple[float, float]) -> Polygons:
    """`rates` are the drive's speed and acceleration."""
    skeleton, place = travel.skeleton, np.array([at])
    with np.errstate(invalid="ignore", over="ignore"):
        tracks = travel.kinematics.tracks(place)
        spots = {
            name: _in_time(tracks[links[0]].point(skeleton.links[links[0]][name]), *rates)
            for name, links in skeleton.carriers.items()
        }
        found = Polygons(spots, {link: list(points) for link, points in skeleton.links.items()}, [], [])

        def under(name: str, link: str, position: complex) -> Spot:
            while name in spots:
                name += "'"
            spots[name] = _in_time(tracks[link].under(tracks[link].locate(position)), *rates)
            found.holds[link].append(name)
            return spots[name]

        for slide in skeleton.slides:
            own = spots[slide.point]
            guide = (
                Spot(own.position, 0j, 0j)
                if slide.on == FRAME
                else under(slide.point, slide.on, own.position)
            )
            slip = own.velocity - guide.velocity
            corner = guide.acceleration + 2j * _one(tracks[slide.on].rate) * rates[0] * slip
            found.velocity.append(Side(guide.velocity, own.velocity, "sliding", slide.link))
            found.acceleration.append(Side(guide.acceleration, corner, "Coriolis", slide.link))
            found.acceleration.append(Side(corner, own.acceleration, "sliding", slide.link))
        for number, (links, position) in enumerate(_contacts(skeleton, place), 1):
            first, second = (under(f"K{number}", link, position) for link in links)
            found.velocity.append(Side(first.velocity, second.velocity, "sliding", links[1]))
        _add_links(found)
    return found


def _contacts(skeleton: Skeleton, place: np.ndarray) -> Iterator[tuple[tuple[str, str], complex]]:
    for contact in skeleton.contacts:
        if contact.touches(place)[0]:
            yield contact.links, _one(contact.where(place)[0])


def _add_links(found: Polygons) -> None:
    """Each link's image, and the components of its second point's acceleration about its first."""
    for link, names in found.holds.items():
        pairs = combinations((found.spots[name] for name in names), 2) if link != FRAME else ()
        for number, (a, b) in enumerate(pairs):
            found.velocity.append(Side(a.velocity, b.velocity, "relative", link))
            found.acceleration.append(Side(a.acceleration, b.acceleration, "relative", link))
            if not number and (arm := b.position - a.position):
                corner = a.acceleration + arm * dot(arm, b.acceleration - a.acceleration) / abs(arm) ** 2
                found.acceleration.append(Side(a.acceleration, corner, "centripetal", link))
                found.acceleration.append(Side(corner, b.acceleration, "tangential", link))


def _in_time(path: Jet, speed: float, acceleration: float) -> Spot:
    position, first, second = map(_one, path)
    return Spot(position, first * speed, second * speed**2 + first * acceleration)


def _one(series: Series) -> complex:
    return complex(np.ravel(series)[0])
