"""Shafts in a row with a joint between each two. They lie in XY, and the first joint is at the origin."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Angle,
    Array,
    Bench,
    Finding,
    FinishedParts,
    InputError,
    Jet,
    Joint,
    Length,
    Mechanism,
    Number,
    Parameters,
    Placement,
    Pose,
    SpatialSkeleton,
    X,
    Y,
    spatial,
)
from cadmech_universal_joint import figures
from cadmech_universal_joint.forks import Fork
from cadmech_universal_joint.hooke import cross_tilt, driven_angle
from cadmech_universal_joint.limit import angle_limit

Bend = Annotated[Angle, Field(ge=0, le=85)]


class _Bent(Parameters):
    angle: Bend = Field(20, description="Between the input shaft and the next.")


class _Second(Parameters):
    second_angle: Bend | None = Field(
        None, description="Between the middle shaft and the output. Left out: the same.", examples=[15]
    )
    arrangement: Literal["z", "w"] = Field("z", description="The second joint bends back (z) or on (w).")
    phase: Angle = Field(
        0, description="The twist between the middle shaft's forks; 0 has them in one plane."
    )
    length: Length | None = Field(
        None, description="Between the two crosses. Left out: to suit.", examples=[100]
    )


class _Forked(Parameters):
    fork_width: Length = Field(40, description="Across the outside of a fork. The other sizes follow it.")
    fork_depth: Length | None = Field(
        None,
        description="From a cross to the bottom of a fork; more allows more angle. Left out: to suit.",
        examples=[24],
    )
    allowed_fluctuation: Annotated[Number, Field(gt=0)] = Field(
        0.1,
        description="The speed fluctuation, as a fraction of the mean, that angle_for_fluctuation is for.",
    )


class SingleJoint(_Forked, _Bent):
    pass


class DoubleJoint(_Forked, _Second, _Bent):
    pass


@dataclass(frozen=True)
class _Knee:
    """One joint, whose angle is the parameter `key`.

    Its center is at z = `place` on the `driving` link, with the fork's pins turned by `twist` from X.
    """

    key: str
    suffix: str
    driving: str
    driven: str
    bend: float
    place: float = 0.0
    twist: float = 0.0

    @property
    def cross(self) -> str:
        return f"cross{self.suffix}"

    @property
    def mount(self) -> Placement:
        return Placement((0, 0, self.place), x_axis=(math.cos(self.twist), math.sin(self.twist), 0))


def single_joint(given: SingleJoint) -> Mechanism:
    return _mechanism(given, _fork(given), [_Knee("angle", "", "input", "output", math.radians(given.angle))])


def double_joint(given: DoubleJoint) -> Mechanism:
    fork = _fork(given)
    length = given.length or 2 * fork.length + 0.5 * fork.width
    if length < 2 * fork.length - 1e-9:
        raise InputError(
            f"length = {length:g} leaves no room for the middle forks; use {2 * fork.length:g} or more"
        )
    second = math.radians(given.angle if given.second_angle is None else given.second_angle)
    second *= -1 if given.arrangement == "z" else 1
    knees = [
        _Knee("angle", "_1", "input", "middle", math.radians(given.angle)),
        _Knee("second_angle", "_2", "middle", "output", second, length, math.radians(90 + given.phase)),
    ]
    return _mechanism(given, fork, knees)


def _fork(given: _Forked) -> Fork:
    return Fork.of(given.fork_width, given.fork_depth)


def _mechanism(given: SingleJoint | DoubleJoint, fork: Fork, knees: list[_Knee]) -> Mechanism:
    joints = [Joint("A", ("input", "frame"), (0, 0, -fork.length))]
    for knee, (first, second) in zip(knees, (("P", "Q"), ("R", "S")), strict=False):
        pivots = ((first, knee.driving, X), (second, knee.driven, Y))
        joints += [
            Joint(name, (knee.cross, link), axis=axis, diameter=fork.trunnion) for name, link, axis in pivots
        ]
    joints.append(Joint("B", ("output", "frame"), (0, 0, fork.length)))
    skeleton = SpatialSkeleton(tuple(joints), "input", 2 * fork.length + knees[-1].place)
    return spatial(
        skeleton,
        partial(_poses, knees),
        partial(_parts, fork, knees),
        pin_diameter=fork.width / 4,
        values=partial(figures.values, partial(_output_angle, knees)),
        summary=partial(figures.summary, partial(_output_angle, knees), given.allowed_fluctuation),
        inspect=partial(_inspect, knees),
        units=figures.UNITS,
        plots=figures.PLOTS,
        loading=figures.LOADING,
    )


def _turns(knees: list[_Knee], at: Array) -> Iterator[tuple[Jet, Jet, float]]:
    """For each joint: its driving fork's angle, its driven shaft's turn since 0, and its angle at 0."""
    turn, start = Jet.steady(np.radians(at)), 0.0
    for knee in knees:
        driving = turn._replace(value=turn.value + start + knee.twist)
        start = float(driven_angle(knee.bend, Jet.constant(start + knee.twist)).value)
        turn = driven_angle(knee.bend, driving)
        turn = turn._replace(value=turn.value - start)
        yield driving, turn, start


def _output_angle(knees: list[_Knee], at: Array) -> Jet:
    return [*_turns(knees, at)][-1][1]


def _poses(knees: list[_Knee], at: Array) -> dict[str, Pose]:
    line = Pose().placed(Placement(z_axis=X, x_axis=Y))
    poses = {"input": line.turned(Jet.steady(np.radians(at)))}
    for knee, (driving, turn, start) in zip(knees, _turns(knees, at), strict=True):
        poses[knee.cross] = poses[knee.driving].placed(knee.mount).turned(cross_tilt(knee.bend, driving), X)
        line = line.placed(Placement((0, 0, knee.place), (math.sin(knee.bend), 0, math.cos(knee.bend))))
        poses[knee.driven] = line.turned(Jet.constant(start)).turned(turn)
    return poses


def _fork_name(link: str) -> str:
    return "middle_forks" if link == "middle" else f"{link}_fork"


def _parts(fork: Fork, knees: list[_Knee], bench: Bench) -> None:
    from cadmech_universal_joint import solids

    fork.require_room_for(bench.sizes)
    body = solids.fork(fork)
    facing_back = solids.placed(body, Placement(z_axis=(0, 0, -1), x_axis=Y))
    ends = (("input", -1, "handwheel", body), ("output", 1, "coupling", facing_back))
    for (link, way, end, blank), block in zip(ends, ("bearing_A", "bearing_B"), strict=True):
        bench.add(_fork_name(link), link, blank.cut(bench.shaft_hole(way * (fork.length + 1), 0)))
        _, last = bench.bearing(block, link, way * fork.length, way, end)
        bench.shaft(f"{link}_shaft", link, way * fork.depth, last)
        bench.fit(block, _fork_name(link), f"{link}_shaft")
    if len(knees) > 1:
        bench.add(
            _fork_name("middle"),
            "middle",
            solids.middle(fork, facing_back, solids.placed(body, knees[1].mount), knees[1].place),
        )

    cross, cap = solids.cross(fork), solids.cap(fork, bench.sizes)
    for knee in knees:
        bench.add(knee.cross, knee.cross, cross)
        sides = ((knee.driving, knee.place, knee.twist), (knee.driven, 0.0, math.pi / 2))
        for number, (link, place, twist) in enumerate(sides):
            for side in (1, 2):
                name, turn = f"cap{knee.suffix}_{2 * number + side}", twist + side * math.pi
                bench.add(
                    name,
                    link,
                    cap,
                    Placement((0, 0, place), (math.cos(turn), math.sin(turn), 0), (0, 0, 1)),
                    hardware=True,
                )
                bench.fit(knee.cross, name)
        reach = knee.place * np.exp(1j * knees[0].bend)
        bench.make_room((reach.real, reach.imag, 0), fork.swept_radius)


def _inspect(knees: list[_Knee], finished: FinishedParts) -> tuple[Mapping[str, Any], list[Finding]]:
    limits, findings, limit = {}, [], None
    for knee in knees:
        forks = _fork_name(knee.driving), _fork_name(knee.driven)
        limit = limits[f"{knee.key}_limit"] = angle_limit(finished, *forks, knee.mount, guess=limit)
        if (angle := abs(math.degrees(knee.bend))) > limit:
            message = (
                f"{knee.key} = {angle:g} bends the joint too far: {' and '.join(forks)} collide above "
                f"{limit:.1f}°; use less, or a greater fork_depth"
            )
            findings.append(Finding("error", "angle-limit", message))
    return limits, findings
