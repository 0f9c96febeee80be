"""Oldham's coupling: a disc slides in a slot of each hub, and the two slots are at right angles.

The input shaft lies along the X axis, and the output shaft along y = offset.
"""

from functools import partial
from typing import Any

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Array,
    Bench,
    Gap,
    InputError,
    Jet,
    Joint,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Placement,
    Plot,
    Pose,
    SpatialSkeleton,
    Study,
    X,
    Y,
    spatial,
)

_DISC, _TONGUE, _HUB = 0.12, 0.12, 0.4  # Along the shafts, in diameters.
_SMALLEST = 10.0
_UNITS = {
    **dict.fromkeys(("diameter", "stroke", "engagement_min"), "mm"),
    **dict.fromkeys(("input_sliding_speed", "output_sliding_speed", "sliding_speed_max"), "mm/s"),
}


class OldhamCoupling(Parameters):
    offset: Gap = Field(10, description="Between the two shafts.")
    diameter: Length | None = Field(
        None,
        description="Of the hubs and the disc. Left out: five times the offset, or 20 if that is more.",
        examples=[50],
    )


def oldham_coupling(given: OldhamCoupling) -> Mechanism:
    offset, diameter = given.offset, given.diameter or max(5 * given.offset, 20.0)
    if diameter < (least := max(2.5 * offset, _SMALLEST)):
        raise InputError(
            f"diameter = {diameter:g} is too small to keep the disc in its slots with offset = {offset:g}; "
            f"use {least:g} or more"
        )
    end = (_DISC / 2 + _HUB) * diameter
    joints = (
        Joint("A", ("input", "frame"), (0, 0, -end)),
        Joint("disc/input", ("input", "disc"), axis=X, slides=True),
        Joint("disc/output", ("output", "disc"), axis=Y, slides=True),
        Joint("B", ("output", "frame"), (0, 0, end)),
    )

    def summary(study: Study) -> dict[str, Any]:
        slip = study.extremes(lambda motion: motion.slides["disc/input"].position)
        return {
            "diameter": diameter,
            "stroke": slip.span,
            "sliding_speed_max": study.extremes(
                lambda motion: abs(motion.slides["disc/input"].velocity)
            ).high,
            "engagement_min": diameter - max(slip.high, -slip.low),
        }

    return spatial(
        SpatialSkeleton(joints, "input", 2 * diameter, marks={"C": ("disc", (0, 0, 0))}),
        partial(_poses, offset),
        partial(_parts, offset, diameter),
        pin_diameter=diameter / 5,
        home=30.0,
        values=_values,
        summary=summary,
        units=_UNITS,
        plots=Plot.of_slides("disc/input", "disc/output"),
    )


def _poses(offset: float, at: Array) -> dict[str, Pose]:
    angle = Jet.steady(np.radians(at))
    driving, driven = (Pose().placed(Placement((0, y, 0), X, Y)).turned(angle) for y in (0, offset))
    along, across = offset * np.cos(angle.value), offset * np.sin(angle.value)
    return {"input": driving, "disc": driving.slid(Jet(along, -across, -along), X), "output": driven}


def _values(motion: Motion) -> dict[str, Array]:
    return {f"{hub}_sliding_speed": motion.slides[f"disc/{hub}"].velocity for hub in ("input", "output")}


def _parts(offset: float, diameter: float, bench: Bench) -> None:
    from cadmech_slider_crank import oldham_solids as solids

    sizes = bench.sizes
    if not 0.08 * diameter <= sizes.pin_diameter <= 0.35 * diameter:
        raise InputError(
            f"stock.pin_diameter = {sizes.pin_diameter:g} does not suit hubs of diameter = {diameter:g}; use "
            f"from {0.08 * diameter:g} to {0.35 * diameter:g}"
        )
    face, tip, end = np.cumsum([_DISC / 2, _TONGUE, _HUB - _TONGUE]) * diameter
    bench.add("disc", "disc", solids.disc(diameter, face, tip))
    for link, way, block, outer in (
        ("input", -1, "bearing_A", "handwheel"),
        ("output", 1, "bearing_B", "coupling"),
    ):
        seat = way * (tip + 0.07 * diameter)
        hub = solids.hub(diameter, way, face, tip, end, sizes.play).cut(
            bench.shaft_hole(seat, way * (end + 1))
        )
        bench.add(f"{link}_hub", link, hub)
        bench.shaft(f"{link}_shaft", link, seat, bench.bearing(block, link, way * end, way, outer)[1])
        bench.fit(f"{link}_hub", "disc", block)
        bench.fit(f"{link}_shaft", block)
    bench.make_room((0, offset / 2, 0), (diameter + offset) / 2)
