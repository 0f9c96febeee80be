"""The elliptic trammel: a rod on two sliders, A along X and B along Y, whose point P draws an ellipse.

The middle M of the sliders circles the origin, so a crank from there can drive it right round.
"""

import math
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from pydantic import Field

from cadmech.kit import (
    Arc,
    Body,
    InputError,
    Length,
    Line,
    Loop,
    Mechanism,
    Parameters,
    Plan,
    Plot,
    Region,
    Sizes,
    Sketch,
    Slider,
    Study,
    bolts,
    linkage,
)

_LEAST_SPACING = 15.0  # mm: room for two shoes to pass the crossing.
_SPACING = 9.0  # In pin diameters.


class EllipticTrammel(Parameters):
    semi_major: Length = Field(100, description="Half the ellipse's length, along X.")
    semi_minor: Length = Field(45, description="Half its width, along Y.")
    pen: Literal["outside", "between"] = Field(
        "outside", description="Where P is on the rod: beyond A, or between the sliders."
    )


def elliptic_trammel(given: EllipticTrammel) -> Mechanism:
    major, minor = given.semi_major, given.semi_minor
    if minor > major:
        raise InputError(f"semi_minor = {minor:g} is more than semi_major; use {major:g} or less")
    spacing = major - minor if given.pen == "outside" else major + minor
    if spacing < _LEAST_SPACING:
        least = _LEAST_SPACING + major - spacing
        advice = f"use {least:g} or more" + ", or pen = 'between'" * (given.pen == "outside")
        raise InputError(f"semi_major = {major:g} puts the sliders only {spacing:g} mm apart; {advice}")
    x, y = 0.8 * spacing, 0.6 * spacing
    sketch = Sketch(
        points={"O": (0, 0), "M": (x / 2, y / 2), "A": (x, 0), "B": (0, y)},
        links={"frame": "O", "crank": "OM", "rod": "BAM"},
        driver="crank",
        sliders=[Slider(point="A", link="slider_x"), Slider(point="B", direction=90, link="slider_y")],
        tracers={"P": ("rod", (major, 0))},
    )
    return linkage(
        sketch,
        pin_diameter=min(spacing / _SPACING, max(major / 15, 3)),
        shape=partial(_shape, given, spacing),
        summary=partial(_summary, given, spacing),
        units=dict.fromkeys(("length", "width", "slider_spacing"), "mm"),
        plots=[Plot.of_path("Ellipse", "P"), *Plot.of_slides("slider_x/frame", "slider_y/frame")],
    )


def _summary(given: EllipticTrammel, spacing: float, study: Study) -> dict[str, Any]:
    def span(point: str, axis: int) -> float:
        return study.extremes(lambda motion: motion.points[point].position[:, axis]).span

    return {
        "length": span("P", 0),
        "width": span("P", 1),
        "eccentricity": math.sqrt(1 - (given.semi_minor / given.semi_major) ** 2),
        "slider_spacing": spacing,
    }


def _shape(given: EllipticTrammel, spacing: float, plan: Plan, sizes: Sizes) -> Plan:
    """One guide whose slots cross, on two posts outside all that the rod sweeps."""
    pin = sizes.pin_diameter
    if pin > spacing / 7:
        raise InputError(
            f"stock.pin_diameter = {pin:g} jams the sliders at the crossing; use {spacing / 7:.3g} or less"
        )
    # The slots are whole, however little of them drive.range uses.
    width = max(edge.start.imag for edge in plan.body("guide_A").region.holes[0])
    shoe = max(edge.start.real for edge in plan.body("slider_x").region.outer)
    reach = spacing + shoe + sizes.margin
    beyond = sizes.boss_radius + sizes.head_radius + 2 * sizes.margin
    arms = [max(reach + width + 1.5 * pin, given.semi_major + beyond), reach]
    guide = Body("guide", "frame", Region(_cross(arms, 2 * pin), (_cross([reach, reach], width),)))
    ends = [complex(side * arms[0]) for side in (-1, 1)]
    posts = bolts("guide", ends, "post")
    moving = [
        replace(body, level_with="guide", lip=replace(body.lip, guide="guide")) if body.lip else body
        for body in plan.bodies
        if body.link != "frame"
    ]
    return Plan((*moving, guide), (*(axle for axle in plan.axles if axle.link != "frame"), *posts))


def _cross(arms: list[float], half_width: float) -> Loop:
    """With round ends, whose centers are `arms` from the origin along X and Y."""
    edges: list[Line | Arc] = []
    for turn in range(4):
        way = 1j**turn
        end = Arc(arms[turn % 2] * way, half_width, (turn - 1) * math.pi / 2, math.pi)
        edges += [
            Line(half_width * (1 - 1j) * way, end.start),
            end,
            Line(end.end, half_width * (1 + 1j) * way),
        ]
    return tuple(edges)
