"""The oscillating-cylinder engine: the piston rod is pinned straight to the crank, and the cylinder rocks."""

import cmath
import math
from functools import partial
from typing import Any

from pydantic import Field

from cadmech.kit import (
    Axle,
    Body,
    InputError,
    Length,
    Mechanism,
    Parameters,
    Plan,
    Plot,
    Region,
    Sizes,
    Sketch,
    Slider,
    Study,
    linkage,
)
from cadmech_slider_crank.barrel import Barrel
from cadmech_slider_crank.engine_limits import require, require_bore, require_crank
from cadmech_slider_crank.engine_outlines import between_spokes, flywheel, lines


class OscillatingCylinder(Parameters):
    crank: Length = Field(20, description="From the crankshaft O to the crank pin B: half the stroke.")
    center_distance: Length = Field(95, description="From O to the trunnion T, on which the cylinder rocks.")
    bore: Length = Field(24, description="The piston's width.")
    flywheel_radius: Length | None = Field(None, description="Left out: to suit the rest.", examples=[48])


def oscillating_cylinder(engine: OscillatingCylinder) -> Mechanism:
    if engine.center_distance <= 1.01 * engine.crank:
        raise InputError(
            f"center_distance = {engine.center_distance:g} puts the trunnion within the crank's reach; with "
            f"crank = {engine.crank:g} the cylinder needs about {3.5 * engine.crank:g} or more"
        )
    pin, trunnion = cmath.rect(engine.crank, math.pi / 3), engine.center_distance
    heading = cmath.phase(trunnion - pin)
    piston = pin + cmath.rect(trunnion, heading)
    sketch = Sketch(
        points={"O": (0, 0), "T": (trunnion, 0), "B": (pin.real, pin.imag), "P": (piston.real, piston.imag)},
        links={"frame": "OT", "crank": "OB", "piston": "BP", "cylinder": "T"},
        driver="crank",
        sliders=[Slider(point="P", on="cylinder", direction=math.degrees(heading), link="piston")],
    )
    return linkage(
        sketch,
        pin_diameter=min(engine.crank / 4.5, engine.bore / 4),
        shape=partial(_plan, engine),
        summary=_summary,
        units={"stroke": "mm", "cylinder_swing": "°"},
        plots=[*Plot.of_slides("piston/cylinder"), *Plot.of_links("cylinder")],
    )


def _plan(engine: OscillatingCylinder, _: Plan, sizes: Sizes) -> Plan:
    crank, trunnion = engine.crank, engine.center_distance
    barrel = Barrel(engine.bore, 2 * crank, sizes)
    require_crank(crank, sizes)
    require_bore("bore", engine.bore, sizes)
    least = crank + barrel.gland_end + sizes.boss_radius + sizes.margin
    require("center_distance", trunnion, least, "lets the crank pin strike the cylinder", sizes)
    beside = trunnion - barrel.gland_end - sizes.pin_diameter - sizes.margin
    suited = max(min(2.5 * crank, beside), crank + sizes.boss_radius)
    most = trunnion - sizes.head_radius - 2 * sizes.margin
    eye = between_spokes(sizes.boss_radius, barrel.rod_half_width, 1)
    bodies = (
        Body("flywheel", "crank", flywheel(engine.flywheel_radius or suited, crank, most, sizes)),
        Body("piston", "piston", Region((eye, *lines([eye.end, *barrel.piston(trunnion), eye.start])))),
    )
    axles = (
        Axle("O", "crank", 0j, {"flywheel": 0j}, ground=0j, keyed=True, handle="wheel"),
        Axle("B", "crank", crank, {"flywheel": crank, "piston": 0j}),
        Axle("T", "frame", trunnion, {"cylinder": 0j}, ground=trunnion),
    )
    return Plan(bodies, axles) + barrel.plan("cylinder", "cylinder", "piston", pins=(0.0,))


def _summary(study: Study) -> dict[str, Any]:
    stroke = study.extremes(lambda motion: motion.slides["piston/cylinder"][0])
    swing = study.extremes(lambda motion: motion.links["cylinder"].angle)
    return {"stroke": stroke.span, "cylinder_swing": swing.span, "time_ratio": study.time_ratio(swing)}
