"""Position, velocity and acceleration in the user's units."""

import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, dot
from cadmech.model.skeleton import FRAME, Skeleton, Slide
from cadmech.model.track import Jet, Track, Tracks
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.spatial import SpatialTravel, slip
from cadmech.motion.travel import Travel

# Positions solved at a time, so that the intermediate arrays stay in the processor's cache.
_CHUNK = 4096


class PointMotion(NamedTuple):
    """(positions, 3) arrays in mm, mm/s and mm/s²."""

    position: Array
    velocity: Array
    acceleration: Array


class SlideMotion(NamedTuple):
    """A slider along its guide, relative to that guide: (positions,) arrays in mm, mm/s and mm/s²."""

    position: Array
    velocity: Array
    acceleration: Array


class LinkMotion(NamedTuple):
    """(positions,) arrays in degrees, rad/s and rad/s².

    `angle` is from +X to the line from the link's first point to its second. It never jumps. In space it
    is the link's turn about its own axis.
    """

    angle: Array
    omega: Array
    alpha: Array


class Motion(ABC):
    """A mechanism at each of the positions `at`. The arrays are read-only.

    `speed` and `acceleration` are the drive's, in radians or mm, and seconds.
    """

    at: Array
    speed: float
    acceleration: float
    points: Mapping[str, PointMotion]

    @property
    @abstractmethod
    def links(self) -> Mapping[str, LinkMotion]: ...

    @property
    @abstractmethod
    def slides(self) -> Mapping[str, SlideMotion]: ...


class SpatialMotion(Motion):
    def __init__(self, whole: SpatialTravel, at: Array, speed: float, acceleration: float) -> None:
        self.at, self.speed, self.acceleration = at, speed, acceleration
        self._skeleton, self._poses = whole.skeleton, whole.kinematics.tracks(at)
        self.points = {
            name: PointMotion(*self._in_time(self._poses[link].point(place), 3))
            for name, (link, place) in whole.skeleton.points.items()
        }

    @cached_property
    def links(self) -> Mapping[str, LinkMotion]:
        angles = {link: self._poses[link].angle for link in self._skeleton.links}
        return {
            link: LinkMotion(*self._in_time(angle._replace(value=np.degrees(angle.value))))
            for link, angle in angles.items()
        }

    @cached_property
    def slides(self) -> Mapping[str, SlideMotion]:
        sliding = (joint for joint in self._skeleton.joints if joint.slides)
        return {joint.name: SlideMotion(*self._in_time(slip(joint, self._poses))) for joint in sliding}

    def _in_time(self, jet: Jet, *shape: int) -> list[Array]:
        rows = (jet.value, jet.first * self.speed, jet.second * self.speed**2 + jet.first * self.acceleration)
        return [np.broadcast_to(row, (len(self.at), *shape)) for row in rows]


class PlanarMotion(Motion):
    def __init__(self, whole: PlanarTravel, at: Array, speed: float, acceleration: float) -> None:
        """`whole` covers the mechanism's reach."""
        self.at = at
        self._whole, self.speed, self.acceleration = whole, speed, acceleration
        self._tracks = whole.kinematics.tracks(at) if len(at) <= _CHUNK else None
        self.points = self._points()

    @cached_property
    def links(self) -> Mapping[str, LinkMotion]:
        links = self._whole.skeleton.links
        table = np.empty((len(links), 3, len(self.at)))
        self._fill(table, lambda at, tracks: [self._spin(link, at, tracks[link]) for link in links])
        return {link: LinkMotion(*rows) for link, rows in zip(links, table, strict=True)}

    @cached_property
    def slides(self) -> Mapping[str, SlideMotion]:
        skeleton = self._whole.skeleton
        table = np.empty((len(skeleton.slides), 3, len(self.at)))
        self._fill(table, lambda _, tracks: [_slip(skeleton, slide, tracks) for slide in skeleton.slides])
        return {slide.name: SlideMotion(*rows) for slide, rows in zip(skeleton.slides, table, strict=True)}

    def _all_tracks(self) -> Tracks:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return self._tracks or self._whole.kinematics.tracks(self.at)

    def _points(self) -> dict[str, PointMotion]:
        skeleton, count = self._whole.skeleton, len(self.at)
        fixed = skeleton.links[FRAME]
        moving = skeleton.moving_points
        paths = np.zeros((len(moving), 3, count, 3))
        self._fill(paths, lambda _, tracks: [tracks[link].point(place) for link, place in moving.values()])
        rest = _repeated(0j, count)
        points = {name: PointMotion(_repeated(place, count), rest, rest) for name, place in fixed.items()}
        return points | {
            name: PointMotion(paths[i, 0], paths[i, 1], paths[i, 2]) for i, name in enumerate(moving)
        }

    def _spin(self, link: str, at: Array, track: Track) -> Jet:
        return Jet(self._whole.angle(link, at, track.turn), track.rate, track.accel)

    def _fill(self, table: Array, jets: Callable[[Array, Tracks], list[Jet]]) -> None:
        """Writes each jet into its three rows of `table`, with its derivatives by time.

        A table with a fourth axis takes the points of the plane as the x and y along it.
        """
        speed, acceleration = self.speed, self.acceleration
        cells = (
            np.ndarray(table.shape[:3], complex, table, strides=table.strides[:3])
            if table.ndim > 3
            else table
        )
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for start in range(0, len(self.at), _CHUNK):
                part = slice(start, start + _CHUNK)
                at, rows = self.at[part], cells[..., part]
                for index, jet in enumerate(jets(at, self._tracks or self._whole.kinematics.tracks(at))):
                    rows[index, 0], rows[index, 1], rows[index, 2] = jet
                first, second = table[:, 1, part], table[:, 2, part]
                second *= speed * speed
                if acceleration:
                    second += first * acceleration
                first *= speed
        table.flags.writeable = False


def motion_of(whole: Travel, at: Array, speed: float, acceleration: float) -> Motion:
    if type(whole) is PlanarTravel:
        return PlanarMotion(whole, at, speed, acceleration)
    assert isinstance(whole, SpatialTravel)
    return SpatialMotion(whole, at, speed, acceleration)


def _repeated(place: complex, count: int) -> Array:
    """(count, 3) rows that are all one in memory."""
    return np.ndarray((count, 3), float, struct.pack("3d", place.real, place.imag, 0), strides=(0, 8))


def _slip(skeleton: Skeleton, slide: Slide, tracks: Tracks) -> Jet:
    guide, path = tracks[slide.on], tracks[slide.link].point(skeleton.links[slide.link][slide.point])
    local = guide.locate(path.value)
    carried, along = guide.under(local), guide.turn * slide.direction
    return Jet(
        dot(slide.direction, local),
        dot(along, path.first - carried.first),
        dot(along, path.second - carried.second),
    )
