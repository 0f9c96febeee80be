"""Radial and rotary engines: one chain, with the cylinders or else the crank held still."""

from functools import partial

from cadmech.kit import (
    Axle,
    Body,
    Disc,
    Mechanism,
    Plan,
    Plot,
    Region,
    Sizes,
    bolts,
    circle,
    hull,
    linkage,
    placed,
)
from cadmech_slider_crank.engine_outlines import propeller, windows
from cadmech_slider_crank.star import UNITS, Star, sketch, summary
from cadmech_slider_crank.star_parts import BLOCK, StarParts


def radial_engine(star: Star) -> Mechanism:
    return linkage(
        sketch(star, block="frame", crank="crank", block_angle=90, crank_angle=15),
        pin_diameter=star.suited_pin,
        shape=partial(_radial_plan, star),
        summary=partial(summary, star, "frame"),
        units=UNITS,
        plots=Plot.of_slides("piston_1/frame", "piston_2/frame"),
    )


def rotary_engine(star: Star) -> Mechanism:
    return linkage(
        sketch(star, block=BLOCK, crank="frame", block_angle=0, crank_angle=90),
        pin_diameter=star.suited_pin,
        shape=partial(_rotary_plan, star),
        summary=partial(summary, star, BLOCK),
        units=UNITS,
        plots=[*Plot.of_slides(f"piston_1/{BLOCK}", f"piston_2/{BLOCK}"), Plot.of_path("Piston pin", "S1")],
    )


def _radial_plan(star: Star, plain: Plan, sizes: Sizes) -> Plan:
    """The rods sweep over the shaft's end, so the propeller is keyed to the crank pin, as a front web."""
    parts, boss, throw = StarParts(star, sizes, "frame", 1j), sizes.boss_radius, star.crank
    web = hull([Disc(throw, boss), Disc(-0.35 * throw, 0.65 * throw + boss)])
    tip = 1.25 * parts.radius
    bodies = (
        Body("crank", "crank", Region(web), level_with=BLOCK),
        Body(
            "propeller", "crank", Region(propeller(2 * boss, 1.1 * boss, tip)), envelope=Region(circle(tip))
        ),
    )
    axles = (
        Axle("O", "crank", 0j, {"crank": 0j}, ground=0j, keyed=True, handle="wheel"),
        Axle("B", "crank", throw, {"crank": throw, "master_rod": 0j, "propeller": throw}, keyed=True),
        *bolts(BLOCK, parts.bolts, "bolt"),
    )
    return parts.plan(plain) + Plan(bodies, axles)


def _rotary_plan(star: Star, plain: Plan, sizes: Sizes) -> Plan:
    """The propeller's hub is the back of the crankcase, and turns on a shaft that is keyed to the base."""
    parts, pin = StarParts(star, sizes, BLOCK, 1), star.crank * 1j
    tip = 1.5 * parts.radius
    blades = propeller(parts.outer, 0.16 * parts.outer, tip)
    back = Region(placed(blades, 0j, parts.bolts[0] / parts.bolt_circle), windows(parts.inner, sizes))
    web = hull([Disc(0j, sizes.boss_radius), Disc(pin, sizes.boss_radius)])
    bodies = (
        Body("propeller", BLOCK, back, envelope=Region(circle(tip)), hub=True),
        Body("crank", "frame", Region(web), level_with=BLOCK),
    )
    axles = (
        Axle("O", "frame", 0j, {"propeller": 0j, "crank": 0j}, ground=0j, keyed=True),
        Axle("B", "frame", pin, {"crank": pin, "master_rod": 0j}),
        *(Axle(f"bolt_{n}", BLOCK, at, {"propeller": at, BLOCK: at}) for n, at in enumerate(parts.bolts, 1)),
    )
    footprint = tuple(parts.inner * way for way in (1, 1j, -1, -1j))
    return parts.plan(plain) + Plan(bodies, axles, footprint=footprint)
