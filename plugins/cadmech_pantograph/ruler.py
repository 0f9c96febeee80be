"""The parallel ruler: two rules, kept parallel by two equal links."""

import cmath
import math
from dataclasses import replace
from typing import Any

from pydantic import Field

from cadmech.kit import (
    Array,
    Axle,
    Body,
    InputError,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Plan,
    Plot,
    Region,
    Sizes,
    Sketch,
    Study,
    linkage,
    placed,
    rounded_rectangle,
)
from cadmech_pantograph.figures import xy

_SHUT = 1.0  # mm between the rules.
_NARROWEST = 6.0  # mm: what the thinnest pins need.
_UNITS = {**dict.fromkeys(("opening", "opening_max", "shift"), "mm"), "skew_max": "°"}


class ParallelRuler(Parameters):
    length: Length = Field(220, description="Of each rule.")
    width: Length = Field(28, description="Of each rule. The pins are on its middle line.")
    link: Length = Field(65, description="Each link's length, from A to B and from D to C.")
    spacing: Length = Field(110, description="Between the two pins of a rule.")


def build(given: ParallelRuler) -> Mechanism:
    shut = _shut_angle(given)
    spacing, width = given.spacing, given.width
    # The pins are set off along the rules, so that their ends line up when they are shut.
    stagger = min(given.link * math.cos(shut), given.length - spacing - width) / 2

    def shape(plan: Plan, sizes: Sizes) -> Plan:
        outline = rounded_rectangle(given.length, width, 0.08 * width)
        fixed = Body("fixed_rule", "frame", Region(placed(outline, spacing / 2 + stagger)), level_with="rule")
        plan = plan.reshaped("rule", placed(outline, spacing / 2 - stagger))
        axles = [
            axle
            if axle.ground is None
            else Axle(axle.name, "frame", axle.ground, {**axle.holes, fixed.name: axle.ground}, axle.ground)
            for axle in plan.axles
        ]
        grip = complex(spacing / 2)
        knob = Axle("rule", "rule", grip, {"rule": grip}, handle="knob")
        bodies = sorted((*plan.bodies, fixed), key=lambda body: body.level != "rule")
        return replace(plan, bodies=tuple(bodies), axles=(*axles, knob))

    def opening(motion: Motion) -> Array:
        return abs(motion.points["B"].position[:, 1]) - width

    def summary(study: Study) -> dict[str, Any]:
        return {
            "opening_max": study.extremes(opening).high,
            "skew_max": round(study.extremes(lambda motion: abs(motion.links["rule"].angle)).high, 9),
        }

    b = cmath.rect(given.link, (shut + math.pi / 2) / 2)
    sketch = Sketch(
        points={"A": (0, 0), "B": xy(b), "C": xy(b + spacing), "D": (spacing, 0)},
        links={"frame": "AD", "first_link": "AB", "rule": "BC", "second_link": "DC"},
        driver="first_link",
    )
    return linkage(
        sketch,
        usual_range=(math.degrees(shut), 90.0),
        pin_diameter=min(width / 6.5, spacing * math.sin(shut) / 7),
        shape=shape,
        values=lambda motion: {"opening": opening(motion), "shift": motion.points["B"].position[:, 0]},
        summary=summary,
        units=_UNITS,
        plots=[Plot("Opening and shift", ["opening", "shift"]), Plot.of_path("The rule's path", "B")],
    )


def _shut_angle(given: ParallelRuler) -> float:
    """The links' direction, in radians, with the rules side by side."""
    width = given.width
    if width < _NARROWEST:
        raise InputError(f"width = {width:g} leaves no room for a pin; it must be {_NARROWEST:g} or more")
    least, most = 1.1 * (width + _SHUT), 6 * width
    if not least <= given.link <= most:
        raise InputError(
            f"link = {given.link:g} must be from {least:.4g}, for rules of width = {width:g} to open, to "
            f"{most:g}, for the links to stay clear of one line as they shut"
        )
    sine = (width + _SHUT) / given.link
    closest = math.ceil(max(1.5 * _NARROWEST / sine, width))
    if given.spacing < closest:
        raise InputError(
            f"spacing = {given.spacing:g} leaves no room for the knob between the links; it must be "
            f"{closest} or more"
        )
    if given.length < given.spacing + width:
        raise InputError(
            f"length = {given.length:g} does not cover pins at spacing = {given.spacing:g}; it must be "
            f"{given.spacing + width:g} or more"
        )
    return math.asin(sine)
