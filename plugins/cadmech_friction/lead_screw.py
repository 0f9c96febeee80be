"""The lead screw. The handwheel is toward +X. Turned forward, it pushes the nut away against its load."""

import math
from functools import partial
from typing import Literal

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Array,
    Bench,
    Contact,
    Count,
    Cycle,
    Disc,
    InputError,
    Jet,
    Joint,
    Length,
    Load,
    Loading,
    Mechanism,
    Motion,
    Parameters,
    Placement,
    Plot,
    Pose,
    SpatialSkeleton,
    X,
    Y,
    circle,
    spatial,
)
from cadmech_friction.faces import (
    METERS,
    THEORIES,
    THEORY_HELP,
    Face,
    Friction,
    Push,
    Theory,
    by_theory,
    require_share,
    require_size,
    units_by_theory,
)
from cadmech_friction.outlines import LINING, disc
from cadmech_friction.shafts import LEVEL, driven, require_shaft
from cadmech_friction.threads import Thread

_FLANKS = {"square": 0.0, "acme": 14.5, "trapezoidal": 15.0}  # Degrees.
_MOST_PITCHES = 40
_FLANK_GAP = 0.04  # In pitches, but at least the whole fit: printed flanks overhang.
_UNITS = {
    **units_by_theory(collar_torque="N·m", raising_torque="N·m", lowering_torque="N·m", power="W"),
    **units_by_theory(collar_pressure="MPa"),
    **dict.fromkeys(("friction_torque", "torque", "thread_raising_torque", "thread_lowering_torque"), "N·m"),
    **dict.fromkeys(("lead", "mean_diameter", "travel"), "mm"),
    **{"lead_angle": "°", "friction_angle": "°", "thread_pressure": "MPa", "power_loss": "W"},
}


class LeadScrew(Parameters):
    diameter: Length = Field(20, description="Over the screw's thread.")
    pitch: Length | None = Field(
        None, description="From one ridge to the next. Left out: a quarter of the diameter.", examples=[4]
    )
    starts: Count = Field(1, ge=1, le=4, description="How many ridges run side by side.")
    thread: Literal["square", "acme", "trapezoidal"] = Field("square", description="The thread's form.")
    stroke: Length | None = Field(
        None, description="How far the nut moves. Left out: five pitches.", examples=[30]
    )
    nut_threads: Count = Field(2, ge=1, le=10, description="The pitches of thread in the nut.")
    load: Push = Field(500, description="The force on the nut, toward the handwheel.")
    friction: Friction = Field(0.15, description="The coefficient of friction in the thread.")
    collar_outer_radius: Length | None = Field(
        None, description="Of the face that takes the thrust. Left out: 0.7 of the diameter.", examples=[14]
    )
    collar_inner_radius: Length | None = Field(
        None, description="Of that face. Left out: 0.35 of the diameter.", examples=[7]
    )
    collar_friction: Friction = Field(0.1, description="The coefficient of friction there.")
    theory: Theory = Field("uniform-pressure", description=THEORY_HELP)


def build(given: LeadScrew) -> Mechanism:
    diameter = given.diameter
    thread = Thread(diameter, given.pitch or diameter / 4, given.starts, math.radians(_FLANKS[given.thread]))
    collar = Face(given.collar_inner_radius or 0.35 * diameter, given.collar_outer_radius or 0.7 * diameter)
    stroke, advance = given.stroke or 5 * thread.pitch, thread.lead / math.tau
    require_size("diameter", diameter, 6)
    require_share("pitch", thread.pitch, 0.05, 0.35, "diameter", diameter)
    require_share("stroke", stroke, 0.1, _MOST_PITCHES, "pitch", thread.pitch)
    require_share("collar_outer_radius", collar.outer, 0.4, 2, "diameter", diameter)
    require_share(
        "collar_inner_radius",
        collar.inner,
        0.25 * diameter / collar.outer,
        0.95,
        "collar_outer_radius",
        collar.outer,
    )
    if given.friction >= (most := 1 / math.tan(thread.lead_angle) / thread.wedging):
        raise InputError(f"friction = {given.friction:g} jams so steep a thread; use less than {most:.3g}")
    spare = math.ceil(stroke / thread.pitch - 1e-9)  # The screw's rows below the nut, at the start.

    def poses(at: Array) -> dict[str, Pose]:
        return {"screw": driven(at), "nut": LEVEL.slid(Jet(-advance * np.radians(at), -advance, 0.0))}

    def flank(at: Array) -> tuple[Array, Array]:
        along = (spare + 1.25) * thread.pitch - advance * np.radians(at)
        normal = np.array([1, -math.tan(thread.flank), -math.tan(thread.lead_angle)])
        return np.outer(along, X) + thread.mean_radius * np.array(Y), np.tile(
            normal / np.linalg.norm(normal), (len(at), 1)
        )

    def values(motion: Motion) -> dict[str, Array]:
        way = -1 if motion.speed < 0 else 1
        rubbing = collar.torque(given.theory, given.load, given.collar_friction)
        torque = np.full(len(motion.at), thread.torque(given.load, given.friction, way) + rubbing)
        lost = torque - way * given.load * advance * METERS
        return {
            "travel": advance * np.radians(motion.at),
            "torque": torque,
            "friction_torque": lost,
            "power_loss": lost * abs(motion.speed),
        }

    def loads(motion: Motion) -> list[Load]:
        rubbing = Load("screw", torque=values(motion)["friction_torque"], resists=True)
        return [Load("nut", (given.load, 0.0, 0.0)), rubbing]

    joints = (Joint("A", ("screw", "frame")), Joint("nut/frame", ("frame", "nut"), axis=X, slides=True))
    return spatial(
        SpatialSkeleton(joints, "screw", stroke + 4 * diameter, (Contact(("screw", "nut"), flank),)),
        poses,
        partial(_parts, thread, collar, spare, given.nut_threads),
        pin_diameter=min(0.4 * diameter, 3 * thread.pitch),
        cycle=Cycle(0.0, 360 * stroke / thread.lead, closed=False),
        values=values,
        summary=lambda study: _figures(given, thread, collar, study.sampled.speed),
        units=_UNITS,
        loading=Loading(loads=loads),
        plots=[Plot("Torque", ["torque", "friction_torque"]), *Plot.of_slides("nut/frame")],
    )


def _figures(given: LeadScrew, thread: Thread, collar: Face, speed: float) -> dict[str, float | bool]:
    raising, lowering = (thread.torque(given.load, given.friction, way) for way in (1, -1))
    useful = given.load * thread.lead / math.tau * METERS
    figures = {
        "lead": thread.lead,
        "mean_diameter": 2 * thread.mean_radius,
        "lead_angle": math.degrees(thread.lead_angle),
        "friction_angle": math.degrees(thread.friction_angle(given.friction)),
        "self_locking": lowering > 0,
        "thread_raising_torque": raising,
        "thread_lowering_torque": lowering,
        "thread_efficiency": useful / raising,
        "thread_pressure": given.load / (math.pi * thread.mean_radius * thread.pitch * given.nut_threads),
    }
    for theory in THEORIES:
        rubbing = collar.torque(theory, given.load, given.collar_friction)
        own = {
            "collar_torque": rubbing,
            "collar_pressure": collar.pressure(theory, given.load, collar.inner),
            "raising_torque": raising + rubbing,
            "lowering_torque": lowering + rubbing,
            "efficiency": useful / (raising + rubbing),
            "power": (raising + rubbing) * abs(speed),
        }
        figures |= {by_theory(name, theory): value for name, value in own.items()}
    return figures


def _parts(thread: Thread, collar: Face, spare: int, rows: int, bench: Bench) -> None:
    from cadmech_friction import solids

    sizes, shaft, diameter = bench.sizes, bench.sizes.pin_diameter, thread.diameter
    most = min(1.5 * thread.root_radius, 1.7 * collar.inner)
    require_shaft(sizes, 0.1 * diameter, most, f"the core and collar of a screw of diameter = {diameter:g}")
    if sizes.fit > thread.pitch / 6:
        raise InputError(
            f"pitch = {thread.pitch:g} is too fine for stock.fit = {sizes.fit:g}; use a pitch of "
            f"{6 * sizes.fit:.3g} or more, or a fit of {thread.pitch / 6:.3g} or less"
        )
    ridge = thread.on_screw(spare + rows + 1)
    (bottom, top), boss = ridge.ends, 0.72 * diameter
    bench.add("screw", "screw", solids.screw(ridge, bench.shaft_hole(bottom - 1, top + 1)))

    rod = 0.35 * shaft
    offset = max(boss, collar.outer) + sizes.margin + 1.5 * rod
    rods = [Disc(side * offset + 0j, rod) for side in (-1, 1)]
    bores = [Disc(center, rod + sizes.play) for center, _ in rods]
    inside = thread.in_nut(rows, spare, sizes.play / 2, max(sizes.fit, _FLANK_GAP * thread.pitch))
    bench.add("nut", "nut", solids.nut(inside, boss, bores))

    heights = (top + np.cumsum([sizes.margin, 0.5 * shaft, 0.25 * shaft])).tolist()
    thrust = (
        disc(thread.root_radius, top, heights[0], bench.shaft_section),
        disc(collar.outer, *heights[:2], bench.shaft_section),
        disc(collar.outer, *heights[1:], circle(collar.inner)),
    )
    bench.add("thrust_collar", "screw", thrust, color=LINING)
    far, stop = bench.bearing("bearing_A", "screw", heights[2], 1, "handwheel", rods, collar.outer + rod)
    near, start = bench.bearing("bearing_B", "screw", bottom, -1, "collar", rods)
    bench.shaft("shaft", "screw", start, stop)
    bar = (disc(rod, near + sizes.margin, far - sizes.margin),)
    for number, (center, _) in enumerate(rods, 1):
        bench.add(f"rod_{number}", "frame", bar, Placement((0, center.real, 0), X, Y), hardware=True)
        bench.fit("nut", f"rod_{number}")
    bench.fit("screw", "nut", "bearing_B")
    bench.fit("bearing_A", "thrust_collar", "shaft")
    bench.fit("bearing_B", "shaft")
    bench.make_room(((bottom + top) / 2, 0, 0), max(boss, collar.outer + rod))
