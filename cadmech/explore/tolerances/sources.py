"""Each tolerance, as the amounts by which it lets the joints' equations be off."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from cadmech.arrays import Array, Series, dot
from cadmech.explore.tolerances.dimensions import Dimension, dimensions
from cadmech.model.skeleton import Pin, Slide
from cadmech.model.track import Jet, Track, Tracks
from cadmech.motion.constraints import Equations, all_equations, contact_jacobian
from cadmech.motion.dyads import Pivot
from cadmech.motion.planar import PlanarTravel


class Way(NamedTuple):
    """One way to be off: to and fro along a line, or if `planar` anywhere within a circle.

    It reaches `reach` times its tolerance. It has a column for each of those one or two freedoms.
    """

    name: str
    kind: Literal["length", "play"]
    reach: float = 1.0
    planar: bool = False


class System(NamedTuple):
    """With the drive held, the poses move by q for errors e, where `matrix` q + `errors` e = 0.

    The point moves by `by_pose` q + `by_error` e, as x + iy. Each has the positions as its first axis.
    """

    matrix: Array
    errors: Array
    by_pose: Array
    by_error: Array


@dataclass(frozen=True)
class Sources:
    travel: PlanarTravel
    point: str

    @cached_property
    def equations(self) -> Equations:
        return all_equations(self.travel.skeleton)

    @cached_property
    def ways(self) -> list[Way]:
        lengths = [Way(dimension.name, "length") for dimension in self._dimensions]
        pins = [Way(pin.name, "play", reach, planar=True) for pin, _, reach in self._holes]
        return [*lengths, *pins, *(Way(slide.name, "play", 0.5) for slide in self.travel.skeleton.slides)]

    @cached_property
    def _dimensions(self) -> list[Dimension]:
        return list(dimensions(self.travel.skeleton, self.point))

    @cached_property
    def _holes(self) -> list[tuple[Pin, str, float]]:
        """Each hole is up to half the play off its pin. Two on one pin bear in line, and so act as one."""
        skeleton, holes = self.travel.skeleton, []
        for pin in skeleton.pins:
            keyed = skeleton.driver if pin is skeleton.drive_joint else None
            loose = [link for link in pin.links if link != keyed]
            if len(pin.links) == 2:
                holes.append((pin, loose[0], len(loose) / 2))
            else:
                holes += [(pin, link, 0.5) for link in loose]
        return holes

    @cached_property
    def _strokes(self) -> dict[str, tuple[float, float]]:
        """The middle of each slide's travel along its guide, and the length of it."""
        travel, strokes = self.travel, {}
        tracks = travel.kinematics.tracks(travel.at(travel.samples))
        for slide in travel.skeleton.slides:
            place = tracks[slide.link].point(travel.skeleton.links[slide.link][slide.point]).value
            along = dot(slide.direction, tracks[slide.on].locate(place))
            length = float(np.ptp(along))
            strokes[slide.name] = (
                np.min(along) + length / 2,
                length if length > 1e-6 else travel.skeleton.size,
            )
        return strokes

    def system(self, at: Array) -> System:
        skeleton, count = self.travel.skeleton, len(at)
        tracks = self.travel.kinematics.tracks(at)
        joints = self.equations.jacobian(tracks, count)
        matrix = np.concatenate(
            [joints, self._drive(tracks, count), contact_jacobian(skeleton, tracks, at)], axis=1
        )
        columns = list(self._columns(tracks))
        # The drive's two rows follow the joints', and pair up as theirs do.
        paired = np.zeros((count, len(columns), len(self.equations.couplings) + 1), complex)
        by_error = np.zeros((count, len(columns)), complex)
        for index, (gaps, moved) in enumerate(columns):
            by_error[:, index] = moved
            for row, gap in gaps:
                paired[:, index, row] += gap
        errors = np.zeros((count, matrix.shape[1], len(columns)))
        errors[:, : joints.shape[1] + 2] = paired.view(float).transpose(0, 2, 1)
        return System(matrix, errors, self._gradient(tracks, count, self._carrier, self.point), by_error)

    def moved_jacobian(self, at: Array, move: Array) -> Array:
        """Of the joints alone, with the poses moved."""
        tracks, equations = dict(self.travel.kinematics.tracks(at)), self.equations
        for link, (x, y, turn) in zip(equations.links, move.T.reshape(-1, 3, len(at)), strict=True):
            origin = Jet(tracks[link].point(0j).value + x + 1j * y, 0j, 0j)
            tracks[link] = Track(
                tracks[link].turn * np.exp(1j * turn / equations.size), 0.0, 0.0, {0j: origin}
            )
        return equations.jacobian(tracks, len(at))

    @property
    def _carrier(self) -> str:
        """Links on one pin differ by its play. The point is the slider's, or else the first link's."""
        skeleton = self.travel.skeleton
        sliders = (slide.link for slide in skeleton.slides if slide.point == self.point)
        return next(sliders, skeleton.carriers[self.point][0])

    def _gradient(self, tracks: Tracks, count: int, link: str, point: str) -> Array:
        """Of a point's place, by the poses."""
        skeleton, links = self.travel.skeleton, self.equations.links
        gradient = np.zeros((count, len(links), 3), complex)
        if link in links:
            gradient[:, links.index(link), :2] = 1, 1j
            gradient[:, links.index(link), 2] = (
                1j * tracks[link].turn * skeleton.links[link][point] / skeleton.size
            )
        return gradient.reshape(count, -1)

    def _drive(self, tracks: Tracks, count: int) -> Array:
        """Two rows that hold the drive still. Only a led point needs the second."""
        skeleton = self.travel.skeleton
        joint, rows = skeleton.drive_joint, np.zeros((count, 2, 3 * len(self.equations.links)))
        if skeleton.lead:
            gradient = self._gradient(tracks, count, skeleton.driver, skeleton.lead.point)
            rows[:, 0], rows[:, 1] = gradient.real, gradient.imag
        elif isinstance(joint, Slide):
            rows[:, 0] = dot(joint.direction, self._gradient(tracks, count, joint.link, joint.point))
        else:
            rows[:, 0, 3 * self.equations.links.index(skeleton.driver) + 2] = 1
        return rows

    def _columns(self, tracks: Tracks) -> Iterator[tuple[list[tuple[int, Series]], Series]]:
        """For each freedom of each of `ways`: the gaps that it opens in the joints, and the point's move."""
        slides = {slide.name: slide for slide in self.travel.skeleton.slides}
        for one in self._dimensions:
            if one.slide:
                yield [self._guide_gap(tracks, slides[one.slide], one.tilts)], 0j
                continue
            shifts = {name: shift * tracks[one.link].turn for name, shift in one.shifts.items()}
            gaps = [gap for name, shift in shifts.items() for gap in self._pin_gaps(one.link, name, shift)]
            lead = self.travel.skeleton.lead
            if lead and one.link == self.travel.skeleton.driver:
                gaps.append((len(self.equations.couplings), shifts.get(lead.point, 0j)))
            yield gaps, shifts.get(self.point, 0j) if one.link == self._carrier else 0j
        for pin, link, _ in self._holes:
            yield from ((list(self._pin_gaps(link, pin.name, shift)), 0j) for shift in (1, 1j))
        yield from (([self._guide_gap(tracks, slide, False)], 0j) for slide in slides.values())

    def _pin_gaps(self, link: str, point: str, shift: Series) -> Iterator[tuple[int, Series]]:
        links = self.travel.skeleton.links
        for row, joint in enumerate(self.equations.couplings):
            pair = (joint.link, joint.holder)
            if isinstance(joint, Pivot) and link in pair and all(point in links[one] for one in pair):
                yield row, shift if link == joint.link else -shift

    def _guide_gap(self, tracks: Tracks, slide: Slide, tilts: bool) -> tuple[int, Series]:
        skeleton = self.travel.skeleton
        # A rail's residual is how far its link's origin is off the line, and i·size times its twist.
        rails = [(row, one) for row, one in enumerate(self.equations.couplings) if not isinstance(one, Pivot)]
        row, rail = rails[skeleton.slides.index(slide)]
        if not tilts:
            return row, -1 + 0j
        middle, length = self._strokes[slide.name]
        along = dot(slide.direction, tracks[slide.on].locate(tracks[rail.link].point(0j).value))
        return row, -(along - middle + 1j * skeleton.size) / length
