"""The figure that a hand follows: built in, from a list of points, or from a file."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import Field

from cadmech.kit import (
    Arc,
    Array,
    DataFile,
    InputError,
    Length,
    Line,
    Offset,
    Parameters,
    Point,
    Route,
    read_table,
)
from cadmech_pantograph.drawing import MOST_EDGES, Edge, lines_through, read_outline

_SMALLEST, _LARGEST = 0.01, 1e6  # mm


class Tracing(Parameters):
    figure: Literal["star", "heart", "square", "circle"] = Field(
        "star", description="The built-in figure to follow, unless there are points or a file."
    )
    size: Length = Field(50, description="The width of the built-in figure.")
    points: tuple[Point, ...] | None = Field(
        None, description="Corners to follow, as [x, y].", examples=[[[0, 0], [40, 0], [20, 30]]]
    )
    file: DataFile | None = Field(
        None, description="A CSV table of x and y, or a DXF file of one outline.", examples=["outline.dxf"]
    )
    closed: bool = Field(True, description="Whether the last of the points, or of a table, joins the first.")
    center: Point | None = Field(
        None,
        description="Where the middle of the figure goes. Left out: the middle of the reach.",
        examples=[[120, 0]],
    )


@dataclass(frozen=True)
class Figure:
    """`edges` are centered on the origin. `source` names the parameter that gave them, for messages."""

    edges: Sequence[Edge]
    width: float
    height: float
    source: str

    @classmethod
    def of(cls, given: Tracing) -> "Figure":
        edges, source = _edges(given)
        if not 0 < len(edges) <= MOST_EDGES:
            raise InputError(f"{source} must have from 2 to {MOST_EDGES} points that differ")
        if max(abs(edge.start) + abs(edge.end) for edge in edges) > 100 * _LARGEST:
            raise InputError(f"{source} lies too far from the origin; draw it within {_LARGEST:,.0f} mm")
        route = Route(edges)
        left, right, bottom, top = (_least_along(route, way) for way in (1, -1, 1j, -1j))
        width, height = -right - left, -top - bottom
        if not _SMALLEST <= (across := round(max(width, height), 6)) <= _LARGEST:
            raise InputError(f"{source} is {across:g} mm across; it must be {_SMALLEST:g} to {_LARGEST:,.0f}")
        middle = complex(left + width / 2, bottom + height / 2)
        return cls([edge.placed(-middle, 1) for edge in edges], width, height, source)

    def route(self, center: complex) -> Route:
        return Route([edge.placed(center, 1) for edge in self.edges])


def lowest(route: Route, quantity: Callable[[Array], Array]) -> tuple[float, float]:
    """The least of a function of the point on the route, and how far along it is."""
    return route.least(lambda at: quantity(route.jet(at).value))


def xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _least_along(route: Route, way: complex) -> float:
    return lowest(route, lambda point: (point / way).real)[0]


def _edges(given: Tracing) -> tuple[list[Edge], str]:
    def through(points: list[complex]) -> list[Edge]:
        return lines_through(points + points[:1] * given.closed)

    if given.file is not None:
        source, suffix = f"file = '{given.file}'", Path(given.file).suffix.lower()
        if given.points is not None:
            raise InputError(f"{source} and points each give a figure; leave one out")
        if suffix == ".dxf":
            return read_outline(given.file), source
        if suffix != ".csv":
            raise InputError(f"{source} must end in .csv or .dxf")
        return through([*map(complex, *read_table(given.file, {"x": Offset, "y": Offset}))]), source
    if given.points is not None:
        return through([complex(*point) for point in given.points]), f"points ({len(given.points)} given)"
    if given.size < _SMALLEST:
        raise InputError(f"size = {given.size:g} is too small to follow; it must be {_SMALLEST:g} or more")
    return _built_in(given.figure, given.size), f"the {given.figure} of size = {given.size:g}"


def _built_in(name: str, width: float) -> list[Edge]:
    half = width / 2
    if name == "circle":
        return [Arc(0j, half)]
    if name == "heart":  # A square on its corner, with half a circle on each upper side.
        radius = half / (1 + math.sqrt(0.5))
        right = Arc(cmath.rect(radius, math.pi / 4), radius, -math.pi / 4, math.pi)
        left = Arc(-right.center.conjugate(), radius, math.pi / 4, math.pi)
        point = -1j * math.sqrt(2) * radius
        return [Line(point, right.start), right, left, Line(left.end, point)]
    if name == "square":
        return lines_through((1 + 1j) * half * 1j**corner for corner in range(5))
    outer = half / math.cos(math.pi / 10)
    radii = (outer, outer * (3 - math.sqrt(5)) / 2)
    return lines_through(1j * cmath.rect(radii[corner % 2], corner * math.pi / 5) for corner in range(11))
