"""How a round-nosed pawl rides over saw teeth.

Coordinates are the carrier's: the wheel's axis is the origin and the pawl's pivot is on +X. The wheel turns
counter-clockwise, and its *advance* is how far it has turned since the nose lay against a tooth's face.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from cadmech.kit import Array, Jet
from cadmech_intermittent.jets import either

PIVOT = 1.18  # From the wheel's axis, in its radii.
_DEPTH, _DEEPEST = 0.32, 0.16  # Of a tooth, in pitches along the rim; and at most, in radii.
_NOSE = 0.18  # Its radius, in tooth depths.
_LEAVES = math.radians(40)  # How far short of the brink of a tooth's tip the nose starts to fall.
_FALL, _SPARE = 0.13, 0.04  # In pitches: the advance during the fall, and after it.


class Ride(NamedTuple):
    """The direction from the pivot to the nose, by advance; and the teeth's normal where the nose is."""

    angle: Jet
    normal: Array
    touches: Array


@dataclass(frozen=True)
class Pawl:
    teeth: int
    radius: float

    @property
    def pitch(self) -> float:
        return math.tau / self.teeth

    @property
    def depth(self) -> float:
        return self.radius * min(_DEPTH * self.pitch, _DEEPEST)

    @property
    def nose_radius(self) -> float:
        return _NOSE * self.depth

    @property
    def pivot(self) -> float:
        return PIVOT * self.radius

    @cached_property
    def _seat(self) -> tuple[complex, complex]:
        """The direction of the face that the nose lies against, and the nose's center there."""
        root = self.radius - self.depth
        ramp = cmath.rect(self.radius, -self.pitch) - root
        nose = complex(root, -self.nose_radius)
        nose += self.nose_radius * (abs(ramp) + ramp.real) / -ramp.imag
        # The pivot lies outside the face's normal, so that a load draws the nose in and cannot throw it out.
        back = -1j * cmath.rect(1, math.radians(3) + self.depth / self.radius)
        along = (nose / back).real
        pivot = nose + back * (math.sqrt(along**2 + self.pivot**2 - abs(nose) ** 2) - along)
        return abs(pivot) / pivot, nose * abs(pivot) / pivot

    @property
    def face(self) -> complex:
        """The faces are radial."""
        return self._seat[0]

    @property
    def nose(self) -> complex:
        return self._seat[1]

    @property
    def length(self) -> float:
        return abs(self.nose - self.pivot)

    @property
    def root(self) -> complex:
        return (self.radius - self.depth) * self.face

    @property
    def tip(self) -> complex:
        """Of the tooth behind the nose, whose ramp it climbs."""
        return cmath.rect(self.radius, -self.pitch) * self.face

    @cached_property
    def _ramp_normal(self) -> complex:
        return 1j * (self.tip - self.root) / abs(self.tip - self.root)

    def _advance_to(self, point: complex, reach: float) -> float:
        """At which a point of the wheel is ahead of the pivot, and `reach` from it."""
        cosine = (self.pivot**2 + abs(point) ** 2 - reach**2) / (2 * self.pivot * abs(point))
        return math.acos(cosine) - cmath.phase(point)

    @cached_property
    def _stages(self) -> tuple[float, float, float]:
        """The advances at which the nose reaches the tip, leaves it, and lands on the next ramp."""
        brink = self._advance_to(self.tip, self.length + self.nose_radius)
        last = cmath.phase(cmath.rect(self.pivot, -brink) - self.tip) + _LEAVES
        crests, leaves = (
            self._advance_to(self.tip + self.nose_radius * normal, self.length)
            for normal in (self._ramp_normal, cmath.rect(1, last))
        )
        return crests, leaves, max(brink, self.pitch) + _FALL * self.pitch

    @property
    def overtravel(self) -> float:
        """The advance beyond a whole tooth that lets the pawl drop behind it."""
        return self._stages[2] + (_SPARE - 1) * self.pitch

    def ride(self, advance: Array) -> Ride:
        """For a wheel that has turned forward all the way, or by no more than `overtravel`."""
        _, leaves, lands = self._stages
        within = advance - self.pitch * np.maximum(np.floor((advance - lands) / self.pitch) + 1, 0)
        angle, normal = self._resting(np.minimum(within, leaves))
        falling = Jet(*(curve(within - leaves) for curve in self._fall))
        return Ride(either(within <= leaves, angle, falling), normal, within <= leaves)

    def _resting(self, advance: Array) -> tuple[Jet, Array]:
        """The nose on the ramp or on the tip. This is worked out in the wheel's coordinates."""
        turn, length, radius = np.exp(1j * advance), self.length, self.nose_radius
        pivot, ramp, on_tip = self.pivot / turn, self._ramp_normal, advance > self._stages[0]
        height, to_tip = ((pivot - self.root) / ramp).real - radius, self.tip - pivot
        apart = abs(to_tip)
        cosine = np.where(on_tip, (length**2 + apart**2 - radius**2) / (2 * length * apart), -height / length)
        opening = np.exp(1j * np.arccos(np.clip(cosine, -1, 1)))
        arm = length * np.where(on_tip, to_tip / apart / opening, ramp * opening)
        normal = np.where(on_tip, (arm - to_tip) / radius, ramp)

        # The nose's center has no speed along the normal, and only the acceleration that rounds the tip.
        lever = (1j * arm / normal).real
        rate = (1j * pivot / normal).real / lever
        rounding = on_tip * abs(rate * arm - pivot) ** 2 / radius
        accel = (((pivot + rate**2 * arm) / normal).real - rounding) / lever
        return Jet(np.angle(arm * turn), rate + 1, accel), normal * turn

    @cached_property
    def _fall(self) -> tuple[Polynomial, ...]:
        """A quintic, with its derivatives, that joins the motion on the tip to that on the next ramp."""
        _, leaves, lands = self._stages
        ends, _ = self._resting(np.array([leaves, lands - self.pitch]))
        span, powers = lands - leaves, [Polynomial.basis(degree) for degree in range(6)]
        rows = [[power.deriv(order)(end) for power in powers] for order in range(3) for end in (0, 1)]
        wanted = np.concatenate([ends[order] * span**order for order in range(3)])
        curve = Polynomial(np.linalg.solve(rows, wanted) / span ** np.arange(6))
        return curve, curve.deriv(), curve.deriv(2)
