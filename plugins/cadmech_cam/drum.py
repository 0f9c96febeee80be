"""Cams on a drum, whose follower moves along the shaft: the barrel cam with its groove, and the end cam."""

import math
from functools import partial
from typing import Literal

from pydantic import Field

from cadmech.kit import (
    Contact,
    InputError,
    Joint,
    Length,
    Load,
    Mechanism,
    Parameters,
    SpatialSkeleton,
    Stiffness,
    X,
    spatial,
)
from cadmech_cam.drum_parts import drum_parts, roller_pin
from cadmech_cam.drum_track import UNDER_ROLLER, Drum
from cadmech_cam.envelope import require_few_spins
from cadmech_cam.figures import UNITS, Figures, Limited
from cadmech_cam.loads import loading
from cadmech_cam.segments import DEFAULT_SEGMENTS, Segment, turning_program
from cadmech_cam.spring import Sprung

_SMALLEST_ROLLER = 2.0  # mm: room for its pin.
_BLUNTEST = 0.3  # Of the roller's radius: the least that a wall is sized to have.


class _Drum(Parameters):
    segments: tuple[Segment, ...] = Field(
        DEFAULT_SEGMENTS,
        description="The follower's motion: each has an angle and, unless it is a dwell, a lift and a law.",
    )
    radius: Length | None = Field(
        None,
        description="Of the middle of the roller's track. Left out: sized for the pressure angle limit.",
        examples=[35],
    )
    roller_radius: Length = Field(7.5, description="Of the roller.")
    track_width: Length | None = Field(
        None,
        description="How much of the roller's length bears on the cam. Left out: its radius.",
        examples=[8],
    )
    rotation: Literal["ccw", "cw"] = Field("ccw", description="The way the cam turns, seen from +X.")


class BarrelCam(Limited, _Drum):
    pass


class EndCam(Sprung, Limited, _Drum):
    spring_rate: Stiffness | None = Field(0.5, description="Of the two return springs together.")


def drum_cam(given: BarrelCam | EndCam) -> Mechanism:
    if given.roller_radius < _SMALLEST_ROLLER:
        raise InputError(
            f"roller_radius = {given.roller_radius:g} leaves no room for its pin; "
            f"use {_SMALLEST_ROLLER:g} or more"
        )
    program, roller = turning_program(given.segments, None), given.roller_radius
    width, sense = given.track_width or roller, 1 if given.rotation == "ccw" else -1
    drum_of = partial(
        Drum, program, roller=roller, width=width, sense=sense, is_grooved=isinstance(given, BarrelCam)
    )
    least = width / 2 + (2 + UNDER_ROLLER) * roller
    if given.radius is not None and given.radius < least:
        raise InputError(
            f"radius = {given.radius:g} leaves no core inside the track of roller_radius = {roller:g}; "
            f"use {least:.4g} or more"
        )

    def blunt(radius: float) -> float:
        """The first radius from this one on that is not undercut, in round steps."""
        while not program.jumps(1) and min(w.sharpest[0] for w in drum_of(radius).walls) < _BLUNTEST * roller:
            radius *= 1.05
        return math.ceil(2 * radius - 1e-9) / 2

    steepest = program.greatest(lambda _, lift: abs(lift[1]))[0]
    drum = drum_of(
        given.radius or blunt(max(steepest / math.tan(math.radians(given.pressure_angle_limit)), least))
    )
    require_few_spins(roller, math.tau * drum.radius, "a smaller radius")
    own = {"radius": drum.radius, "diameter": 2 * drum.outer}
    figures = Figures(
        drum.walls, given, own, lambda: f"use radius = {blunt(drum.radius):g}, or a smaller roller_radius"
    )
    joints = (
        Joint("O", ("cam", "frame")),
        Joint("follower/frame", ("frame", "follower"), axis=X, slides=True),
        Joint("F", ("follower", "roller"), (0, 0, drum.radius), diameter=roller_pin(drum)),
    )
    skeleton = SpatialSkeleton(
        joints,
        "cam",
        2 * drum.outer + program.stroke,
        (Contact(("cam", "roller"), drum.contact, rolls=True),),
    )
    return spatial(
        skeleton,
        drum.poses,
        partial(drum_parts, drum, figures, isinstance(given, EndCam) and given.spring_rate is not None),
        pin_diameter=min(drum.outer / 3.2, drum.inner / 2, 3 * roller),
        values=figures.values,
        summary=figures.summary,
        findings=figures.findings,
        units=UNITS | {"jump_speed": "rpm", "radius": "mm", "diameter": "mm"},
        plots=figures.plots,
        loading=loading(figures, (0.0, 0.0, drum.radius), Load("follower", X), ["roller"]),
    )
