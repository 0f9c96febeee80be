"""Exact distances between lines and arcs, many at a time."""

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, Series, cross, dot
from cadmech.geometry.edges import Arc, Line

_TINY = 1e-300


class Edges(NamedTuple):
    """A column for each property. A line has radius 0, and its midpoint as `center`.

    An arc takes in the directions from its center whose cosine against `middle` is at least `cosine`.
    """

    start: Array
    end: Array
    center: Array
    middle: Array
    radius: Array
    cosine: Array
    sweep: Array

    @classmethod
    def of(cls, edges: Iterable[Line | Arc]) -> "Edges":
        table = np.array([_row(edge) for edge in edges], complex).reshape(-1, 7).T
        return cls(*np.ascontiguousarray(table[:4]), *np.ascontiguousarray(table[4:].real))

    def take(self, index: Series) -> "Edges":
        return Edges(*(column[index] for column in self))

    def placed(self, origin: Series, turn: Series) -> "Edges":
        start, end, center = (origin + turn * point for point in self[:3])
        return Edges(start, end, center, turn * self.middle, *self[4:])

    @property
    def is_circle(self) -> Array:
        return self.cosine < -1

    def discs(self) -> tuple[Array, Array]:
        """The center and radius of the smallest disc around each edge."""
        is_major = (self.radius > 0) & (self.cosine < 0)
        return (
            np.where(is_major, self.center, (self.start + self.end) / 2),
            np.where(is_major, self.radius, abs(self.end - self.start) / 2),
        )

    def farthest_along(self, direction: Series) -> Array:
        """The most that any point of each edge has of the unit `direction`."""
        ends = np.maximum(dot(direction, self.start), dot(direction, self.end))
        return np.where(_spans(self, direction, 1.0), dot(direction, self.center) + self.radius, ends)

    def farthest_from(self, point: Series) -> Array:
        away = self.center - point
        ends = np.maximum(abs(self.start - point), abs(self.end - point))
        return np.where(_spans(self, away, abs(away)), np.maximum(abs(away) + self.radius, ends), ends)

    def nearest_to(self, point: Series) -> Array:
        return np.where(self.radius > 0, _to_arc(point, self), _to_line(point, self))

    def winding(self, point: Series) -> Array:
        """The angle that each edge turns through, seen from `point`."""
        angle = np.angle((self.end - point) * (self.start - point).conjugate())
        sign = np.sign(self.sweep)
        from_inside = np.where(self.is_circle, math.tau, (sign * angle) % math.tau) * sign
        return np.where(abs(point - self.center) < self.radius, from_inside, angle)


def _row(edge: Line | Arc) -> tuple[complex, ...]:
    if isinstance(edge, Line):
        return edge.start, edge.end, (edge.start + edge.end) / 2, 1, 0, 2, 0
    middle = cmath.rect(1, edge.angle + edge.sweep / 2)
    cosine = -2 if edge.is_circle else math.cos(edge.sweep / 2)
    return edge.start, edge.end, edge.center, middle, edge.radius, cosine, edge.sweep


def distances(table: Edges, moving: Array, fixed: Array, origin: Array, turn: Array) -> Array:
    """From the edges `moving`, at each of a row of poses, to the edges `fixed`. Zero where they cross."""
    result = np.empty(origin.shape)
    kinds = 2 * (table.radius[moving] > 0) + (table.radius[fixed] > 0)
    kinds[table.is_circle[moving] & table.is_circle[fixed]] = 4
    for kind, measure in enumerate((_line_line, _line_arc, _arc_line, _arc_arc, _circle_circle)):
        if len(rows := np.flatnonzero(kinds == kind)):
            placed = table.take(moving[rows, None]).placed(origin[rows], turn[rows])
            result[rows] = measure(placed, table.take(fixed[rows, None]))
    return result


def to_segment(point: Series, start: Series, end: Series) -> Array:
    step, offset = end - start, point - start
    return abs(offset - step * np.clip(dot(step, offset) / (dot(step, step) + _TINY), 0, 1))


def _to_line(point: Series, line: Edges) -> Array:
    return to_segment(point, line.start, line.end)


def _spans(arc: Edges, offset: Series, length: Series) -> Array:
    return dot(arc.middle, offset) >= arc.cosine * length


def _to_arc(point: Series, arc: Edges) -> Array:
    offset = point - arc.center
    length = abs(offset)
    ends = np.minimum(abs(point - arc.start), abs(point - arc.end))
    return np.where(_spans(arc, offset, length), abs(length - arc.radius), ends)


def _least(*candidates: Array) -> Array:
    return np.minimum.reduce(np.broadcast_arrays(*candidates))


def _line_line(a: Edges, b: Edges) -> Array:
    def straddles(line: Edges, other: Edges) -> Array:
        step = line.end - line.start
        start, end = cross(step, other.start - line.start), cross(step, other.end - line.start)
        # Rounding gives two parts of one straight line any signs.
        return (start * end < 0) & (abs(start - end) > 1e-11 * abs(step))

    ends = _least(_to_line(a.start, b), _to_line(a.end, b), _to_line(b.start, a), _to_line(b.end, a))
    return np.where(straddles(a, b) & straddles(b, a), 0.0, ends)


def _line_arc(line: Edges, arc: Edges) -> Array:
    """The nearest points are ends, or lie on the line's normal through the center, or are crossings."""
    ends = _least(
        _to_arc(line.start, arc), _to_arc(line.end, arc), _to_line(arc.start, line), _to_line(arc.end, line)
    )
    length = abs(line.end - line.start)
    along = (line.end - line.start) / (length + _TINY)
    center = (arc.center - line.start) * along.conjugate()
    middle, cosine = arc.middle * along.conjugate(), arc.cosine
    beside = (center.real >= 0) & (center.real <= length)
    square = arc.radius**2 - center.imag**2
    half_chord = np.sqrt(np.maximum(square, 0))
    for sign in (-1, 1):
        facing = beside & (sign * middle.imag >= cosine)
        ends = np.where(facing, np.minimum(ends, abs(center.imag + sign * arc.radius)), ends)
        x = center.real + sign * half_chord
        on_arc = middle.real * sign * half_chord - middle.imag * center.imag >= cosine * arc.radius
        ends[(square >= 0) & (x >= 0) & (x <= length) & on_arc] = 0.0
    return ends


def _arc_line(arc: Edges, line: Edges) -> Array:
    return _line_arc(line, arc)


def _arc_arc(a: Edges, b: Edges) -> Array:
    """The nearest points are ends, or lie on the line of centers, or are crossings."""
    ends = _least(_to_arc(a.start, b), _to_arc(a.end, b), _to_arc(b.start, a), _to_arc(b.end, a))
    apart = abs(b.center - a.center)
    is_offset = apart > 1e-12
    apart = np.where(is_offset, apart, 1.0)
    back = (b.center - a.center).conjugate() / apart
    middle_a, middle_b = a.middle * back, b.middle * back
    for sign_a, sign_b in ((1, -1), (1, 1), (-1, -1)):
        facing = is_offset & (sign_a * middle_a.real >= a.cosine) & (sign_b * middle_b.real >= b.cosine)
        ends = np.where(facing, np.minimum(ends, abs(apart + sign_b * b.radius - sign_a * a.radius)), ends)
    x = (apart**2 + a.radius**2 - b.radius**2) / (2 * apart)
    square = a.radius**2 - x**2
    y = np.sqrt(np.maximum(square, 0))
    for sign in (-1, 1):
        on_a = middle_a.real * x + middle_a.imag * sign * y >= a.cosine * a.radius
        on_b = middle_b.real * (x - apart) + middle_b.imag * sign * y >= b.cosine * b.radius
        ends[is_offset & (square >= 0) & on_a & on_b] = 0.0
    return ends


def _circle_circle(a: Edges, b: Edges) -> Array:
    apart = abs(b.center - a.center)
    return np.maximum(np.maximum(apart - a.radius - b.radius, abs(a.radius - b.radius) - apart), 0.0)
