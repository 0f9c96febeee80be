"""The motion of a Geneva drive. The driver is at the origin, and the wheel on +X."""

import math
from dataclasses import dataclass

import numpy as np

from cadmech.kit import Array, Jet
from cadmech_intermittent.jets import circling, either


@dataclass(frozen=True)
class Indexing:
    """Angles are in radians. The pin enters each slot along it, so the wheel starts without a blow."""

    slots: int
    distance: float
    internal: bool

    @property
    def half_step(self) -> float:
        return math.pi / self.slots

    @property
    def crank(self) -> float:
        return self.distance * math.sin(self.half_step)

    @property
    def mouth(self) -> float:
        """How far the pin is from the wheel's axis as it enters a slot."""
        return self.distance * math.cos(self.half_step)

    @property
    def handover(self) -> float:
        """The driver's angle, either way, at which the pin and the lock take over from each other."""
        return math.pi / 2 - self.half_step

    @property
    def dwell(self) -> float:
        return 2 * self.handover if self.internal else math.tau - 2 * self.handover

    def drives(self, turn: Array) -> Array:
        """Whether the pin is in a slot."""
        return (np.cos(turn) > math.cos(self.handover)) != self.internal

    def wheel_angle(self, turn: Array) -> Jet:
        """0 where `turn` is: in mid-step for an external wheel, and in mid-dwell for an internal one."""
        slot = circling(self.distance, -self.crank, Jet.steady(turn)).direction()
        steps, since = np.divmod(turn + (0 if self.internal else math.pi), math.tau)
        way = 1 if self.internal else -1
        resting = Jet.constant(way * np.sign(since - math.pi) * self.half_step)
        passed = way * self.half_step * (2 * steps + self.internal)
        return Jet.constant(passed).plus(either(self.drives(turn), slot, resting))
