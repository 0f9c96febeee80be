"""A path of lines and arcs, as a function of the distance along it."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from cadmech.arrays import Array, zoom_to_minima
from cadmech.errors import PluginError
from cadmech.geometry.edges import Arc, Line
from cadmech.model.track import Jet

_SAME = 1e-6  # mm
_SAMPLES, _SAMPLES_AN_EDGE, _DIPS = 720, 8, 16


@dataclass(frozen=True)
class Route:
    """`edges` run end to end. A corner stays sharp: there the derivatives are those of the next edge."""

    edges: Sequence[Line | Arc]

    def __post_init__(self) -> None:
        if not self.edges or min(map(_length, self.edges)) <= 0:
            raise PluginError("a route needs one or more edges, each with some length")
        for index, (before, after) in enumerate(pairwise(self.edges), 1):
            if abs(after.start - before.end) > _SAME:
                raise PluginError(f"edge {index} of a route does not start where the one before it ends")

    @cached_property
    def joins(self) -> Array:
        """How far along each edge starts, and then the whole length."""
        return np.cumsum([0.0, *map(_length, self.edges)])

    @property
    def length(self) -> float:
        return float(self.joins[-1])

    @property
    def closed(self) -> bool:
        return abs(self.edges[-1].end - self.edges[0].start) <= _SAME

    @cached_property
    def _starts(self) -> Array:
        return np.array([_setting_out(edge) for edge in self.edges]).T

    def jet(self, at: Array) -> Jet:
        """The point `at` mm along, with its derivatives. A closed route repeats."""
        along = at % self.length if self.closed else at
        index = np.searchsorted(self.joins[1:-1], along, side="right")
        start, heading, curvature = self._starts[:, index]
        run = along - self.joins[index]
        half = curvature.real * run / 2
        swing = np.exp(1j * half)
        tangent = heading * swing * swing
        return Jet(start + heading * swing * run * np.sinc(half / np.pi), tangent, 1j * curvature * tangent)

    def least(self, quantity: Callable[[Array], Array]) -> tuple[float, float]:
        """The least of a function of `at` that is smooth along each edge, and where it is."""
        counts = _SAMPLES_AN_EDGE + (np.diff(self.joins) * (_SAMPLES / self.length)).astype(int)
        grid = np.interp(np.arange(counts.sum() + 1), np.cumsum([0, *counts]), self.joins)
        values = np.pad(np.nan_to_num(quantity(grid), nan=-np.inf), 1, constant_values=np.inf)
        dips = np.flatnonzero((values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:]))
        dips = dips[values[dips + 1].argsort(kind="stable")[:_DIPS]]
        low, high = grid[np.maximum(dips - 1, 0)], grid[np.minimum(dips + 1, len(grid) - 1)]
        places, least = zoom_to_minima(quantity, low, high, rounds=5)
        places, least = np.append(grid[dips], places), np.append(values[dips + 1], least)
        return float(least.min()), float(places[least.argmin()])

    def describe(self, at: float) -> str:
        """Words for that place, for a message."""
        point = np.round(self.jet(np.array([at])).value[0], 2) + 0j
        return f"[{point.real:g}, {point.imag:g}], {round(at, 2):g} mm along the path"


@dataclass(frozen=True)
class Lead:
    """The drive of a linkage with two freedoms: a hand that leads `point` along `route`."""

    point: str
    route: Route


def _length(edge: Line | Arc) -> float:
    return abs(edge.end - edge.start) if isinstance(edge, Line) else edge.radius * abs(edge.sweep)


def _setting_out(edge: Line | Arc) -> tuple[complex, complex, float]:
    """The edge's start, its direction there, and its curvature to the left."""
    if isinstance(edge, Line):
        return complex(edge.start), (edge.end - edge.start) / _length(edge), 0.0
    way = math.copysign(1, edge.sweep)
    return edge.start, way * 1j * cmath.rect(1, edge.angle), way / edge.radius
