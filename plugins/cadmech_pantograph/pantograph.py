"""The pantograph: a parallelogram that keeps a pivot, a stylus and a pen in one line, at a fixed ratio.

Two long bars meet at B, and two short ones complete the parallelogram at A and C. The long bars' free ends
and the parallelogram's fourth corner are the three points in line; `scale` decides which is which.
"""

import math
from typing import Any

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Array,
    InputError,
    Lead,
    Length,
    Mechanism,
    Motion,
    Number,
    Plot,
    Route,
    Sketch,
    Study,
    angle_at,
    linkage,
)
from cadmech_pantograph.figures import Figure, Tracing, lowest, xy

# Of the angle at B, in degrees. Beyond these the bars crowd the pins, and the pen follows loosely.
_NARROWEST, _WIDEST = 30.0, 150.0
_NEAREST, _FARTHEST = (2 * math.sin(math.radians(angle / 2)) for angle in (_NARROWEST, _WIDEST))
_SHORTEST_BAR = 18.0  # mm: what the thinnest pins and their base need.
_MOST_SCALE = 20.0
_UNITS = {
    **dict.fromkeys(
        ("arm", "path_length", "figure_width", "figure_height", "copy_width", "copy_height"), "mm"
    ),
    **dict.fromkeys(("copy_error", "copy_error_max"), "mm"),
    **dict.fromkeys(("opening_angle", "opening_angle_min", "opening_angle_max"), "°"),
}


class Pantograph(Tracing):
    scale: Number = Field(
        2, description="The copy's size over the figure's. Below zero it is inverted, with the pivot between."
    )
    arm: Length | None = Field(
        None, description="The length of each long bar. Left out: to suit the figure.", examples=[200]
    )


def build(given: Pantograph) -> Mechanism:
    (first, middle, last), share = _arrangement(given.scale)
    figure, short = Figure.of(given), min(share, 1 - share)
    lever = 1.0 if last == "S" else share  # The stylus is where two bars of `lever * arm` would take it.
    shortest = math.ceil(_SHORTEST_BAR / short - 1e-9)
    arm = given.arm or 10.0 * math.ceil(max(_suited_arm(given, figure, lever), shortest) / 10)
    if arm < shortest:
        raise InputError(
            f"arm = {arm:g} with scale = {given.scale:g} makes a bar of {short * arm:.3g} mm, too short for "
            f"its pins; arm must be {shortest} or more"
        )
    center = complex(*given.center) if given.center else lever * arm * (_NEAREST + _FARTHEST) / 2
    route = figure.route(center)
    _require_reach(given, figure, route, arm, lever, shortest)

    def copy_error(motion: Motion) -> Array:
        stylus, pen = (motion.points[name].position for name in "SP")
        return np.hypot(*(pen - given.scale * stylus).T[:2])

    def summary(study: Study) -> dict[str, Any]:
        opening = study.extremes(_opening_angle)
        return {
            "arm": arm,
            "path_length": route.length,
            "figure_width": figure.width,
            "figure_height": figure.height,
            "copy_width": study.extremes(lambda motion: motion.points["P"].position[:, 0]).span,
            "copy_height": study.extremes(lambda motion: motion.points["P"].position[:, 1]).span,
            "copy_error_max": round(study.extremes(copy_error).high, 9),
            "opening_angle_min": opening.low,
            "opening_angle_max": opening.high,
        }

    # Sketched with a right angle at B, on the +Y side of a stylus on +X.
    b, end = arm * (1 + 1j) / math.sqrt(2), arm * math.sqrt(2)
    points = {first: 0j, "A": share * b, "B": b, "C": b + share * (end - b), middle: share * end, last: end}
    if middle == "O":
        points = {name: (points["O"] - place).conjugate() for name, place in points.items()}
    links = {
        "frame": "O",
        "first_arm": f"{first}AB",
        "second_arm": f"BC{last}",
        "first_bar": f"A{middle}",
        "second_bar": f"C{middle}",
    }
    driver = next(link for link, names in links.items() if "S" in names)
    return linkage(
        Sketch({name: xy(place) for name, place in points.items()}, links, driver, lead=Lead("S", route)),
        pin_diameter=min(max(arm / 36, 3.0), short * arm / 12),
        tips={"S": "stylus", "P": "pen"},
        values=lambda motion: {"opening_angle": _opening_angle(motion), "copy_error": copy_error(motion)},
        summary=summary,
        units=_UNITS,
        plots=[Plot.of_path("Figure and copy", "S", "P"), Plot("Opening angle", ["opening_angle"])],
    )


def _arrangement(scale: float) -> tuple[tuple[str, ...], float]:
    """The order of pivot O, stylus S and pen P, and how far along their line the middle one is."""
    if not 1 / _MOST_SCALE <= abs(scale) <= _MOST_SCALE:
        raise InputError(
            f"scale = {scale:g} must be from {1 / _MOST_SCALE:g} to {_MOST_SCALE:g}, or as much below zero"
        )
    if 0.95 < scale < 1.05:
        raise InputError(
            f"scale = {scale:g} puts the pen on the stylus; use 0.95 or less, 1.05 or more, or -1 for a copy "
            "of the same size"
        )
    if scale < 0:
        return tuple("SOP"), 1 / (1 - scale)
    return (tuple("OSP"), 1 / scale) if scale > 1 else (tuple("OPS"), scale)


def _suited_arm(given: Pantograph, figure: Figure, lever: float) -> float:
    """The length that puts `center` in the middle of the reach, or lets the figure fill half of it."""
    if given.center:
        return math.hypot(*given.center) / (lever * (_NEAREST + _FARTHEST) / 2)
    return math.hypot(figure.width, figure.height) / (0.55 * lever * (_FARTHEST - _NEAREST))


def _require_reach(
    given: Pantograph, figure: Figure, route: Route, arm: float, lever: float, shortest: int
) -> None:
    inner, outer = _NEAREST * lever * arm, _FARTHEST * lever * arm
    (near, near_at), (far, far_at) = lowest(route, abs), lowest(route, lambda point: -abs(point))
    far = -far
    if inner <= near and far <= outer:
        return
    distance, at = (far, far_at) if far > outer else (near, near_at)
    least = max(math.ceil(far / (_FARTHEST * lever)), shortest)
    most = math.floor(near / (_NEAREST * lever))
    if not given.center:
        cure = "Leave arm out, to have it sized to suit"
    elif least <= most:
        cure = f"With center = [{given.center[0]:g}, {given.center[1]:g}], arm must be from {least} to {most}"
    else:
        cure = (
            f"Move center = [{given.center[0]:g}, {given.center[1]:g}] away from the pivot, or leave it out"
        )
    raise InputError(
        f"{figure.source} is out of reach at {route.describe(at)}. That is {distance:.4g} mm from the pivot, "
        f"and with arm = {arm:g} and scale = {given.scale:g} the stylus reaches from {inner:.4g} to "
        f"{outer:.4g} mm. {cure}"
    )


def _opening_angle(motion: Motion) -> Array:
    return angle_at(motion, "A", "B", "C")
