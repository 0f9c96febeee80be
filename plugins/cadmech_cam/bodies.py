"""The followers' parts, with their guides, pivots and rollers."""

import math

from cadmech.kit import (
    Arc,
    Axle,
    Body,
    Disc,
    InputError,
    Line,
    Loop,
    Plan,
    Region,
    Sizes,
    circle,
    elbow,
    frame_guide,
    hull,
    polygon,
)
from cadmech_cam.envelope import Envelope
from cadmech_cam.follower import FACE_OFFSET

_KNIFE = 5.0  # The length of a knife's taper, in pin diameters.


def shoe_places(envelope: Envelope, pin: float, cam_top: float) -> tuple[float, float]:
    """Along a stem. A roller's guide is level with the cam, so it starts beyond both."""
    follower = envelope.follower
    rear = max(_KNIFE * pin, envelope.tip.radius + 2 * pin)
    if follower.kind == "roller":
        rear = max(cam_top - follower.origin.imag, envelope.program.stroke + envelope.tip.radius) + 5.8 * pin
    return rear, rear + max(5 * pin, 0.6 * rear)


def stem(envelope: Envelope, sizes: Sizes, cam_top: float, cam: str, spring_pin: complex | None) -> Plan:
    follower, boss = envelope.follower, sizes.boss_radius
    rear, front = shoe_places(envelope, sizes.pin_diameter, cam_top)
    end = Disc(max(front, abs(spring_pin or 0)), boss)
    if follower.kind == "flat":
        outline = _tee(*envelope.face, end, sizes.pin_diameter)
    else:
        outline = hull(
            [Disc(0j, boss if follower.kind == "roller" else envelope.tip.radius), Disc(rear, boss), end]
        )
    body = _rider("follower", outline, None if follower.kind == "roller" else cam)
    return frame_guide(
        sizes, body, (rear, front), follower.origin, follower.direction, envelope.program.stroke
    )


def _tee(low: float, high: float, end: Disc, pin: float) -> Loop:
    """A face across the stem, wide enough for all that the cam touches."""
    half, depth = end.radius, 1.2 * pin
    low, high = min(low - 0.6 * pin, -2 * half), max(high + 0.6 * pin, 2 * half)
    back = [complex(depth + pin, half), complex(depth, high), complex(0, high)]
    back += [complex(0, low), complex(depth, low), complex(depth + pin, -half)]
    rounded = Arc(end.center, half, -math.pi / 2, math.pi)
    return (*polygon(back)[:-1], Line(back[-1], rounded.start), rounded, Line(rounded.end, back[0]))


def arm(envelope: Envelope, sizes: Sizes, name: str, cam: str, tail: complex | None) -> tuple[Body, ...]:
    """An oscillating follower. A `tail` for its spring is a second body, unless the arm is a plain bar."""
    follower, tip, boss = envelope.follower, envelope.tip, sizes.boss_radius
    pivot, tails = Disc(0j, boss), [] if tail is None else [Disc(tail, boss)]
    if follower.kind == "roller":
        return (_rider(name, hull([pivot, Disc(tip.point, boss), *tails]), None),)
    if tip.normal is not None:
        half = FACE_OFFSET * tip.point.real
        if sizes.head_radius > half:
            raise InputError(
                f"stock.pin_diameter = {sizes.pin_diameter:g} is too thick for the arm's pivot; use "
                f"{half / 0.85:.3g} or less, or a longer arm_length"
            )
        length = max((tip.point + 1j * tip.normal * aside).real for aside in envelope.face) + 0.5 * half
        outline = hull([Disc(0j, half), Disc(length, half)])
    else:
        beak = max(_KNIFE * sizes.pin_diameter, 0.7 * envelope.program.stroke + tip.radius + boss)
        outline = elbow(pivot, Disc(tip.point + 1j * follower.way * beak, boss), Disc(tip.point, tip.radius))
    return _rider(name, outline, cam), *(_rider("tail", hull([pivot, end]), None) for end in tails)


def _rider(name: str, outline: Loop, cam: str | None) -> Body:
    return Body(name, "follower", Region(outline), level_with=cam, touches=(cam,) if cam else ())


def roller(envelope: Envelope, link: str, point: str, holder: str, cam: str) -> Plan:
    body = Body(link, link, Region(circle(envelope.tip.radius)), level_with=cam, touches=(cam,))
    return Plan(
        (body,), (Axle(point, "follower", envelope.tip.point, {holder: envelope.tip.point, link: 0j}),)
    )
