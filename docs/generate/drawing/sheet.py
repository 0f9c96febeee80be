"""Lines and words on paper, in pixels. Each label finds itself a free place."""

import cmath
import math
from dataclasses import dataclass, field
from typing import Literal

import shapely
from shapely.affinity import rotate

from docs.generate.drawing.gauge import line_of, toward

Pen = Literal["ink", "drive", "path", "faint"]

FONT_SIZE = 12
LETTER = 0.61 * FONT_SIZE  # The width of a letter in the usual monospaced fonts.
ARROW = 7
_NEAR, _STEPS_AWAY = 5, (0, 4, 14, 26, 40, 56, 76)


@dataclass(frozen=True)
class Stroke:
    places: list[complex]
    pen: Pen
    kind: Literal["solid", "thin", "dashed", "filled"] = "solid"


@dataclass(frozen=True)
class Label:
    text: str
    middle: complex
    pen: Pen
    degrees: float = 0.0

    @property
    def half(self) -> complex:
        return complex(LETTER * len(self.text) + 2, FONT_SIZE + 1) / 2

    @property
    def box(self) -> shapely.Polygon:
        low, high = self.middle - self.half, self.middle + self.half
        box = shapely.box(low.real, low.imag, high.real, high.imag)
        return rotate(box, self.degrees) if self.degrees else box


@dataclass
class Sheet:
    areas: list[tuple[shapely.Polygon, str]] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    dots: list[tuple[complex, bool]] = field(default_factory=list)  # With whether each is fixed.
    _waiting: list[tuple[str, complex, Pen, complex]] = field(default_factory=list)

    def arrow(self, places: list[complex], pen: Pen, *, both: bool = False) -> None:
        self.strokes.append(Stroke(places, pen))
        self.head(places[-1], places[-1] - places[-2], pen)
        if both:
            self.head(places[0], places[0] - places[1], pen)

    def head(self, tip: complex, way: complex, pen: Pen) -> None:
        back = -ARROW * way / abs(way)
        self.strokes.append(Stroke([tip + back * (1 + 0.3j), tip, tip + back * (1 - 0.3j)], pen, "filled"))

    def along(self, text: str, middle: complex, way: complex, pen: Pen) -> None:
        """A label that lies in a direction, and is read from below or from the right."""
        degrees = 90 - (90 - round(math.degrees(cmath.phase(way)))) % 180
        self.labels.append(Label(text, middle, pen, degrees))

    def near(self, text: str, place: complex, pen: Pen, way: complex = 1j) -> None:
        """A level label, by choice on the side `way`. It gets its place in `finish`."""
        self._waiting.append((text, place, pen, way / abs(way)))

    def finish(self) -> None:
        rings = [ring for area, _ in self.areas for ring in shapely.get_rings(area)]
        edges = shapely.MultiLineString(rings).simplify(0.5, preserve_topology=False)
        for waiting in sorted(self._waiting, key=lambda waiting: len(waiting[0])):
            self._place(*waiting, edges)
        self._waiting.clear()

    def bounds(self) -> tuple[complex, complex]:
        marks = [line_of(stroke.places) for stroke in self.strokes] + [label.box for label in self.labels]
        left, bottom, right, top = shapely.total_bounds(marks + [area for area, _ in self.areas])
        return complex(left, bottom), complex(right, top)

    def _place(self, text: str, place: complex, pen: Pen, way: complex, edges: shapely.Geometry) -> None:
        taken = shapely.union_all(
            [label.box for label in self.labels]
            + [shapely.Point(dot.real, dot.imag).buffer(4) for dot, _ in self.dots]
        )
        lines = shapely.MultiLineString([line_of(stroke.places) for stroke in self.strokes])

        def choice(away: int, turn: int) -> tuple[int, Label, list[complex]]:
            side, half = way * toward(turn), Label(text, 0j, pen).half
            reach = complex(half.real * _clamped(2 * side.real), half.imag * _clamped(2 * side.imag))
            leader = [place, place + side * (_NEAR + away)]
            label = Label(text, leader[1] + reach, pen)
            box, bounds = label.box, label.box.bounds
            cost = 2 * (box & taken).area + 3 * shapely.clip_by_rect(lines, *bounds).length
            cost += 0.5 * shapely.clip_by_rect(edges, *bounds).length + away + abs(turn) / 20
            cost += 4 * (line_of(leader) & taken).length
            return round(cost), label, leader if away > _NEAR else []

        found: list[tuple[int, Label, list[complex]]] = []
        for away in _STEPS_AWAY:
            if found and min(cost for cost, _, _ in found) <= away + 8:
                break
            found += (choice(away, turn) for turn in sorted(range(-150, 181, 30), key=abs))
        _, label, leader = min(found, key=lambda one: one[0])
        self.labels.append(label)
        if leader:
            self.strokes.append(Stroke(leader, pen, "thin"))


def _clamped(number: float) -> float:
    return max(-1.0, min(1.0, number))
