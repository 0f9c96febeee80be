"""Finds places on the parts of a view, so that a dimension is taken from what was made."""

import cmath
import math

import numpy as np
import shapely

from docs.generate.drawing.view import View

Place = str | complex
"""A point's name, or a place in mm."""

_FAR = 1e4


def toward(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def places_of(geometry: shapely.Geometry) -> list[complex]:
    return (shapely.get_coordinates(geometry) @ [1, 1j]).tolist()


def line_of(places: list[complex]) -> shapely.LineString:
    return shapely.LineString([(place.real, place.imag) for place in places])


class Gauge:
    def __init__(self, view: View) -> None:
        self.view = view

    def __getitem__(self, place: Place) -> complex:
        return self.view.points[place] if isinstance(place, str) else place

    def direction(self, start: Place, end: Place) -> float:
        return math.degrees(cmath.phase(self[end] - self[start]))

    def crossings(self, part: str, start: Place, degrees: float) -> list[complex]:
        """Where a ray crosses the part's edges, the nearest first."""
        origin = self[start]
        ray = line_of([origin, origin + _FAR * toward(degrees)])
        found = [place for area in self.view.shapes[part].areas for place in places_of(area.boundary & ray)]
        assert found, f"the ray from {origin:.4g} at {degrees:g}° misses {part}"
        return sorted(found, key=lambda place: abs(place - origin))

    def edge(self, part: str, start: Place, degrees: float) -> complex:
        """Where a ray leaves the part for good."""
        return self.crossings(part, start, degrees)[-1]

    def across(self, part: str, through: Place, degrees: float) -> tuple[complex, complex]:
        return self.edge(part, through, degrees + 180), self.edge(part, through, degrees)

    def corners(self, part: str) -> list[complex]:
        return [place for area in self.view.shapes[part].areas for place in places_of(area)]

    def extreme(self, part: str, degrees: float) -> complex:
        """The middle of the part's outermost edge in a direction."""
        turned = np.array(self.corners(part)) / toward(degrees)
        outermost = turned[turned.real > turned.real.max() - 1e-3].imag
        return complex(turned.real.max(), (outermost.min() + outermost.max()) / 2) * toward(degrees)

    def farthest(self, part: str, start: Place) -> complex:
        return max(self.corners(part), key=lambda place: (round(abs(place - self[start]), 3), place.imag))

    def center(self, part: str, start: Place, degrees: float, spread: float) -> complex:
        """Of the arc that a ray meets last, from there and `spread` degrees to either side."""
        a, b, c = (self.edge(part, start, degrees + turn) for turn in (-spread, 0, spread))
        ratio = (c - a) / (b - a)
        return a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)

    def ends(self, point: str, degrees: float) -> tuple[complex, complex]:
        """Of a point's path, along a direction."""
        path = sorted(self.view.path(point), key=lambda place: (place / toward(degrees)).real)
        return path[0], path[-1]

    def notches(self, part: str, center: Place, radius: float) -> int:
        """How often a circle leaves the part: its teeth or slots."""
        circle = shapely.Point(self[center].real, self[center].imag).buffer(radius, quad_segs=90).exterior
        return len(places_of(circle & shapely.union_all(self.view.shapes[part].areas).boundary)) // 2
