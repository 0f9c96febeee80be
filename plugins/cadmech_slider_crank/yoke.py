"""The Scotch yoke: a block on the crank pin slides across a yoke, which moves harmonically along X."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from pydantic import Field

from cadmech.kit import (
    Arc,
    InputError,
    Length,
    Line,
    Loop,
    Mechanism,
    Parameters,
    Plan,
    Plot,
    Sizes,
    Sketch,
    Slider,
    Study,
    circle,
    frame_guide,
    linkage,
)

_LEAST_CRANK = 4.0  # mm
_UNITS = {"stroke": "mm", "speed_max": "mm/s", "acceleration_max": "mm/s²"}


class ScotchYoke(Parameters):
    crank: Length = Field(30, description="From the pivot O to the pin B: half the stroke.")


def scotch_yoke(given: ScotchYoke) -> Mechanism:
    crank = given.crank
    if crank < _LEAST_CRANK:
        raise InputError(f"crank = {crank:g} leaves no room for its pins; use {_LEAST_CRANK:g} or more")
    x, y = 0.6 * crank, 0.8 * crank
    sketch = Sketch(
        points={"O": (0, 0), "B": (x, y), "Y": (x, 0), "S": (x + 4 * crank, 0)},
        links={"frame": "O", "crank": "OB", "yoke": "YS"},
        driver="crank",
        sliders=[Slider(point="B", on="yoke", direction=90, link="block"), Slider(point="S", link="yoke")],
    )
    return linkage(
        sketch,
        pin_diameter=crank / 5,
        shape=partial(_shape, crank),
        summary=_summary,
        units=_UNITS,
        plots=Plot.of_slides("yoke/frame"),
    )


def _summary(study: Study) -> dict[str, Any]:
    return {
        "stroke": study.extremes(lambda motion: motion.points["Y"].position[:, 0]).span,
        "speed_max": study.extremes(lambda motion: abs(motion.points["Y"].velocity[:, 0])).high,
        "acceleration_max": study.extremes(lambda motion: abs(motion.points["Y"].acceleration[:, 0])).high,
    }


def _shape(crank: float, plan: Plan, sizes: Sizes) -> Plan:
    """A disc for the crank, and a T on two shoes for the yoke: one shoe would jam under the offset load."""
    pin, disc = sizes.pin_diameter, crank + 2 * sizes.pin_diameter
    if pin > crank / 2.6:
        raise InputError(
            f"stock.pin_diameter = {pin:g} is too thick for the crank; use {crank / 2.6:.3g} or less"
        )
    rear = disc + crank + 6.5 * pin
    front = rear + max(1.5 * crank, 5 * pin)
    plan = plan.reshaped("crank", circle(disc)).reshaped(
        "yoke", _tee(disc + sizes.margin, 2 * pin, front, 1.25 * pin)
    )
    kept = replace(
        plan,
        footprint=(complex(-disc),),
        bodies=(plan.body("crank"), plan.body("block")),
        axles=tuple(axle for axle in plan.axles if axle.name in ("O", "B")),
    )
    return kept + frame_guide(sizes, plan.body("yoke"), (rear, front), -crank, 1, 2 * crank)


def _tee(reach: float, head: float, length: float, stem: float) -> Loop:
    """A bar from y = -`reach` to `reach`, and one from it along X. `head` and `stem` are half widths."""
    top, bottom = Arc(1j * reach, head, 0, math.pi), Arc(-1j * reach, head, math.pi, math.pi)
    end, under, over = Arc(length, stem, -math.pi / 2, math.pi), complex(head, -stem), complex(head, stem)
    to_end = Line(bottom.end, under), Line(under, end.start)
    return top, Line(top.end, bottom.start), bottom, *to_end, end, Line(end.end, over), Line(over, top.start)
