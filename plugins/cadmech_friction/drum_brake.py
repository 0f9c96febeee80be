"""The drum brake. Turning counter-clockwise, the drum makes the left shoe lead and the right one trail."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from pydantic import Field

from cadmech.kit import (
    Angle,
    Array,
    InputError,
    Length,
    Load,
    Loading,
    Mechanism,
    Motion,
    Parameters,
    Plot,
    Study,
    planar,
)
from cadmech_friction import engagement
from cadmech_friction.brake_layout import SIDES, Brake
from cadmech_friction.faces import (
    METERS,
    THEORIES,
    THEORY_HELP,
    Friction,
    Push,
    Theory,
    by_theory,
    require_share,
    require_size,
    units_by_theory,
)
from cadmech_friction.shoes import Lining

_TOE = 168.0  # Degrees from -Y, beyond which a lining would overhang its shoe.
_TORQUES = ("torque", "leading_torque", "trailing_torque", "lever_torque")
_UNITS = {
    **units_by_theory(**dict.fromkeys(_TORQUES, "N·m"), power="W"),
    **units_by_theory(leading_pressure="MPa", trailing_pressure="MPa"),
    **dict.fromkeys(("friction_torque", "leading_torque", "trailing_torque"), "N·m"),
    **{"power_loss": "W", "force_arm": "mm"},
}


class DrumBrake(Parameters):
    radius: Length = Field(60, description="Inside the drum.")
    width: Length | None = Field(
        None, description="Of the linings. Left out: a sixth of the radius.", examples=[10]
    )
    pivot_distance: Length | None = Field(
        None, description="From the center to each shoe's pivot. Left out: 0.75 of the radius.", examples=[45]
    )
    pivot_angle: Angle = Field(15, ge=14, le=40, description="Of each pivot from the line of symmetry.")
    cam_distance: Length | None = Field(
        None, description="From the center to the cam. Left out: 0.75 of the radius.", examples=[45]
    )
    lining_start: Angle = Field(20, ge=0, le=120, description="Where a lining starts, from its shoe's pivot.")
    lining_stop: Angle = Field(125, description="Where it stops.")
    force: Push = Field(200, description="On each shoe's toe, level with the cam's center.")
    friction: Friction = Field(0.3, description="The coefficient of friction.")
    sharing: Literal["equal-force", "equal-travel"] = Field(
        "equal-force", description="Whether the cam floats and pushes both shoes alike, or moves them alike."
    )
    theory: Theory = Field("uniform-wear", description=THEORY_HELP)


def build(given: DrumBrake) -> Mechanism:
    brake = _brake(given)
    linings = {theory: replace(brake.lining, theory=theory) for theory in THEORIES}
    locking = {theory: one.normal_moment / one.friction_moment for theory, one in linings.items()}
    if given.friction >= (most := min(locking.values())):
        raise InputError(
            f"friction = {given.friction:g} makes the leading shoe lock by itself; use less than {most:.3g}, "
            "or a greater pivot_distance"
        )
    chosen = _figures(given, brake, brake.lining, 0.0)

    def values(motion: Motion) -> dict[str, Array]:
        grip = engagement.grip(motion.at)
        return {
            "friction_torque": chosen["torque"] * grip,
            **{name: chosen[name] * grip for name in ("leading_torque", "trailing_torque")},
            "power_loss": chosen["torque"] * grip * abs(motion.speed),
        }

    def summary(study: Study) -> dict[str, float | str]:
        speed = study.sampled.speed
        figures: dict[str, float | str] = {
            "leading_shoe": "right" if speed < 0 else "left",
            "force_arm": brake.arm,
        }
        for theory, lining in linings.items():
            own = {**_figures(given, brake, lining, speed), "locking_friction": locking[theory]}
            figures |= {by_theory(name, theory): value for name, value in own.items()}
        return figures

    def loads(motion: Motion) -> Iterator[Load]:
        """Each lining's pressure and friction, gathered at the drum's center."""
        grip, way, lining = engagement.grip(motion.at), -1 if motion.speed < 0 else 1, brake.lining
        for name, side in SIDES.items():
            level = chosen["trailing_pressure" if side == way else "leading_pressure"] / lining.peak(1.0)
            pressing, center = lining.pressing(level), -brake.pivot(side)
            outward = brake.on_circle(side, 1) * complex(pressing.real, side * pressing.imag)
            force, torque = (
                outward * complex(-1, way * given.friction) * grip,
                way * lining.torque(level, given.friction) * grip,
            )
            yield Load(f"{name}_shoe", (force.real, force.imag, 0.0), (center.real, center.imag, 0.0), torque)
            yield Load("drum", (-force.real, -force.imag, 0.0), torque=-torque)

    skeleton = brake.skeleton()
    linings_on_drum = [contact for contact in skeleton.contacts if "drum" in contact.links]
    return planar(
        skeleton,
        brake.tracks,
        brake.plan,
        pin_diameter=given.radius / 12,
        thickness=0.85 * brake.lining.width,
        cycle=engagement.CYCLE,
        home=engagement.OPEN,
        values=values,
        summary=summary,
        units=_UNITS,
        loading=Loading(loads=loads, driven={"cam": None}, rubbing=linings_on_drum, output="drum"),
        plots=[Plot("Braking torque", ["friction_torque", "leading_torque", "trailing_torque"])],
    )


def _brake(given: DrumBrake) -> Brake:
    radius, start, stop = given.radius, given.lining_start, given.lining_stop
    width, cam = given.width or radius / 6, given.cam_distance or 0.75 * radius
    pivot = given.pivot_distance or 0.75 * radius
    require_size("radius", radius, 25)
    require_share("width", width, 0.05, 0.4, "radius", radius)
    require_share("pivot_distance", pivot, 0.6, 0.84, "radius", radius)
    require_share("cam_distance", cam, 0.68, 0.8, "radius", radius)
    if not start + 5 <= stop <= _TOE - given.pivot_angle:
        raise InputError(
            f"lining_stop = {stop:g} must be past lining_start and short of the shoe's toe; "
            f"use from {start + 5:g} to {_TOE - given.pivot_angle:g}"
        )
    lining = Lining(radius, width, pivot, math.radians(start), math.radians(stop), given.theory)
    return Brake(lining, math.radians(given.pivot_angle), cam)


def _figures(given: DrumBrake, brake: Brake, lining: Lining, speed: float) -> dict[str, float]:
    """The cam's moment on each shoe balances the pressure's, less or plus the friction's."""
    needed = [lining.normal_moment + way * given.friction * lining.friction_moment for way in (-1, 1)]
    shared = needed if given.sharing == "equal-force" else [lining.normal_moment] * 2
    levels = [given.force * brake.arm / moment for moment in shared]
    leading, trailing = (lining.torque(level, given.friction) for level in levels)
    sides = (1, -1) if speed < 0 else (-1, 1)
    moments = [level * moment for level, moment in zip(levels, needed, strict=True)]
    lever = sum(map(brake.cam_torque, sides, moments))
    return {
        "torque": leading + trailing,
        "leading_torque": leading,
        "trailing_torque": trailing,
        "leading_pressure": lining.peak(levels[0]),
        "trailing_pressure": lining.peak(levels[1]),
        "lever_torque": lever * METERS,
        "power": (leading + trailing) * abs(speed),
    }
