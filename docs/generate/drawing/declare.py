"""How a mechanism's sketch is declared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import cadmech
from docs.generate.drawing.sketch import Sketch
from docs.generate.drawing.svg import svg
from docs.generate.drawing.view import Plane, View

Marks = Callable[[Sketch], None]


@dataclass(frozen=True)
class Drawing:
    marks: Marks
    mechanism: str
    parameters: Mapping[str, Any]
    at: float | None
    plane: Plane
    hide: str
    cut: str
    zoom: float

    def svg(self) -> str:
        design = cadmech.make(self.mechanism, **self.parameters)
        view = View(design, design.home if self.at is None else self.at, self.plane, self.hide, self.cut)
        sketch = Sketch(view, self.zoom)
        self.marks(sketch)
        return svg(sketch.finished(), f"The dimensions of {self.mechanism}")


def sketch(
    mechanism: str,
    *,
    at: float | None = None,
    plane: Plane = "XY",
    hide: str = "",
    cut: str = "",
    zoom: float = 1.0,
    **parameters: Any,
) -> Callable[[Marks], Drawing]:
    """Decorates the function that makes a sketch's marks.

    `parameters` are for those that would not show at their defaults, or that are left out and not reported.
    """
    return lambda marks: Drawing(marks, mechanism, parameters, at, plane, hide, cut, zoom)
