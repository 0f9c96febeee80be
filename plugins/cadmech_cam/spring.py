"""The return spring: an extension spring from a pin J on the frame to a pin K on the follower."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Axle,
    Force,
    Jet,
    Mass,
    Number,
    Parameters,
    Plan,
    Sizes,
    Slide,
    Stiffness,
    Track,
    extension_spring,
    turning,
)
from cadmech_cam.bodies import shoe_places
from cadmech_cam.envelope import Envelope
from cadmech_cam.program import Program

EYES = ("spring_eye_1", "spring_eye_2")
STRETCH = Slide("/".join(EYES[::-1]), EYES[1], EYES[0], "K", 0j, 1, 1)


class Sprung(Parameters):
    spring_rate: Stiffness | None = Field(
        None,
        description="Of the return spring, as felt at the follower's tip. Left out: no spring.",
        examples=[0.5],
    )
    spring_preload: Annotated[Force, Field(ge=0)] = Field(
        0, description="The spring's force there at no lift."
    )
    follower_mass: Mass | None = Field(
        None, description="The moving mass, as felt at the tip. It gives the jump speed.", examples=[0.05]
    )
    follower_stiffness: Stiffness | None = Field(
        None, description="Of all between the tip and that mass. Left out: rigid.", examples=[200]
    )
    follower_damping: Annotated[Number, Field(ge=0.001, le=2)] = Field(
        0.05, description="Of an elastic follower, as a share of critical damping."
    )

    def jump_speed(self, program: Program) -> float | None:
        """In radians or mm a second: above it the spring cannot keep the follower on the cam."""
        if self.follower_mass is None or not (self.spring_rate or self.spring_preload):
            return None
        rate, mass = self.spring_rate or 0.0, self.follower_mass / 1000  # N for each mm/s².
        most, _ = program.greatest(lambda _, s: -mass * s[2] / (self.spring_preload + rate * s[0] + 1e-12))
        if program.jumps(1):
            return 0.0
        return 1 / math.sqrt(most) if most > 0 else None


@dataclass(frozen=True)
class Mounting:
    """`anchor` is J on the frame, and `hook` K on the follower."""

    envelope: Envelope
    anchor: complex
    hook: complex

    @classmethod
    def of(cls, envelope: Envelope, pin: float, cam_top: float) -> "Mounting":
        """Beside a stem, clear of the cam; or on an arm's tail, away from the cam."""
        follower = envelope.follower
        length = 1.3 * envelope.program.stroke + 9 * pin
        if follower.arm is None:
            clear = cam_top + 3 * pin - follower.origin.imag + length
            hook = max(shoe_places(envelope, pin, cam_top)[1] + 4 * pin, clear)
            return cls(envelope, follower.origin + complex(4 * pin, hook - length), complex(hook))
        hook = -max(0.4 * follower.arm, 4 * pin)
        halfway = follower.track(np.array([[envelope.program.stroke / 2], [0], [0]])).turn[0]
        return cls(
            envelope, complex(follower.origin + halfway * (hook + 1j * follower.way * length)), complex(hook)
        )

    def tracks(self, follower: Track) -> dict[str, Track]:
        hook = follower.point(self.hook)
        span = hook.value - self.anchor
        angle = Jet(
            np.angle(span), (hook.first / span).imag, (hook.second / span - (hook.first / span) ** 2).imag
        )
        return {EYES[0]: turning(self.anchor, angle), EYES[1]: turning(hook, angle)}

    def plan(self, sizes: Sizes, holder: str) -> Plan:
        lifts = np.outer([1, 0, 0], np.linspace(0, self.envelope.program.stroke, 50))
        lengths = abs(self.envelope.follower.track(lifts).point(self.hook).value - self.anchor)
        pins = (
            Axle("J", "frame", self.anchor, {EYES[0]: 0j}, self.anchor),
            Axle("K", "follower", self.hook, {holder: self.hook, EYES[1]: 0j}),
        )
        return extension_spring(sizes, EYES, float(lengths.min()), float(lengths.max())) + Plan(axles=pins)
