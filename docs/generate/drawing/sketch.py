"""The marks of a sketch. Each measures what it spans, and refuses a name whose value is another."""

import math
import re
from functools import reduce
from typing import Any

import numpy as np
import shapely

from docs.generate.drawing.gauge import Gauge, Place, toward
from docs.generate.drawing.sheet import ARROW, FONT_SIZE, LETTER, Pen, Sheet, Stroke
from docs.generate.drawing.view import View

_ROOM = 480, 330  # In pixels, for the parts.
_TOLERANCE = 0.05  # In mm or degrees: outlines are polygons.


class WrongDimension(Exception):
    pass


class Sketch(Gauge):
    """A `name` is `at`, a parameter, or else a figure of the summary. Dots lead into tables and lists.

    Places are in mm. A mark's own sizes, such as `side` and `reach`, are in pixels.
    """

    def __init__(self, view: View, zoom: float = 1.0) -> None:
        super().__init__(view)
        self.sheet = Sheet()
        shapes = sorted(view.shapes.values(), key=lambda shape: shape.height)
        areas = [(area, shape.color) for shape in shapes for area in shape.areas]
        bounds = shapely.total_bounds([area for area, _ in areas])
        self.scale = zoom * float(min(_ROOM / (bounds[2:] - bounds[:2])))
        self.sheet.areas = [
            (shapely.transform(area, lambda xy: xy * self.scale), tint) for area, tint in areas
        ]

    def points(self, names: str) -> None:
        for name in names.split():
            is_fixed = np.ptp(np.abs(np.array(self.view.path(name)) - self[name])) < 1e-9
            self.sheet.dots.append((self._pixel(name), bool(is_fixed)))
            self.sheet.near(name, self._pixel(name), "ink", 1 + 1j)

    def trace(self, point: str) -> None:
        self.sheet.strokes.append(Stroke([self._pixel(place) for place in self.view.path(point)], "path"))

    def line(self, *places: Place) -> None:
        """A construction line."""
        self.sheet.strokes.append(Stroke([self._pixel(place) for place in places], "faint", "dashed"))

    def circle(self, center: Place, radius: float) -> None:
        self.line(*(self[center] + radius * toward(turn) for turn in range(0, 361, 4)))

    def note(self, text: str, place: Place, degrees: float, reach: float = 24) -> None:
        """Names a part."""
        tip = self._pixel(place)
        self.sheet.strokes.append(Stroke([tip, tip + reach * toward(degrees)], "faint", "thin"))
        self.sheet.near(text, tip + reach * toward(degrees), "faint", toward(degrees))

    def count(self, name: str, counted: int, place: Place, degrees: float, reach: float = 24) -> None:
        text, tip = self._checked(name, counted), self._pixel(place)
        self.sheet.arrow([tip + reach * toward(degrees), tip], "ink")
        self.sheet.near(f"{text} = {counted}", tip + reach * toward(degrees), "ink", toward(degrees))

    def length(
        self, name: str, start: Place, end: Place, side: float = 24, along: float | None = None
    ) -> None:
        """From `start` to `end`, or that `along` a direction. The line is `side` to the left of `start`."""
        a, b = self._pixel(start), self._pixel(end)
        way = (b - a) / abs(b - a) if along is None else toward(along)
        span = ((b - a) / way).real
        text, pen = self._checked(name, abs(span) / self.scale), _pen(name)
        first = a + side * way * 1j
        last, outward = first + span * way, way * math.copysign(1, span)
        for foot, top in ((a, first), (b, last)):
            if abs(top - foot) > 1:
                self.sheet.strokes.append(
                    Stroke([foot, top + 3 * (top - foot) / abs(top - foot)], pen, "thin")
                )
        if abs(span) > 2.5 * ARROW:
            self.sheet.arrow([first, last], pen, both=name != "at")
        else:
            self.sheet.arrow([first - 2 * ARROW * outward, first], pen)
            self.sheet.arrow([last + 2 * ARROW * outward, last], pen)
        aside = way * 1j * math.copysign(1, side)
        if abs(span) > LETTER * len(text) + 2:
            self.sheet.along(text, (first + last) / 2 + aside * 0.85 * FONT_SIZE, way, pen)
        else:
            self.sheet.near(text, (first + last) / 2, pen, aside)

    def travel(self, name: str, point: str, degrees: float, side: float) -> None:
        """A point's path, and its extent in a direction."""
        self.trace(point)
        self.length(name, *self.ends(point, degrees), side, degrees)

    def radius(self, name: str, center: Place, rim: Place, reach: float = 14) -> None:
        """Its label is `reach` beyond the rim."""
        middle, tip = self._pixel(center), self._pixel(rim)
        text, way = self._checked(name, abs(tip - middle) / self.scale), (tip - middle) / abs(tip - middle)
        self.sheet.arrow([middle, tip], "ink")
        self.sheet.strokes.append(Stroke([tip, tip + reach * way], "ink", "thin"))
        self.sheet.near(text, tip + reach * way, "ink", way)

    def angle(self, name: str, vertex: Place, start: float, stop: float, reach: float = 40) -> None:
        """From the direction `start` to `stop`, with an arc `reach` from the vertex."""
        text, pen, middle = self._checked(name, abs(stop - start)), _pen(name), self._pixel(vertex)
        for arm in (start, stop):
            self.sheet.strokes.append(Stroke([middle, middle + (reach + 6) * toward(arm)], pen, "thin"))
        arc = [middle + reach * toward(turn) for turn in np.linspace(start, stop, 33)]
        if reach * math.radians(abs(stop - start)) > 2.5 * ARROW or name == "at":
            self.sheet.arrow(arc, pen, both=name != "at")
        else:
            self.sheet.strokes.append(Stroke(arc, pen))
        self.sheet.near(text, arc[16], pen, arc[16] - middle)

    def crank(self, pivot: Place, pin: Place, reach: float = 40) -> None:
        """For an `at` that is the direction from `pivot` to `pin`."""
        self.angle("at", pivot, 0, self.direction(pivot, pin), reach)

    def turning(self, center: Place, radius: float, degrees: float) -> None:
        """An arrow round the driver, the way that it turns as `at` grows."""
        reach, middle = radius * self.scale + 10, self._pixel(center)
        half = math.copysign(math.degrees(24 / reach), self.view.drive_rate()[1, 0])
        arc = [middle + reach * toward(degrees + turn) for turn in np.linspace(-half, half, 17)]
        self._drive(arc, toward(degrees))

    def sliding(self, place: Place) -> None:
        """An arrow from a place, the way that the driver slides as `at` grows."""
        way = complex(*self.view.drive_rate()[:2, 3])
        self._drive([self._pixel(place) + step * way / abs(way) for step in (0, 16, 32)], way * 1j)

    def following(self, point: str) -> None:
        """An arrow beside the path that a point is led along."""
        way = self.view.flat(self.view.design.motion(self.view.at + 1).points[point].velocity)[0]
        self._drive([self._pixel(point) + (step - 8j) * way / abs(way) for step in (14, 28, 42)], way / 1j)

    def spinning(self, place: Place) -> None:
        """An arrow over the near side of a driver whose axis lies along X."""
        way = math.copysign(1, self.view.drive_rate()[1, 2])
        turns = np.radians(np.linspace(-115, 115, 33))
        self._drive([self._pixel(place) - 8 * math.cos(t) + 24j * way * math.sin(t) for t in turns], -1)

    def finished(self) -> Sheet:
        self.sheet.finish()
        corner = self.sheet.bounds()[0] - 16 - 16j
        for axis, way in zip(self.view.plane, (1, 1j), strict=True):
            self.sheet.arrow([corner, corner + 20 * way], "faint")
            self.sheet.along(axis, corner + 28 * way, 1, "faint")
        return self.sheet

    def _drive(self, places: list[complex], side: complex) -> None:
        self.sheet.arrow(places, "drive")
        self.sheet.near("at", places[len(places) // 2], "drive", side)

    def _pixel(self, place: Place) -> complex:
        return self[place] * self.scale

    def _checked(self, name: str, measured: float) -> str:
        """The label for a mark that measures this much."""
        design, steps = self.view.design, name.split(".")
        value: Any = self.view.at if name == "at" else reduce(_entry, steps, design.parameters.model_dump())
        if value is None:
            value = reduce(_entry, steps, design.summary)
        if value is None or abs(abs(value) - measured) > _TOLERANCE:
            raise WrongDimension(f"{design.mechanism}: {name} is {value}, but its mark spans {measured:.3f}")
        if steps[-1].isdigit():
            return re.sub(r"\.(\d+)", r"[\1]", name)
        return steps[-1]


def _entry(table: Any, step: str) -> Any:
    return table and (table[int(step)] if step.isdigit() else table.get(step))


def _pen(name: str) -> Pen:
    return "drive" if name == "at" else "ink"
