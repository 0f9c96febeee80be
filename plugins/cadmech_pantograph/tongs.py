"""Lazy tongs: a row of rhombi, in which a short push on the first sends the jaws a long way."""

import cmath
import math
from dataclasses import replace
from typing import Any

from pydantic import Field

from cadmech.kit import (
    Array,
    Count,
    Disc,
    InputError,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Plan,
    Plot,
    Sizes,
    Sketch,
    Slider,
    Study,
    elbow,
    linkage,
)
from cadmech_pantograph.figures import xy

# Between the bars and the axis. The jaws meet when the tongs are stretched.
_FOLDED, _SKETCHED, _STRETCHED = map(math.radians, (68, 45, 27))
_JAW = 0.45  # From the last crossing to a jaw's bend, in bars.
_SHORTEST_BAR = 40.0  # mm: what the thinnest pins and their guide need.
_UNITS = dict.fromkeys(("reach", "reach_min", "reach_max", "stroke", "width_max", "jaw_opening"), "mm")


class LazyTongs(Parameters):
    cells: Count = Field(4, ge=2, le=12, description="The number of rhombi.")
    bar: Length = Field(90, description="Between the end pins of a whole bar: two sides of a rhombus.")


def build(given: LazyTongs) -> Mechanism:
    if given.bar < _SHORTEST_BAR:
        raise InputError(
            f"bar = {given.bar:g} is too short for its pins; it must be {_SHORTEST_BAR:g} or more"
        )
    cells, bar = given.cells, given.bar
    crossings = ["O", *(f"X{cell}" for cell in range(1, cells)), "T"]
    bend = bar / 2 + _JAW * bar
    # Each jaw's tip, on its bar, with the side of the axis that the bar comes from.
    jaws = {f"rising_{cells}": ("J", -1), f"falling_{cells}": ("K", 1)}
    hook = _JAW * bar * math.tan(_STRETCHED)

    def shape(plan: Plan, sizes: Sizes) -> Plan:
        boss = sizes.boss_radius
        for link, (_, side) in jaws.items():
            tip = Disc(complex(bend, side * (hook - boss / 2)), boss / 2)
            plan = plan.reshaped(link, elbow(Disc(0j, boss), Disc(bend, boss), tip), holes=())
        # Parallel bars never meet, so two layers hold them all.
        levels = {f"{way}_{n}": f"{way}_0" for way in ("rising", "falling") for n in range(1, cells + 1)}
        bodies = (replace(body, level_with=levels.get(body.name, body.level_with)) for body in plan.bodies)
        return replace(plan, bodies=tuple(bodies))

    def values(motion: Motion) -> dict[str, Array]:
        upper, lower = (motion.points[name].position[:, 1] for name in "JK")
        return {"reach": _reach(motion), "jaw_opening": upper - lower}

    def summary(study: Study) -> dict[str, Any]:
        reach = study.extremes(_reach)
        return {
            "reach_min": reach.low,
            "reach_max": reach.high,
            "stroke": reach.span,
            "magnification": reach.span / study.cycle.length,
            "width_max": 2 * study.extremes(lambda motion: motion.points["U1"].position[:, 1]).high,
        }

    side = cmath.rect(bar / 2, _SKETCHED)
    points = {name: 2 * side.real * cell + 0j for cell, name in enumerate(crossings)}
    for cell, before in enumerate(crossings[:-1], 1):
        points |= {f"U{cell}": points[before] + side, f"L{cell}": points[before] + side.conjugate()}
    links = {"frame": ["O"]}
    for cell, crossing in enumerate(crossings):
        for way, start, end in (("rising", "L", "U"), ("falling", "U", "L")):
            names = (f"{start}{cell}", crossing, f"{end}{cell + 1}")
            links[f"{way}_{cell}"] = [name for name in names if name in points]
    sketch = Sketch(
        {name: xy(point) for name, point in points.items()},
        links,
        driver="slider",
        sliders=[Slider(point="X1", link="slider")],
        tracers={name: (link, (bend, side * hook)) for link, (name, side) in jaws.items()},
    )
    return linkage(
        sketch,
        usual_range=(bar * math.cos(_FOLDED), bar * math.cos(_STRETCHED)),
        pin_diameter=bar / 22,
        shape=shape,
        values=values,
        summary=summary,
        units=_UNITS,
        plots=[
            Plot("Reach", ["reach"]),
            Plot("Jaw opening", ["jaw_opening"]),
            Plot.of_path("The jaws' paths", "T", "J"),
        ],
    )


def _reach(motion: Motion) -> Array:
    return motion.points["T"].position[:, 0]
