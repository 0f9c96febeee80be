"""Where a follower is for a given lift, and the tip by which it touches the cam."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cadmech.kit import Array, InputError, Jet, Track, sliding, turning

Kind = Literal["knife", "roller", "flat", "spherical"]
FACE_OFFSET = 0.1  # From a flat rocker's pivot to its face, in arm lengths.


class Tip(NamedTuple):
    """On the follower: a circle about `point`, or a flat face through it if it has a `normal`.

    The cam is on the side of the shaft, or on the far side if `side` is -1.
    """

    point: complex
    radius: float = 0.0
    normal: complex | None = None
    side: int = 1


@dataclass(frozen=True)
class Follower:
    """At no lift its origin is at `origin` and its X axis along `direction`.

    One with an `arm` is pivoted there, and turns the `way` (+1 or -1) that lifts it. Any other slides.
    """

    kind: Kind
    tip: Tip
    origin: complex
    direction: complex = 1j
    arm: float | None = None
    way: int = 1

    def track(self, lift: Array) -> Track:
        if self.arm is None:
            return sliding(self.origin, self.direction, Jet(*lift[:3]))
        angle, rate, accel = lift[:3] * (self.way / self.arm)
        return turning(self.origin, Jet(angle + cmath.phase(self.direction), rate, accel))


def translating(kind: Kind, radius: float, base_radius: float, offset: float = 0.0) -> Follower:
    if kind == "flat":
        return Follower(kind, Tip(0j, normal=1), complex(offset, base_radius))
    radius *= kind != "knife"
    prime = base_radius + radius
    if abs(offset) >= 0.95 * prime:
        raise InputError(
            f"offset = {offset:g} takes the follower past the cam's base circle; with base_radius = "
            f"{base_radius:g} it must be between {-0.95 * prime:g} and {0.95 * prime:g}"
        )
    return Follower(kind, Tip(0j, radius), complex(offset, math.sqrt(prime**2 - offset**2)))


def oscillating(
    kind: Kind, radius: float, base_radius: float, arm: float, pivot: float | None, stroke: float, sense: int
) -> Follower:
    """The tip starts on +Y. The pivot is on the side from which the cam's edge comes, so the arm trails."""
    if stroke > arm * math.radians(60):
        raise InputError(
            f"arm_length = {arm:g} would swing {math.degrees(stroke / arm):.0f}° for this lift; for 60° at "
            f"most it must be {stroke / math.radians(60):.4g} or more"
        )
    if kind == "flat":
        height = base_radius + FACE_OFFSET * arm
        pivot = _within(pivot or math.hypot(arm, height), 1.05 * height, math.inf, base_radius)
        tip = Tip(complex(arm, sense * FACE_OFFSET * arm), normal=-1j * sense)
        return Follower(
            kind, tip, complex(sense * math.sqrt(pivot**2 - height**2), height), -sense, arm, -sense
        )
    radius *= kind != "knife"
    prime = base_radius + radius
    # By default the arm is square to the cam's radius halfway up.
    pivot = pivot or math.hypot(arm, prime + stroke / 2)
    _within(pivot, abs(arm - prime - stroke / 2) + stroke / 2 + 0.05 * prime, arm + 0.95 * prime, base_radius)
    y = (pivot**2 - arm**2 + prime**2) / (2 * prime)
    origin = complex(sense * math.sqrt(pivot**2 - y**2), y)
    return Follower(kind, Tip(complex(arm), radius), origin, (1j * prime - origin) / arm, arm, -sense)


def _within(pivot: float, low: float, high: float, base_radius: float) -> float:
    if not low < pivot < high:
        allowed = f"between {low:.4g} and {high:.4g}" if math.isfinite(high) else f"more than {low:.4g}"
        raise InputError(
            f"pivot_distance = {pivot:g} does not let the arm ride on the cam; with base_radius = "
            f"{base_radius:g} it must be {allowed}"
        )
    return pivot
