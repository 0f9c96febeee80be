"""The drafting machine: two parallelograms in a row carry a pair of rules about without turning them."""

import cmath
import math
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Angle,
    Arc,
    Array,
    InputError,
    Lead,
    Length,
    Line,
    Loop,
    Mechanism,
    Motion,
    Plan,
    Plot,
    Route,
    Sizes,
    Sketch,
    Study,
    linkage,
    placed,
)
from cadmech_pantograph.figures import Figure, Tracing, lowest, xy

# Degrees that an arm may swing from square to its parallelogram's ends, and the elbow from a right angle.
_SWING = 50.0
_ARM_PER_WIDTH = 1.55  # Within that swing, arms this long reach the corners of a square.
_LEAST_SPACING = 10.0  # mm: what the thinnest pins need.
_UNITS = {
    "path_length": "mm",
    **dict.fromkeys(("rule_direction", "rule_drift", "upper_arm_swing", "forearm_swing"), "°"),
}


class DraftingMachine(Tracing):
    figure: Literal["star", "heart", "square", "circle"] = Field(
        "square", description=Tracing.model_fields["figure"].description
    )
    size: Length = Field(100, description=Tracing.model_fields["size"].description)
    upper_arm: Length = Field(160, description="From the anchor O to the elbow E.")
    forearm: Length = Field(160, description="From the elbow E to the head's knob S.")
    spacing: Length = Field(28, description="Between the two bars of each arm, at their pins.")
    rule: Length = Field(130, description="From the knob to the end of each rule.")
    rule_angle: Angle = Field(0, description="How far the rules are turned from pointing along -X and -Y.")


def build(given: DraftingMachine) -> Mechanism:
    _require_proportions(given)
    figure, spacing = Figure.of(given), given.spacing
    elbow, knob = complex(given.upper_arm), complex(given.upper_arm, -given.forearm)
    center = complex(*given.center) if given.center else knob
    route = figure.route(center)
    _require_reach(given, figure, route)
    turn = cmath.rect(1, math.radians(given.rule_angle))

    def shape(plan: Plan, sizes: Sizes) -> Plan:
        radius = spacing + sizes.boss_radius
        if radius >= given.rule:
            raise InputError(
                f"rule = {given.rule:g} is lost in a head with pins of {sizes.pin_diameter:g} mm; "
                f"it must be over {radius:g}"
            )
        head = _head(radius, given.rule, 0.3 * spacing)
        box = [center + complex(x * figure.width, y * figure.height) / 2 for x in (-1, 1) for y in (-1, 1)]
        reaches = (-turn * given.rule, -1j * turn * given.rule, spacing, 1j * spacing)
        board = tuple(corner + reach for corner in box for reach in reaches)
        # The thinnest stack has the first body lowest, and the rules belong on the board.
        plan = plan.reshaped("head", placed(head, 0j, turn)) + Plan(footprint=board)
        return replace(plan, bodies=tuple(sorted(plan.bodies, key=lambda body: body.name != "head")))

    def rule_direction(motion: Motion) -> Array:
        return motion.links["head"].angle + given.rule_angle

    def summary(study: Study) -> dict[str, Any]:
        return {
            "path_length": route.length,
            "rule_drift": round(study.extremes(rule_direction).span, 9),
            "upper_arm_swing": study.extremes(lambda motion: motion.links["upper_arm"].angle).span,
            "forearm_swing": study.extremes(lambda motion: motion.links["forearm"].angle).span,
        }

    points = {"O": 0j, "A": 1j * spacing, "E": elbow, "B": elbow + 1j * spacing, "C": elbow + spacing}
    points |= {"S": knob, "D": knob + spacing}
    links = {"frame": "OA", "upper_arm": "OE", "upper_bar": "AB", "elbow": "EBC"}
    links |= {"forearm": "ES", "fore_bar": "CD", "head": "SD"}
    return linkage(
        Sketch({name: xy(point) for name, point in points.items()}, links, "head", lead=Lead("S", route)),
        pin_diameter=min(spacing / 5.5, max(given.upper_arm, given.forearm) / 25),
        shape=shape,
        values=lambda motion: {"rule_direction": rule_direction(motion)},
        summary=summary,
        units=_UNITS,
        plots=[
            Plot.of_path("The head's path", "S"),
            Plot("Rule direction", ["rule_direction"]),
            *Plot.of_links("upper_arm", "forearm"),
        ],
    )


def _head(radius: float, length: float, half_width: float) -> Loop:
    """A disc, with a rule along -X and one along -Y."""
    half = math.asin(half_width / radius)
    between = Arc(0j, radius, math.pi + half, math.pi / 2 - 2 * half)
    rest = Arc(0j, radius, half - math.pi / 2, 1.5 * math.pi - 2 * half)
    upper, lower = complex(-length, half_width), complex(-length, -half_width)
    rule = (Line(rest.end, upper), Line(upper, lower), Line(lower, between.start))
    return (rest, *rule, between, *placed(rule, 0j, 1j))


def _require_proportions(given: DraftingMachine) -> None:
    shorter = "upper_arm" if given.upper_arm < given.forearm else "forearm"
    length = min(given.upper_arm, given.forearm)
    if length < 3 * _LEAST_SPACING:
        raise InputError(f"{shorter} = {length:g} is too short; it must be {3 * _LEAST_SPACING:g} or more")
    if not _LEAST_SPACING <= given.spacing <= length / 3:
        raise InputError(
            f"spacing = {given.spacing:g} must be from {_LEAST_SPACING:g}, for the pins, to "
            f"{length / 3:.4g}, a third of {shorter} = {length:g}"
        )
    if given.rule < 1.5 * given.spacing:
        raise InputError(
            f"rule = {given.rule:g} does not stand out from the head; with spacing = {given.spacing:g} "
            f"it must be {1.5 * given.spacing:g} or more"
        )


def _require_reach(given: DraftingMachine, figure: Figure, route: Route) -> None:
    upper, fore = given.upper_arm, given.forearm

    def bend(knob: Array) -> Array:
        """The cosine of the angle from the upper arm's direction to the forearm's."""
        return (abs(knob) ** 2 - upper**2 - fore**2) / (2 * upper * fore)

    def upper_arm(knob: Array) -> Array:
        return knob / (upper + fore * np.exp(-1j * np.arccos(bend(knob))))

    limit = math.radians(_SWING)
    margins = {
        "the elbow would be too straight": lambda knob: math.sin(limit) - bend(knob),
        "the elbow would be too folded": lambda knob: math.sin(limit) + bend(knob),
        "the upper arm would swing too far": lambda knob: limit - abs(np.angle(upper_arm(knob))),
        "the forearm would swing too far": lambda knob: (
            limit - abs(np.angle(1j * (knob - upper * upper_arm(knob))))
        ),
    }
    for why, margin in margins.items():
        least, at = lowest(route, margin)
        if least < 0:
            enough = math.ceil(_ARM_PER_WIDTH * max(figure.width, figure.height))
            if given.center and min(upper, fore) >= enough:
                cure = f"Bring center nearer to [{upper:g}, {-fore:g}], or leave it out"
            else:
                cure = f"Make upper_arm = {upper:g} and forearm = {fore:g} both {enough} or more"
                cure += ", and leave center out" if given.center else ""
            raise InputError(f"{figure.source} is out of reach at {route.describe(at)}: {why}. {cure}")
