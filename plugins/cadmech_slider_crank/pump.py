"""The pendulum pump: a slider-crank whose slider is held still, so that the crank has no fixed pivot."""

from functools import partial
from typing import Any

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Array,
    Axle,
    Body,
    InputError,
    Jet,
    Length,
    Mechanism,
    Parameters,
    Plan,
    Plot,
    Region,
    Sizes,
    Skeleton,
    Slide,
    Study,
    Track,
    bolts,
    placed,
    planar,
    sliding,
    turning,
)
from cadmech_slider_crank.barrel import Barrel
from cadmech_slider_crank.engine_limits import require, require_bore, require_crank
from cadmech_slider_crank.engine_outlines import between_spokes, connecting_rod, flywheel, lines

_UP = 1j


class PendulumPump(Parameters):
    crank: Length = Field(18, description="From the pin O on the piston rod to the flywheel's center B.")
    pendulum: Length = Field(135, description="From the fixed pivot A to B.")
    bore: Length = Field(30, description="The width of the upper, steam piston.")
    pump_bore: Length = Field(18, description="The width of the lower, pump piston.")
    flywheel_radius: Length | None = Field(None, description="Left out: to suit the rest.", examples=[45])


def pendulum_pump(pump: PendulumPump) -> Mechanism:
    if pump.pendulum <= 1.01 * pump.crank:
        raise InputError(
            f"pendulum = {pump.pendulum:g} is too short for crank = {pump.crank:g} to turn; "
            f"with the steam cylinder it needs about {5.5 * pump.crank:g} or more"
        )
    links: dict[str, dict[str, complex]] = {
        "frame": {"A": 0j},
        "crank": {"O": 0j, "B": complex(pump.crank)},
        "pendulum": {"A": 0j, "B": complex(pump.pendulum)},
        "piston": {"O": 0j},
    }
    return planar(
        Skeleton(links, (Slide("piston/frame", "piston", "frame", "O", 0j, _UP, _UP),), "crank"),
        partial(_tracks, pump),
        partial(_plan, pump),
        pin_diameter=min(pump.crank / 4.5, pump.bore / 4, pump.pump_bore / 4),
        home=20.0,
        summary=_summary,
        units={"stroke": "mm", "pendulum_swing": "°"},
        plots=[*Plot.of_slides("piston/frame"), *Plot.of_links("pendulum")],
    )


def _tracks(pump: PendulumPump, at: Array) -> dict[str, Track]:
    """A sketch needs a driver on the frame, so the loop is closed here: O is straight below A."""
    angle = np.radians(at)
    across, rise = pump.crank * np.cos(angle), pump.crank * np.sin(angle)
    drop = np.sqrt(pump.pendulum**2 - across**2)
    rate = -rise / drop
    drop_rate = -across * rate
    accel = -(across + rate * drop_rate) / drop
    height = Jet(-drop - rise, -drop_rate - across, across * accel - rise * rate + rise)
    return {
        "crank": turning(height.scaled(_UP), Jet.steady(angle)),
        "pendulum": turning(0j, Jet(np.arctan2(-drop, across), rate, accel)),
        "piston": sliding(0j, _UP, height),
    }


def _plan(pump: PendulumPump, sizes: Sizes) -> Plan:
    crank, length = pump.crank, pump.pendulum
    steam, water = Barrel(pump.bore, 2 * crank, sizes), Barrel(pump.pump_bore, 2 * crank, sizes)
    require_crank(crank, sizes)
    require_bore("bore", pump.bore, sizes)
    require_bore("pump_bore", pump.pump_bore, sizes)
    eye_room = sizes.boss_radius + sizes.margin
    least = crank + steam.gland_end + steam.head_end + 2 * eye_room
    require("pendulum", length, least, "leaves no room for the steam cylinder", sizes)
    reach = length - steam.head_end - eye_room  # From O to each piston: the cylinder ends just short of A.
    most = length - sizes.head_radius - 2 * sizes.margin
    suited = max(2.3 * crank, crank + 2 * sizes.boss_radius)
    wheel = flywheel(pump.flywheel_radius or suited, crank, most, sizes)
    outer, *holes = (placed(loop, crank, -1) for loop in wheel.loops)
    eye = between_spokes(sizes.boss_radius, steam.rod_half_width, 2)
    upper, lower = (
        (*lines([eye.start.conjugate(), *one.piston(reach), eye.start]), eye) for one in (steam, water)
    )
    bodies = (
        Body("piston", "piston", Region((*upper, *placed(lower, 0j, -1)))),
        Body("flywheel", "crank", Region(outer, tuple(holes))),
        Body("pendulum", "pendulum", Region(connecting_rod(length, sizes.boss_radius, sizes))),
    )
    axles = (
        Axle("A", "frame", 0j, {"pendulum": 0j}, ground=0j),
        Axle("O", "piston", 0j, {"piston": 0j, "flywheel": 0j}),
        Axle("B", "crank", crank, {"flywheel": crank, "pendulum": length}, keyed=True, handle="knob"),
    )
    plan = Plan(bodies, axles, footprint=(steam.half_width, -steam.half_width))
    for name, barrel, way in (("steam_cylinder", steam, _UP), ("pump_cylinder", water, -_UP)):
        plan += _bolted(name, barrel, -_UP * length + way * reach, way)
    return plan


def _bolted(name: str, barrel: Barrel, middle: complex, way: complex) -> Plan:
    offset = barrel.stroke / 2
    axles = bolts(name, [middle + way * along for along in (-offset, offset)])
    return barrel.plan(name, "frame", "piston", (-offset, offset), middle, way) + Plan(axles=axles)


def _summary(study: Study) -> dict[str, Any]:
    stroke = study.extremes(lambda motion: motion.points["O"].position[:, 1])
    swing = study.extremes(lambda motion: motion.links["pendulum"].angle)
    return {"stroke": stroke.span, "pendulum_swing": swing.span}
