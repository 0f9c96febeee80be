"""Cams that turn, cut to a program of segments: the plain disc, the groove and the conjugate pair."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

import numpy as np
from pydantic import Field

from cadmech.kit import Body, InputError, Length, Mechanism, Offset, Parameters, Plan, Region, Sizes, circle
from cadmech_cam.assembly import Assembly, disc, on_shaft
from cadmech_cam.envelope import Envelope
from cadmech_cam.figures import Figures, Limited
from cadmech_cam.follower import Follower, Kind, oscillating, translating
from cadmech_cam.profile import profile
from cadmech_cam.program import Program
from cadmech_cam.segments import DEFAULT_SEGMENTS, Segment, turning_program
from cadmech_cam.spring import Sprung

_ARM_FOR_SWINGS = 80.0  # mm
_SMALLEST_BASE = 6.0  # mm: room for a shaft.
_BLUNTEST = 0.05  # Of the lift: the least radius that a cam is sized to have.


class _Programmed(Parameters):
    segments: tuple[Segment, ...] = Field(
        DEFAULT_SEGMENTS,
        description="The follower's motion: each has an angle and, unless it is a dwell, a lift and a law.",
    )
    base_radius: Length | None = Field(
        None,
        description="The cam's least radius. Left out: sized for the pressure angle limit.",
        examples=[30],
    )
    roller_radius: Length = Field(7.5, description="Of the roller, or of a spherical follower's face.")
    rotation: Literal["ccw", "cw"] = Field("ccw", description="The way the cam turns, seen from above.")


class _Pivoted(Parameters):
    arm_length: Length | None = Field(
        None, description="From an oscillating follower's pivot to its tip. Left out: to suit.", examples=[80]
    )
    pivot_distance: Length | None = Field(
        None, description="From the cam's shaft to that pivot. Left out: to suit.", examples=[90]
    )


class _Guided(Parameters):
    follower_motion: Literal["translating", "oscillating"] = Field(
        "translating", description="How the follower moves."
    )
    offset: Offset = Field(0, description="A translating follower moves along x = offset.")


class _Tipped(Parameters):
    follower: Kind = Field("roller", description="What touches the cam.")


class ConjugateCam(Limited, _Pivoted, _Programmed):
    pass


class GrooveCam(Limited, _Pivoted, _Guided, _Programmed):
    pass


class DiscCam(Sprung, Limited, _Pivoted, _Guided, _Tipped, _Programmed):
    pass


@dataclass(frozen=True)
class _Cutter:
    """Finds the edges of a cam for any base radius. `further` gives the tips beyond the follower's own."""

    given: DiscCam | GrooveCam | ConjugateCam
    further: Callable[[Envelope], tuple[Envelope, ...]] = lambda _: ()

    @cached_property
    def _fixed_arm(self) -> float | None:
        has_swings = any(segment.swing is not None for segment in self.given.segments)
        return self.given.arm_length or (_ARM_FOR_SWINGS if has_swings else None)

    @cached_property
    def program(self) -> Program:
        given = self.given
        if self._oscillates and (offset := self._offset):
            raise InputError(f"offset = {offset:g} is for a translating follower; use pivot_distance")
        for name in () if self._oscillates else ("arm_length", "pivot_distance"):
            if value := getattr(given, name):
                raise InputError(f"{name} = {value:g} needs follower_motion = 'oscillating'")
        return turning_program(given.segments, self._fixed_arm if self._oscillates else None)

    @property
    def _oscillates(self) -> bool:
        return isinstance(self.given, ConjugateCam) or self.given.follower_motion == "oscillating"

    @property
    def _offset(self) -> float:
        return 0.0 if isinstance(self.given, ConjugateCam) else self.given.offset

    def envelopes(self, base: float) -> tuple[Envelope, ...]:
        given, stroke = self.given, self.program.stroke
        kind: Kind = given.follower if isinstance(given, DiscCam) else "roller"
        sense, radius = 1 if given.rotation == "ccw" else -1, given.roller_radius
        follower: Follower
        if self._oscillates:
            arm = self._fixed_arm or max(3.5 * stroke, 2 * base)
            follower = oscillating(kind, radius, base, arm, given.pivot_distance, stroke, sense)
        else:
            follower = translating(kind, radius, base, self._offset)
        first = Envelope(self.program, follower, follower.tip, sense)
        return first, *self.further(first)

    @cached_property
    def _samples(self) -> tuple[np.ndarray, np.ndarray]:
        grids = [(piece, np.linspace(piece.start, piece.stop, 361)) for piece in self.program.pieces]
        return np.concatenate([x for _, x in grids]), np.hstack([piece.curve(x) for piece, x in grids])

    def _will_do(self, limit: float, base: float) -> bool:
        try:
            envelopes = self.envelopes(base)
        except InputError:
            return False
        bluntest = 0.0 if envelopes[0].is_pointed else _BLUNTEST * self.program.stroke
        return all(
            envelope.pressure_angle(*self._samples).max() <= limit - 0.002
            and envelope.touch(*self._samples).radius.min() >= bluntest
            for envelope in envelopes
        )

    def least_base(self, start: float, limit: float) -> float | None:
        """From `start` up: the least with no undercut or steeper pressure angle, to three figures."""
        will_do = partial(self._will_do, limit)
        high = next(filter(will_do, start * 1.15 ** np.arange(50)), None)
        if high is None:
            return None
        low = max(high / 1.15, start)
        for _ in range(9):
            middle = (low + high) / 2
            low, high = (low, middle) if will_do(middle) else (middle, high)
        digits = 2 - math.floor(math.log10(high))
        return round(math.ceil(high * 10**digits - 1e-9) / 10**digits, 9)

    @cached_property
    def base(self) -> float:
        start, limit = max(_SMALLEST_BASE, 0.6 * self.program.stroke), self.given.pressure_angle_limit
        if base := self.given.base_radius or self.least_base(start, limit):
            return base
        self.envelopes(self.least_base(start, 90) or start)
        raise InputError(
            f"pressure_angle_limit = {limit:g} is met by no base_radius; "
            "raise it, give a base_radius, or leave "
            "out arm_length and pivot_distance"
        )

    def figures(self, envelopes: tuple[Envelope, ...]) -> Figures:
        def remedy() -> str:
            base = self.least_base(self.base, 90)
            return f"base_radius = {base:g} would do" if base else "no base_radius helps; use a gentler lift"

        follower = envelopes[0].follower
        pivot = {"arm_length": follower.arm, "pivot_distance": abs(follower.origin)} if follower.arm else {}
        return Figures(envelopes, self.given, {"base_radius": self.base, **pivot}, remedy)


def disc_cam(given: DiscCam) -> Mechanism:
    cutter = _Cutter(given)
    (edge,) = cutter.envelopes(cutter.base)
    return Assembly(
        (edge,), cutter.figures((edge,)), lambda _: on_shaft(disc(edge)), edge.reach, cutter.base
    ).mechanism()


def groove_cam(given: GrooveCam) -> Mechanism:
    """The roller runs on the inner wall, and has the running fit against the outer one."""

    def outer_wall(inner: Envelope) -> tuple[Envelope, ...]:
        return (Envelope(inner.program, inner.follower, inner.tip._replace(side=-1), inner.sense),)

    cutter = _Cutter(given, outer_wall)
    inner, outer = cutter.envelopes(cutter.base)
    rim = 1.1 * outer.reach + 1

    def cam(sizes: Sizes) -> Plan:
        island = Body("track", "cam", Region(profile(inner)), on="cam")
        wall = Region(circle(rim), (profile(outer, relief=sizes.fit),))
        floor = Body("cam", "cam", Region(circle(rim)), hub=True)
        return on_shaft(floor, island, Body("rim", "cam", wall, level_with="track", on="cam"))

    return Assembly((inner,), cutter.figures((inner, outer)), cam, rim, cutter.base, ("track",)).mechanism()


def conjugate_cam(given: ConjugateCam) -> Mechanism:
    """Halfway through the swing, the second roller mirrors the first about the line of centers."""

    def return_cam(first: Envelope) -> tuple[Envelope, ...]:
        follower = first.follower
        halfway = follower.track(np.array([[first.program.stroke / 2], [0], [0]])).turn[0]
        point = first.tip.point * cmath.rect(1, 2 * cmath.phase(-follower.origin / halfway))
        return (Envelope(first.program, follower, first.tip._replace(point=point), first.sense),)

    cutter = _Cutter(given, return_cam)
    edges, names = cutter.envelopes(cutter.base), ("cam", "return_cam")

    def cams(_: Sizes) -> Plan:
        return on_shaft(*map(disc, edges, names))

    return Assembly(edges, cutter.figures(edges), cams, edges[0].reach, cutter.base, names).mechanism()
