"""A sheet as SVG. It has its own white ground, so that it reads the same on a dark page."""

import math
from html import escape

import numpy as np
import shapely

from docs.generate.drawing.gauge import line_of
from docs.generate.drawing.sheet import FONT_SIZE, Label, Sheet, Stroke

UNITS = 5  # To a pixel, so that whole numbers will do.
_MARGIN = 12
_STYLE = (
    f"path,circle{{fill:none;stroke:currentColor;stroke-width:{UNITS};stroke-linejoin:round}}"
    ".part{fill:currentColor;fill-opacity:.16;fill-rule:evenodd}"
    ".filled,.fixed{fill:currentColor}.moving{fill:#fff}"
    f".thin{{stroke-width:{UNITS / 2}}}.dashed{{stroke-dasharray:{4 * UNITS} {3 * UNITS}}}"
    f"text{{font:{FONT_SIZE * UNITS}px Menlo,Consolas,'DejaVu Sans Mono',monospace;text-anchor:middle;"
    f"fill:currentColor;stroke:#fff;stroke-width:{3 * UNITS};stroke-linejoin:round;paint-order:stroke}}"
    ".ink{color:#1f2328}.drive{color:#c2260c}.path{color:#a21caf}.faint{color:#6e7781}"
)


def svg(sheet: Sheet, title: str) -> str:
    low, high = sheet.bounds()
    left, top = math.floor(low.real) - _MARGIN, math.floor(-high.imag) - _MARGIN
    width, height = math.ceil(high.real) + _MARGIN - left, math.ceil(-low.imag) + _MARGIN - top
    x, y, across, down = (number * UNITS for number in (left, top, width, height))
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="{x} {y} {across} {down}">',
        f"<title>{escape(title)}</title>",
        f"<style>{_STYLE}</style>",
        f'<rect x="{x}" y="{y}" width="{across}" height="{down}" rx="{6 * UNITS}" fill="#fff"/>',
        *(_area(area, color) for area, color in sheet.areas),
        *map(_stroke, sheet.strokes),
        *(_dot(place, is_fixed) for place, is_fixed in sheet.dots),
        *map(_label, sheet.labels),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def _area(area: shapely.Polygon, color: str) -> str:
    rings = "".join(f"{_steps(ring)}z" for ring in shapely.get_rings(area))
    darker = bytes(round(0.85 * channel) for channel in bytes.fromhex(color[1:]))  # Steel is too pale.
    return f'<path class="part" color="#{darker.hex()}" d="{rings}"/>'


def _stroke(stroke: Stroke) -> str:
    kind = "" if stroke.kind == "solid" else f" {stroke.kind}"
    return f'<path class="{stroke.pen}{kind}" d="{_steps(line_of(stroke.places))}"/>'


def _dot(place: complex, is_fixed: bool) -> str:
    x, y = _whole(place)
    return f'<circle class="ink {"fixed" if is_fixed else "moving"}" cx="{x}" cy="{y}" r="{2.4 * UNITS:g}"/>'


def _label(label: Label) -> str:
    x, y = _whole(label.middle)
    turn = f' transform="rotate({-label.degrees:g} {x} {y})"' if label.degrees else ""
    baseline = y + round(FONT_SIZE * UNITS / 3)
    return f'<text class="{label.pen}" x="{x}" y="{baseline}"{turn}>{escape(label.text)}</text>'


def _whole(place: complex) -> tuple[int, int]:
    return round(place.real * UNITS), round(-place.imag * UNITS)


def _steps(line: shapely.LineString) -> str:
    corners = np.rint(
        shapely.get_coordinates(line.simplify(0.2, preserve_topology=False)) * [UNITS, -UNITS]
    ).astype(int)
    steps = " ".join(map(str, np.diff(corners, axis=0).ravel())).replace(" -", "-")
    return f"M{corners[0, 0]} {corners[0, 1]}l{steps}"
