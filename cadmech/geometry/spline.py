"""Smooth curves: cubic splines through a formula, and the arcs that stand in for them in the check."""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from cadmech.arrays import Array, cross
from cadmech.errors import InputError
from cadmech.geometry.edges import Arc, Line

SPLINE_ERROR = 0.0003  # mm: the most that a spline strays from its formula.
ARC_ERROR = 0.0003  # mm: the most that its arcs stray from a spline.
_MOST_SPANS = 4000
_PROBES = np.linspace(0, 1, 17)


@dataclass(frozen=True)
class Spline:
    """The curvature-continuous cubic through `points`, one unit of parameter apart, with their `slopes`.

    It is turned by `turn` and then moved to `origin`, so that copies share their arcs.
    """

    points: tuple[complex, ...]
    slopes: tuple[complex, ...]
    origin: complex = 0j
    turn: complex = 1 + 0j

    @property
    def start(self) -> complex:
        return self.origin + self.turn * self.points[0]

    @property
    def end(self) -> complex:
        return self.origin + self.turn * self.points[-1]

    @property
    def poles(self) -> list[complex]:
        """Of the same curve as a B-spline with a simple knot at each point."""
        p, m = self.points, self.slopes
        inner = [2 * p[i] + (2 * m[i] + m[i + 1]) / 3 - p[i + 1] for i in range(1, len(p) - 1)]
        local = [p[0], p[0] + m[0] / 3, *inner, p[-1] - m[-1] / 3, p[-1]]
        return [self.origin + self.turn * pole for pole in local]

    def placed(self, origin: complex, turn: complex) -> "Spline":
        return replace(self, origin=origin + turn * self.origin, turn=turn * self.turn)

    def arcs(self) -> list[Line | Arc]:
        """A chain within `ARC_ERROR` of the curve."""
        return [edge.placed(self.origin, self.turn) for edge in _arcs(self.points, self.slopes)]

    def polyline(self, chord_error: float) -> list[complex]:
        return [corner for edge in self.arcs() for corner in edge.polyline(chord_error)]


def fit_spline(curve: Callable[[Array], Array], start: float, stop: float) -> Spline:
    """The spline within 0.0003 mm of `curve`, which gives points for a row of parameters and is smooth."""
    nudges = 1e-6 * (stop - start) * np.arange(3)
    first, last = curve(np.concatenate([start + nudges, stop - nudges])).reshape(2, 3) @ [-1.5e6, 2e6, -0.5e6]
    spans = 1
    while spans <= _MOST_SPANS:
        exact = curve(np.linspace(start, stop, 8 * spans + 1))
        points = exact[::8].tolist()
        slopes = _slopes(points, complex(first) / spans, -complex(last) / spans)
        miss = _evaluate(np.array(points), np.array(slopes), np.linspace(0, spans, 8 * spans + 1)) - exact
        # A miss along the curve changes only its parameter, as long as it is small.
        along = np.exp(1j * np.angle(np.gradient(exact)))
        error = max(abs(cross(along, miss)).max(), abs(miss).max() / 30)
        if error <= 0.9 * SPLINE_ERROR:
            return Spline(tuple(points), tuple(slopes))
        spans = math.ceil(spans * min(max((error / SPLINE_ERROR) ** 0.25, 1.2), 4))
    raise InputError(
        f"a profile is too rough to follow with {_MOST_SPANS} points; smooth it, or make it smaller"
    )


def _evaluate(points: Array, slopes: Array, at: Array) -> Array:
    span = np.minimum(at.astype(int), len(points) - 2)
    t, step = at - span, points[span + 1] - points[span]
    return (
        points[span]
        + t * step
        + t * (1 - t) * ((1 - t) * (slopes[span] - step) - t * (slopes[span + 1] - step))
    )


def _slopes(points: list[complex], first: complex, last: complex) -> list[complex]:
    """Solves m[i-1] + 4·m[i] + m[i+1] = 3·(p[i+1] - p[i-1]), which makes the curvature continuous."""
    factors, slopes = [0.0], [first]
    for before, after in zip(points, points[2:], strict=False):
        factors.append(1 / (4 - factors[-1]))
        slopes.append((3 * (after - before) - slopes[-1]) * factors[-1])
    slopes.append(last)
    for index in range(len(points) - 2, 0, -1):
        slopes[index] -= factors[index] * slopes[index + 1]
    return slopes


@lru_cache(maxsize=256)
def _arcs(points: tuple[complex, ...], slopes: tuple[complex, ...]) -> tuple[Line | Arc, ...]:
    table = np.array(points), np.array(slopes)

    def cover(low: float, high: float) -> Iterator[Line | Arc]:
        probes = _PROBES if high - low < 2 else np.linspace(0, 1, 8 * math.ceil(high - low) + 1)
        edge, error = _through(_evaluate(*table, low + (high - low) * probes))
        if error <= 0.9 * ARC_ERROR:  # The rest is for what lies between the probes.
            yield edge
            return
        count = min(max(math.ceil((error / ARC_ERROR) ** (1 / 3)), 2), 16)
        for index in range(count):
            yield from cover(low + (high - low) * index / count, low + (high - low) * (index + 1) / count)

    return tuple(cover(0, len(points) - 1))


def _through(samples: Array) -> tuple[Line | Arc, float]:
    """The line or arc through the first, middle and last of `samples`, and how far the others are off it."""
    start, middle, end = (complex(samples[index]) for index in (0, len(samples) // 2, -1))
    chord = end - start
    if abs(chord) < 1e-9:
        return Line(start, end), float(abs(samples - start).max())
    off_line = float(abs(cross(chord, samples - start)).max()) / abs(chord)
    half_sweep = cmath.phase((end - middle) * (middle - start).conjugate())
    if off_line <= 0.9 * ARC_ERROR or not 1e-6 < abs(half_sweep) < 1.5:
        return Line(start, end), off_line
    center = start + chord / 2 * (1 + 1j / math.tan(half_sweep))
    radius = abs(start - center)
    arc = Arc(center, radius, cmath.phase(start - center), 2 * half_sweep)
    return arc, float(abs(abs(samples - center) - radius).max())
