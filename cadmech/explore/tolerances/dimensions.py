"""The dimensions that a drawing of each link would give, and how each moves its points and guides."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from cadmech.arrays import cross
from cadmech.model.skeleton import FRAME, Skeleton

_SAME = 1e-6  # mm
_LEAST_CROSSING = math.sin(math.radians(20))  # Two distances that cross at less fix a point poorly.


@dataclass(frozen=True)
class Dimension:
    """For each mm that it is off, the points of `link` move by `shifts`, in the link's own axes.

    Or else the guide of the joint `slide` moves to its left; or, if it `tilts`, one end of its travel does
    against the other.
    """

    name: str
    link: str
    shifts: Mapping[str, complex] = field(default_factory=dict)
    slide: str = ""
    tilts: bool = False


def dimensions(skeleton: Skeleton, point: str) -> Iterator[Dimension]:
    """Those that place the joints and `point`. None of them follows from the others."""
    joints = [pin.name for pin in skeleton.pins] + ([skeleton.lead.point] if skeleton.lead else [])
    pivot = skeleton.drive_joint.name if skeleton.drive_joint else ""
    for link, places in skeleton.links.items():
        slide = next((slide for slide in skeleton.slides if slide.link == link), None)
        names = sorted((name for name in places if name in joints), key=lambda name: name != pivot)
        names = [*dict.fromkeys([*([slide.point] if slide else []), *names, *places.keys() & {point}])]
        points = {name: places[name] for name in names}
        guides = [guide for guide in skeleton.slides if guide.on == link]
        second = next((name for name in names if abs(points[name] - points[names[0]]) > _SAME), None)
        if slide:
            yield from _squared(link, points, slide.direction / slide.turn)
        elif second:
            yield from _triangulated(link, points, second)
        else:
            yield from _squared(link, points, 1 + 0j)
        for index, guide in enumerate(guides):
            yield Dimension(f"{guide.name}.offset", link, slide=guide.name)
            # With nothing else to give a link its direction, its first guide does.
            if index or slide or second or (link == FRAME and skeleton.lead):
                yield Dimension(f"{guide.name}.tilt", link, slide=guide.name, tilts=True)


def _squared(link: str, points: Mapping[str, complex], along: complex) -> Iterator[Dimension]:
    """Each point but the first, by its two coordinates."""
    for name in list(points)[1:]:
        yield Dimension(f"{link}.{name}.along", link, {name: along})
        yield Dimension(f"{link}.{name}.across", link, {name: 1j * along})


def _triangulated(link: str, points: Mapping[str, complex], second: str) -> Iterator[Dimension]:
    """`second` by its distance from the first point, and each other by its distances from those two."""
    first = next(iter(points))
    along = _unit(points[second] - points[first])
    stretched, others = {second: along}, list[Dimension]()
    for name, place in points.items():
        if name in (first, second):
            continue
        near, far = _unit(place - points[first]), _unit(place - points[second])
        if abs(sine := cross(near, far)) < _LEAST_CROSSING:
            others += _squared(link, {first: points[first], name: place}, along)
            continue
        # Each distance moves the point square to the other.
        by_near, by_far = -1j * far / sine, 1j * near / sine
        stretched[name] = by_far * (far.conjugate() * along).real
        others.append(Dimension(f"{first}-{name}", link, {name: by_near}))
        others.append(Dimension(f"{second}-{name}", link, {name: by_far}))
    yield Dimension(f"{first}-{second}", link, stretched)
    yield from others


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > _SAME else 0j
