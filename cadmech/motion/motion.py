"""Position, velocity and acceleration in the user's units."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from cadmech.arrays import Array, Series, dot
from cadmech.model.skeleton import FRAME, Skeleton, Slide
from cadmech.model.track import Jet, Tracks
from cadmech.motion.travel import Travel

# Positions solved at a time, so that the intermediate arrays stay in the processor's cache.
_CHUNK = 4096


@dataclass(frozen=True)
class PointMotion:
    """(positions, 3) arrays in mm, mm/s and mm/s²."""

    position: Array
    velocity: Array
    acceleration: Array


@dataclass(frozen=True)
class SlideMotion:
    """A slider along its guide, relative to that guide: (positions,) arrays in mm, mm/s and mm/s²."""

    position: Array
    velocity: Array
    acceleration: Array


@dataclass(frozen=True)
class LinkMotion:
    """(positions,) arrays: `omega` in rad/s and `alpha` in rad/s²."""

    omega: Array
    alpha: Array
    _angle: Callable[[], Array] = field(repr=False)

    @cached_property
    def angle(self) -> Array:
        """Degrees from +X to the line from the link's first point to its second. It never jumps."""
        return self._angle()


@dataclass(frozen=True)
class Motion:
    """A mechanism at each of the positions `at`. The arrays are read-only."""

    at: Array
    points: Mapping[str, PointMotion]
    links: Mapping[str, LinkMotion]
    slides: Mapping[str, SlideMotion]


def solve_motion(whole: Travel, at: Array, speed: float, acceleration: float) -> Motion:
    """`whole` covers the mechanism's reach. The drive's rates are in radians or mm, and seconds."""
    skeleton, count = whole.skeleton, len(at)
    fixed = skeleton.links[FRAME]
    moving = [(name, links[0]) for name, links in skeleton.carriers.items() if name not in fixed]
    paths = np.zeros((len(moving), 3, count, 3))
    in_plane = paths[..., :2].view(complex)[..., 0]
    spins = np.empty((len(skeleton.links), 2, count))
    slips = np.empty((len(skeleton.slides), 3, count))

    def store(rows: Array, first: Series, second: Series) -> None:
        np.multiply(first, speed, out=rows[-2])
        np.multiply(second, speed * speed, out=rows[-1])
        if acceleration:
            rows[-1] += first * acceleration

    with np.errstate(invalid="ignore", over="ignore"):
        for start in range(0, count, _CHUNK):
            part = slice(start, start + _CHUNK)
            tracks = whole.kinematics.tracks(at[part])
            jets = [tracks[link].point(skeleton.links[link][name]) for name, link in moving]
            jets += [_slip(skeleton, slide, tracks) for slide in skeleton.slides]
            for rows, jet in zip([*in_plane[:, :, part], *slips[:, :, part]], jets, strict=True):
                rows[0] = jet.value
                store(rows, jet.first, jet.second)
            for rows, link in zip(spins[:, :, part], skeleton.links, strict=True):
                store(rows, tracks[link].rate, tracks[link].accel)

    still = np.zeros((len(fixed), 3, 1, 3))
    for rows, place in zip(still, fixed.values(), strict=True):
        rows[0, 0, :2] = place.real, place.imag
    for array in (paths, spins, slips):
        array.flags.writeable = False
    points = dict(zip(fixed, np.broadcast_to(still, (len(fixed), 3, count, 3)), strict=True))
    points.update(zip((name for name, _ in moving), paths, strict=True))

    def angle(link: str) -> Array:
        return whole.angle(link, at, whole.kinematics.tracks(at)[link].turn)

    return Motion(
        at,
        {name: PointMotion(rows[0], rows[1], rows[2]) for name, rows in points.items()},
        {
            link: LinkMotion(rows[0], rows[1], partial(angle, link))
            for link, rows in zip(skeleton.links, spins, strict=True)
        },
        {slide.name: SlideMotion(*rows) for slide, rows in zip(skeleton.slides, slips, strict=True)},
    )


def _slip(skeleton: Skeleton, slide: Slide, tracks: Tracks) -> Jet:
    guide, path = tracks[slide.on], tracks[slide.link].point(skeleton.links[slide.link][slide.point])
    local = guide.locate(path.value)
    carried, along = guide.under(local), guide.turn * slide.direction
    return Jet(
        dot(slide.direction, local),
        dot(along, path.first - carried.first),
        dot(along, path.second - carried.second),
    )
