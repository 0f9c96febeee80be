"""The thrust bearing. The shaft is pushed along +X, and the large end of the faces is at x = 0."""

import math
from functools import partial
from typing import Literal

import numpy as np
from pydantic import Field

from cadmech.kit import (
    SOLID_CONTACT_GAP,
    Angle,
    Array,
    Bench,
    Disc,
    Gap,
    Joint,
    Length,
    Load,
    Loading,
    Mechanism,
    Motion,
    Number,
    Parameters,
    Placement,
    Plot,
    SpatialSkeleton,
    X,
    Y,
    spatial,
)
from cadmech_friction.faces import (
    THEORY_HELP,
    UNITS,
    Face,
    Friction,
    Push,
    Theory,
    require_share,
    require_size,
)
from cadmech_friction.outlines import LINING
from cadmech_friction.shafts import driven, require_shaft

_PADS = 3
_RUNNER, _PAD, _BACK, _CORE = 0.2, 0.35, 0.15, 0.02  # In outer radii.


class ThrustBearing(Parameters):
    kind: Literal["collar", "pivot"] = Field(
        "collar", description="A collar's shaft goes on through the seat; a pivot is the shaft's end."
    )
    outer_radius: Length = Field(30, description="Of the faces.")
    inner_radius: Gap | None = Field(
        None, description="Left out: half the outer radius for a collar, and 0 for a pivot.", examples=[15]
    )
    half_angle: Angle = Field(90, ge=15, le=90, description="Between the axis and the faces; 90 is flat.")
    coverage: Number = Field(
        0.5, ge=0.3, le=1, description="The share of the ring that the seat's three pads cover; 1 is all."
    )
    force: Push = Field(500, description="The load along the shaft.")
    friction: Friction = Field(0.05, description="The coefficient of friction.")
    theory: Theory = Field("uniform-pressure", description=THEORY_HELP)


def build(given: ThrustBearing) -> Mechanism:
    outer, is_collar = given.outer_radius, given.kind == "collar"
    inner = is_collar * outer / 2 if given.inner_radius is None else given.inner_radius
    require_size("outer_radius", outer, 8)
    require_share("inner_radius", inner, 0.2 * is_collar, 0.95, "outer_radius", outer)
    face = Face(inner, outer, math.radians(given.half_angle), given.coverage)
    torque = face.torque(given.theory, given.force, given.friction)

    def values(motion: Motion) -> dict[str, Array]:
        steady = np.full(len(motion.at), torque)
        return {"friction_torque": steady, "power_loss": steady * abs(motion.speed)}

    loads = [Load("shaft", (given.force, 0.0, 0.0)), Load("shaft", torque=torque, resists=True)]
    return spatial(
        SpatialSkeleton((Joint("A", ("shaft", "frame")),), "shaft", 4 * outer),
        lambda at: {"shaft": driven(at)},
        partial(_parts, face, is_collar),
        pin_diameter=min(0.4 * outer, 1.2 * inner) if is_collar else 0.4 * outer,
        values=values,
        summary=lambda study: face.figures(given.force, given.friction, study.sampled.speed),
        units=UNITS,
        loading=Loading(loads=lambda _: loads),
        plots=[Plot("Friction torque", ["friction_torque"])],
    )


def _parts(face: Face, is_collar: bool, bench: Bench) -> None:
    from cadmech_friction import solids

    sizes, inner, outer, depth = bench.sizes, face.inner, face.outer, face.depth
    shaft = sizes.pin_diameter
    if is_collar:
        require_shaft(sizes, 0.1 * outer, min(0.7 * outer, 1.5 * inner), f"inner_radius = {inner:g}")
    else:
        require_shaft(sizes, 0.1 * outer, 0.7 * outer, f"outer_radius = {outer:g}")
    neck = -_RUNNER * outer
    back = neck - shaft
    runner = [(shaft / 2, back), (shaft, back), (shaft, neck), (outer, neck), (outer, 0), (inner, depth)]
    runner += [(shaft / 2, depth)] if is_collar else [(0, depth), (0, neck), (shaft / 2, neck)]
    bench.add("runner", "shaft", solids.revolved(runner))

    shift, bore = SOLID_CONTACT_GAP / math.sin(face.half_angle), is_collar * sizes.hole_radius
    root = depth + _PAD * outer
    wall = root + _BACK * outer
    end = wall + 1.5 * shaft
    eye = max(inner, _CORE * outer)  # Pads that met at a pivot's very center would not make a sound solid.
    slope = [(eye, shift + depth * (outer - eye) / (outer - inner)), (outer, shift)]
    back_and_spigot = [(outer, wall), (shaft, wall), (shaft, end), (bore, end)]
    blank = solids.revolved([*slope, *back_and_spigot, (bore, root), (eye, root)])
    grooves = [(eye / 2, -1), (2 * outer, -1), (2 * outer, root), (eye / 2, root)]
    seat_solid = solids.notched(blank, grooves, 1 - face.coverage, _PADS)
    bench.add("seat", "frame", seat_solid, Placement((0, 0, 0), X, Y), color=LINING)
    bench.block("seat_block", "shaft", wall, end, [Disc(0j, shaft)], 0.7 * outer)

    shoulder = back - sizes.play
    if not is_collar:  # A collar's shaft has its second bearing in the seat.
        bench.block("bearing_B", "shaft", shoulder - shaft, shoulder, [Disc(0j, sizes.hole_radius)])
        bench.fit("bearing_B", "runner", "shaft")
    _, start = bench.bearing("bearing_A", "shaft", back if is_collar else back - 2.5 * shaft, -1, "handwheel")
    bench.shaft("shaft", "shaft", start, end + shaft if is_collar else neck)
    bench.fit("bearing_A", "runner", "shaft")
    bench.fit("seat", "shaft")
    bench.contact("runner", "seat")
    bench.make_room((depth / 2, 0, 0), outer)
