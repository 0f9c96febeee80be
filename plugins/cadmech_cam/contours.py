"""Cams that are given by their outline of arcs and lines. The follower's lift comes from that."""

import cmath
import math
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from cadmech.kit import Angle, Array, InputError, Length, Mechanism, Parameters
from cadmech_cam.assembly import Assembly, disc, on_shaft
from cadmech_cam.envelope import Envelope
from cadmech_cam.figures import Figures, Limited
from cadmech_cam.follower import Follower, Kind, translating
from cadmech_cam.program import Piece, Program, dwell
from cadmech_cam.spring import Sprung

_SHARPEST_NOSE = 0.01  # Of the base radius.


class _Tangent(Parameters):
    base_radius: Length = Field(30, description="The cam's least radius.")
    ascent: Annotated[Angle, Field(ge=5, le=85)] = Field(
        55, description="From the start of the lift to the apex."
    )
    lift: Length | None = Field(None, description="At the apex. Give this or nose_radius.", examples=[12])
    nose_radius: Length | None = Field(
        None, description="Left out, with lift: half the base radius.", examples=[15]
    )
    roller_radius: Length = Field(10, description="Of the follower's roller.")


class _Arcs(Parameters):
    base_radius: Length = Field(30, description="The cam's least radius.")
    ascent: Annotated[Angle, Field(ge=5, le=175)] = Field(
        75, description="From the start of the lift to the apex."
    )
    lift: Length = Field(14, description="At the apex.")
    nose_radius: Length = Field(10, description="Of the arc at the apex.")
    follower: Literal["flat", "roller"] = Field("flat", description="What touches the cam.")
    roller_radius: Length = Field(10, description="Of the follower's roller.")


class _Eccentric(Parameters):
    radius: Length = Field(35, description="Of the disc.")
    eccentricity: Length = Field(12, description="From the disc's center to the shaft: half the lift.")
    follower: Kind = Field("flat", description="What touches the cam.")
    roller_radius: Length = Field(10, description="Of the roller, or of a spherical follower's face.")


class TangentCam(Sprung, Limited, _Tangent):
    pass


class ArcCam(Sprung, Limited, _Arcs):
    pass


class EccentricCam(Sprung, Limited, _Eccentric):
    pass


def _on_circle(follower: Follower, distance: float, direction: float, radius: float, x: Array) -> Array:
    """The lift on a circle whose center is `distance` out along the follower's line when x = `direction`."""
    sine, cosine = np.sin(x - direction), np.cos(x - direction)
    lift = distance * np.array([cosine, -sine, -cosine, sine])
    lift[0] -= follower.origin.imag
    if follower.kind == "flat":
        lift[0] += radius
        return lift
    height = np.sqrt((radius + follower.tip.radius) ** 2 - (distance * sine) ** 2)
    half_slope = -(distance**2) * sine * cosine  # Of height².
    first = half_slope / height
    second = (distance**2 * (sine**2 - cosine**2) - first**2) / height
    return lift + np.array([height, first, second, (-4 * half_slope - 3 * first * second) / height])


def _on_tangent(prime: float, direction: float, x: Array) -> Array:
    """The lift of a roller on a line that touches the base circle at x = `direction`."""
    secant, tangent = 1 / np.cos(x - direction), np.tan(x - direction)
    bend = secant * (2 * secant**2 - 1)
    return prime * np.array([secant - 1, secant * tangent, bend, secant * tangent * (6 * secant**2 - 1)])


def _lobe(
    ascent: float, flank_angle: float, rise: partial[Array], nose: partial[Array], fall: partial[Array]
) -> Program:
    end = 2 * ascent
    pieces = (
        Piece(0.0, flank_angle, rise, is_plain=True),
        Piece(flank_angle, end - flank_angle, nose, is_plain=True),
        Piece(end - flank_angle, end, fall, is_plain=True),
        dwell(end, math.tau),
    )
    return Program(pieces, ((0.0, ascent, "contour"), (ascent, end, "contour"), (end, math.tau, "dwell")))


def _cam(
    given: Limited, program: Program, follower: Follower, base: float, own: Mapping[str, float]
) -> Mechanism:
    edge = Envelope(program, follower, follower.tip, 1)
    figures = Figures((edge,), given, {"base_radius": base, **own})
    return Assembly((edge,), figures, lambda _: on_shaft(disc(edge)), edge.reach, base).mechanism()


def tangent_cam(given: TangentCam) -> Mechanism:
    base, ascent = given.base_radius, math.radians(given.ascent)
    gain = 1 / math.cos(ascent) - 1  # The lift for each mm by which the nose is smaller than the base.
    nose = given.nose_radius or (base - given.lift / gain if given.lift else base / 2)
    if not _SHARPEST_NOSE * base <= nose < base:
        asked = f"nose_radius = {nose:g}" if given.nose_radius else f"lift = {given.lift:g}"
        most = f"under {base:g} and at least {_SHARPEST_NOSE * base:g}"
        most = most if given.nose_radius else f"{(1 - _SHARPEST_NOSE) * base * gain:.4g} or less"
        raise InputError(
            f"{asked} does not fit base_radius = {base:g} and ascent = {given.ascent:g}; it must be {most}"
        )
    if given.lift and abs(given.lift - (base - nose) * gain) > 1e-3:
        raise InputError(
            f"lift = {given.lift:g} and nose_radius = {nose:g} disagree: that nose gives a lift of "
            f"{(base - nose) * gain:.6g}; leave one out"
        )
    follower = translating("roller", given.roller_radius, base)
    distance, prime = (base - nose) / math.cos(ascent), base + given.roller_radius
    flank_angle = math.atan(distance * math.sin(ascent) / prime)
    on_nose = partial(_on_circle, follower, distance, ascent, nose)
    program = _lobe(
        ascent, flank_angle, partial(_on_tangent, prime, 0), on_nose, partial(_on_tangent, prime, 2 * ascent)
    )
    return _cam(
        given, program, follower, base, {"nose_radius": nose, "flank_angle": math.degrees(flank_angle)}
    )


def arc_cam(given: ArcCam) -> Mechanism:
    base, nose, ascent = given.base_radius, given.nose_radius, math.radians(given.ascent)
    if not _SHARPEST_NOSE * base <= nose < base:
        raise InputError(
            f"nose_radius = {nose:g} must be under base_radius = {base:g}, "
            f"and {_SHARPEST_NOSE * base:g} or more"
        )
    distance = base + given.lift - nose
    bulge = base - nose - distance * math.cos(ascent)
    if bulge < 1e-3 * distance:
        most = (base - nose) * (1 / (math.cos(ascent) + 1e-3) - 1)
        raise InputError(
            f"lift = {given.lift:g} would need hollow flanks. With "
            f"base_radius = {base:g}, nose_radius = {nose:g} "
            f"and ascent = {given.ascent:g} it must be under {most:.4g}"
        )
    behind = given.lift * (distance + base - nose) / (2 * bulge)  # From the shaft to a flank's center.
    follower = translating(given.follower, given.roller_radius, base)
    flank_angle = cmath.phase(behind + cmath.rect(distance, ascent))
    if given.follower == "roller":
        flank_angle = cmath.phase(cmath.rect(behind + base + given.roller_radius, flank_angle) - behind)
    rise, fall = (partial(_on_circle, follower, -behind, end, base + behind) for end in (0, 2 * ascent))
    program = _lobe(ascent, flank_angle, rise, partial(_on_circle, follower, distance, ascent, nose), fall)
    return _cam(
        given,
        program,
        follower,
        base,
        {"flank_radius": base + behind, "flank_angle": math.degrees(flank_angle)},
    )


def eccentric_cam(given: EccentricCam) -> Mechanism:
    base = given.radius - given.eccentricity
    if base <= 0:
        raise InputError(
            f"eccentricity = {given.eccentricity:g} puts the shaft outside the disc; it must be under "
            f"radius = {given.radius:g}"
        )
    follower = translating(given.follower, given.roller_radius, base)
    piece = Piece(
        0.0, math.tau, partial(_on_circle, follower, given.eccentricity, math.pi, given.radius), is_plain=True
    )
    program = Program((piece,), ((0.0, math.pi, "contour"), (math.pi, math.tau, "contour")))
    return _cam(given, program, follower, base, {})
