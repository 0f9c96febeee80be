"""The toggle press: a crank pushes the knee K of two links nearly straight, and so the ram down along -Y."""

import cmath
import math
from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Angle,
    Array,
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
    Slider,
    Study,
    bolts,
    linkage,
    placed,
    rounded_rectangle,
)

_MOST_BEND = 60.0  # Degrees that a toggle link may lean.
_LEAST_CRANK = 4.0  # mm
_PUNCH = 0.45  # From the ram's pin to its face, in toggle lengths.
_UNITS = {"stroke": "mm", **dict.fromkeys(("toggle_angle", "toggle_angle_min", "toggle_angle_max"), "°")}


class TogglePress(Parameters):
    toggle: Length = Field(80, description="Each of the two toggle links, from the pivot T to K and on to R.")
    crank: Length = Field(25, description="The driven link, from the pivot O to B.")
    rod: Length = Field(110, description="From B to the knee K.")
    closed_angle: Annotated[Angle, Field(ge=0.5, le=30)] = Field(
        3, description="How far the toggle links lean from straight, with the press closed."
    )


def toggle_press(given: TogglePress) -> Mechanism:
    toggle, crank, rod, lean = given.toggle, given.crank, given.rod, math.radians(given.closed_angle)
    if crank > (most := toggle * (math.sin(math.radians(_MOST_BEND)) - math.sin(lean)) / 2.2):
        raise InputError(
            f"crank = {crank:g} folds the knee too far for toggle = {toggle:g}; use {most:.4g} or less"
        )
    if crank < _LEAST_CRANK:
        raise InputError(f"crank = {crank:g} leaves no room for its pins; use {_LEAST_CRANK:g} or more")
    if rod < 3 * crank:
        raise InputError(f"rod = {rod:g} is too short for crank = {crank:g}; use {3 * crank:g} or more")
    # Drawn closed: the crank and the rod are in line, and level.
    knee = cmath.rect(toggle, lean - math.pi / 2)
    pin, ram = knee + rod, 2 * knee.imag
    sketch = Sketch(
        points={
            "T": (0, 0),
            "K": (knee.real, knee.imag),
            "B": (pin.real, pin.imag),
            "O": (pin.real + crank, pin.imag),
            "R": (0, ram),
            "P": (0, ram - _PUNCH * toggle),
        },
        links={"frame": "OT", "crank": "OB", "rod": "BK", "upper": "TK", "lower": "KR", "ram": "RP"},
        driver="crank",
        sliders=[Slider(point="R", direction=-90, link="ram")],
    )
    return linkage(
        sketch,
        pin_diameter=min(toggle / 13, crank / 2.6),
        shape=partial(_shape, ram, _PUNCH * toggle),
        values=_values,
        summary=_summary,
        units=_UNITS,
        plots=[*Plot.of_point("R", "y"), Plot("Toggle angle", ["toggle_angle"])],
    )


def _toggle_angle(motion: Motion) -> Array:
    return motion.links["upper"].angle + 90


def _values(motion: Motion) -> dict[str, Array]:
    """Without friction, the ram's force over the push on the crank pin is the inverse of their speeds."""
    pin, ram = (np.linalg.norm(motion.points[point].velocity, axis=1) for point in "BR")
    advantage = np.divide(pin, ram, out=np.full(len(pin), np.inf), where=ram > 1e-9 * pin)
    return {"toggle_angle": _toggle_angle(motion), "mechanical_advantage": advantage}


def _summary(study: Study) -> dict[str, Any]:
    stroke, lean = (
        study.extremes(lambda motion: motion.points["R"].position[:, 1]),
        study.extremes(_toggle_angle),
    )
    return {
        "stroke": stroke.span,
        "time_ratio": study.time_ratio(stroke),
        "toggle_angle_min": lean.low,
        "toggle_angle_max": lean.high,
    }


def _shape(closed: float, punch: float, plan: Plan, sizes: Sizes) -> Plan:
    """A flat face on the ram, and an anvil that it closes on, all but the room for a blank."""
    pin, back = sizes.pin_diameter, sizes.boss_radius + 0.5 * sizes.pin_diameter
    plan = plan.reshaped(
        "ram", placed(rounded_rectangle(punch + back, 4 * pin, 0.5 * pin), (punch - back) / 2), ()
    )
    middle = 1j * (closed - punch - sizes.margin - 2 * pin)
    anvil = Body(
        "anvil",
        "frame",
        Region(placed(rounded_rectangle(10.5 * pin, 4 * pin, pin), middle)),
        level_with="ram",
    )
    return plan + Plan((anvil,), bolts("anvil", [middle + side * 4 * pin for side in (-1, 1)]))
