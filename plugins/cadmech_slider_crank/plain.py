"""The slider-crank: a crank drives a slider along a straight guide through a connecting rod."""

import math
from functools import partial
from typing import Any

from pydantic import Field

from cadmech.kit import (
    InputError,
    Length,
    Mechanism,
    Offset,
    Parameters,
    Plot,
    Point,
    Sketch,
    Slider,
    Study,
    linkage,
)
from cadmech_slider_crank.engine_forces import LOADING, UNITS, rod_masses


class SliderCrank(Parameters):
    crank: Length = Field(40, description="The driven link, from the pivot O to B.")
    rod: Length = Field(140, description="The connecting rod, from B to the slider's pin S.")
    offset: Offset = Field(0, description="S runs along y = offset.")
    rod_point: Point | None = Field(
        None,
        description="The point P on the rod: [along, across] from B toward S. Left out: the middle.",
        examples=[[50, 20]],
    )


def slider_crank(engine: SliderCrank) -> Mechanism:
    reach = engine.crank + engine.rod
    if abs(engine.offset) >= reach * (1 - 1e-9):
        raise InputError(
            f"offset = {engine.offset:g} puts the guide out of reach. With crank = {engine.crank:g} and "
            f"rod = {engine.rod:g} it must be between {-reach:g} and {reach:g}; for the crank to turn fully, "
            "rod must be more than crank and offset together"
        )
    return linkage(
        _sketch(engine),
        summary=partial(_summary, engine),
        units={"stroke": "mm"} | UNITS,
        loading=LOADING,
        plots=[*Plot.of_slides("slider/frame"), *Plot.of_links("rod"), Plot.of_path("The rod's point", "P")],
    )


def _sketch(engine: SliderCrank) -> Sketch:
    """Drawn with the crank at 60°, or in the middle of its range if that is near or past a limit."""
    angle = math.pi / 3
    if abs(engine.crank * math.sin(angle) - engine.offset) > 0.9 * engine.rod:
        low, high = (min(max((engine.offset + s * engine.rod) / engine.crank, -1), 1) for s in (-1, 1))
        angle = math.asin((low + high) / 2)
    x, y = engine.crank * math.cos(angle), engine.crank * math.sin(angle)
    slider = (x + math.sqrt(engine.rod**2 - (y - engine.offset) ** 2), engine.offset)
    return Sketch(
        points={"O": (0, 0), "B": (x, y), "S": slider},
        links={"frame": "O", "crank": "OB", "rod": "BS"},
        driver="crank",
        lengths={("O", "B"): engine.crank, ("B", "S"): engine.rod},
        sliders=[Slider(point="S", link="slider")],
        tracers={"P": ("rod", engine.rod_point or (engine.rod / 2, 0))},
    )


def _summary(engine: SliderCrank, study: Study) -> dict[str, Any]:
    stroke = study.extremes(lambda motion: motion.points["S"].position[:, 0])
    masses = {"rod_masses": rod_masses(study, engine.rod)} if study.has_forces else {}
    return {"stroke": stroke.span, "time_ratio": study.time_ratio(stroke), **masses}
