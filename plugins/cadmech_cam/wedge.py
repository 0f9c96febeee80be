"""The wedge, or translating cam: a plate that is pushed along +X under its follower."""

from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Body,
    Length,
    Line,
    Loop,
    Mechanism,
    Parameters,
    Plan,
    Region,
    Sizes,
    frame_guide,
    polygon,
)
from cadmech_cam.assembly import Assembly
from cadmech_cam.envelope import Envelope
from cadmech_cam.figures import Figures, Limited
from cadmech_cam.follower import Follower, Tip
from cadmech_cam.profile import profile, trimmed
from cadmech_cam.segments import WedgeSegment, sliding_program
from cadmech_cam.spring import Sprung


class _Wedge(Parameters):
    segments: tuple[WedgeSegment, ...] = Field(
        (WedgeSegment(length=10), WedgeSegment(length=80, lift=20), WedgeSegment(length=10)),
        description="The follower's motion: each has a length and, unless it is a dwell, a lift and a law.",
    )
    follower: Literal["knife", "roller", "spherical"] = Field("roller", description="What touches the cam.")
    roller_radius: Length = Field(7.5, description="Of the roller, or of a spherical follower's face.")


class WedgeCam(Sprung, Limited, _Wedge):
    pass


def wedge_cam(given: WedgeCam) -> Mechanism:
    program = sliding_program(given.segments)
    radius = 0.0 if given.follower == "knife" else given.roller_radius
    follower = Follower(given.follower, Tip(0j, radius), 1j * radius)
    edge = Envelope(program, follower, follower.tip, -1)

    def cam(sizes: Sizes) -> Plan:
        pin = sizes.pin_diameter
        span = max(0.5 * program.length, 5 * pin)
        outline, bottom = _outline(edge, max(2 * pin, (span - program.length) / 2 + 2 * pin), pin)
        rear = complex(-(program.length + span) / 2, bottom + 1.5 * pin)
        plan = frame_guide(
            sizes, Body("cam", "cam", Region(outline)), (rear, rear + span), 0j, 1, program.length
        )
        *others, last = plan.axles
        return replace(plan, axles=(*others[:-1], replace(others[-1], handle="knob"), last))

    size = max(0.5 * program.length, program.stroke)
    return Assembly((edge,), Figures((edge,), given), cam, program.stroke, size, size=size).mechanism()


def _outline(edge: Envelope, run_out: float, pin: float) -> tuple[Loop, float]:
    """The wedge's outline and the height of its underside. Its edge runs straight on at both ends."""
    ends = np.array([0, edge.program.length])
    path, speed, _ = edge.pitch(ends, edge.program(ends))
    onward = speed / abs(speed.real) * [-run_out, run_out]
    bottom = min(*(path + onward).imag, edge.tip.radius) - edge.tip.radius - 4.5 * pin

    def around(first: complex, last: complex, floor: float) -> list[complex]:
        right, left = first + onward[0], last + onward[1]
        return [left, complex(left.real, floor), complex(right.real, floor), right]

    if edge.is_undercut:
        onward *= 1 + edge.tip.radius / run_out
        return trimmed(edge, around(path[0], path[1], bottom - edge.tip.radius)), bottom
    top = profile(edge)
    corners = around(top[0].start, top[-1].end, bottom)
    return (
        *top,
        Line(top[-1].end, corners[0]),
        *polygon(corners)[:-1],
        Line(corners[-1], top[0].start),
    ), bottom
