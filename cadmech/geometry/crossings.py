"""Where the lines and arcs of one loop cross each other."""

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from cadmech.arrays import cross, dot
from cadmech.geometry.edges import Arc, Line

_BEYOND = 1e-9  # Of an edge: how far past its ends still counts.


def crossings(loop: Sequence[Line | Arc]) -> Iterator[tuple[int, float]]:
    """Each as an edge's index and a fraction of it, once for both edges. Neighbors do not count."""
    middles = np.array([point_at(edge, 0.5) for edge in loop])
    reach = np.array([length(edge) for edge in loop]) / 2 + 1e-6
    boxes = shapely.box(
        middles.real - reach, middles.imag - reach, middles.real + reach, middles.imag + reach
    )
    for i, j in shapely.STRtree(boxes).query(boxes).T.tolist():
        if 1 < j - i < len(loop) - 1:
            for point in _meetings(loop[i], loop[j]):
                fractions = _fraction(loop[i], point), _fraction(loop[j], point)
                if all(-_BEYOND <= fraction <= 1 + _BEYOND for fraction in fractions):
                    yield from zip((i, j), fractions, strict=True)


def length(edge: Line | Arc) -> float:
    return abs(edge.end - edge.start) if isinstance(edge, Line) else edge.radius * abs(edge.sweep)


def point_at(edge: Line | Arc, fraction: float) -> complex:
    return edge.start + fraction * (edge.end - edge.start) if isinstance(edge, Line) else edge.point(fraction)


def piece_of(edge: Line | Arc, start: float, stop: float) -> Line | Arc:
    """Between two fractions. It runs backward if they do."""
    if isinstance(edge, Line):
        return Line(point_at(edge, start), point_at(edge, stop))
    return Arc(edge.center, edge.radius, edge.angle + start * edge.sweep, (stop - start) * edge.sweep)


def _fraction(edge: Line | Arc, point: complex) -> float:
    if isinstance(edge, Line):
        return ((point - edge.start) / (edge.end - edge.start)).real
    return 0.5 + cmath.phase((point - edge.center) / (edge.point(0.5) - edge.center)) / edge.sweep


def _meetings(a: Line | Arc, b: Line | Arc) -> list[complex]:
    """Of the whole lines and circles."""
    if isinstance(a, Line):
        along = (a.end - a.start) / length(a)
        if isinstance(b, Line):
            slant = cross(along, b.end - b.start)
            return [a.start + along * cross(b.start - a.start, b.end - b.start) / slant] if slant else []
        return _on_circle(a.start + along * dot(along, b.center - a.start), along, b)
    if isinstance(b, Line):
        return _meetings(b, a)
    small, large = sorted((a, b), key=lambda arc: arc.radius)  # The small one is known more exactly.
    if (apart := abs(step := large.center - small.center)) < 1e-9:
        return []
    foot = ((apart - large.radius) * (apart + large.radius) + small.radius**2) / (2 * apart)
    return _on_circle(small.center + foot * step / apart, 1j * step / apart, small)


def _on_circle(foot: complex, along: complex, arc: Arc) -> list[complex]:
    """Of the line whose nearest point to the center is `foot`."""
    square = arc.radius**2 - abs(foot - arc.center) ** 2
    return [foot + sign * math.sqrt(square) * along for sign in (-1, 1)] if square > 0 else []
