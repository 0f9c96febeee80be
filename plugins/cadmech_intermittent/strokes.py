"""The motion of a ratchet: a crank rocks the arm, whose pawl pushes the wheel on."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.kit import Array, Jet
from cadmech_intermittent.jets import circling, either
from cadmech_intermittent.pawl import Pawl, Ride

_BEHIND = math.radians(65)  # The least angle from the holding pawl's pivot to the driving one's.


class Riding(NamedTuple):
    """A pawl's carrier and its own angle in the frame, and what it bears on."""

    carrier: Jet
    angle: Jet
    ride: Ride
    bears_load: Array


class Position(NamedTuple):
    crank_pin: Jet
    wheel: Jet
    driving: Riding
    holding: Riding


@dataclass(frozen=True)
class Strokes:
    """The arm swings evenly about +Y, and pushes while the crank goes from 0 to π. Angles are in radians."""

    pawl: Pawl
    step: int

    @property
    def step_angle(self) -> float:
        return self.step * self.pawl.pitch

    @property
    def swing(self) -> float:
        """Each pawl needs its overtravel: the holding one at the stroke's end, the other at its start."""
        return self.step_angle + 2 * self.pawl.overtravel

    @property
    def crank(self) -> float:
        return self.pawl.pivot * math.sin(self.swing / 2)

    @property
    def rod(self) -> float:
        return 1.5 * self.pawl.radius + 1.2 * self.crank

    @property
    def shaft(self) -> complex:
        """The crank's. It is in line with both ends of the stroke, so that the two halves take equal time."""
        return complex(self.rod, self.pawl.pivot * math.cos(self.swing / 2))

    @cached_property
    def pickup(self) -> float:
        """The arm's angle as its pawl meets a tooth's face."""
        return (math.pi - self.swing) / 2 + self.pawl.overtravel

    @property
    def holder(self) -> float:
        """The direction of the holding pawl's pivot: a whole number of teeth behind."""
        return self.pickup - math.ceil(_BEHIND / self.pawl.pitch) * self.pawl.pitch

    @property
    def holding_pivot(self) -> complex:
        return cmath.rect(self.pawl.pivot, self.holder)

    def position(self, turn: Array) -> Position:
        """The wheel is taken to be loaded, so it follows the arm back as far as the holding pawl."""
        laps, since = np.divmod(turn, math.tau)
        crank_pin = circling(self.shaft, self.crank, Jet.steady(turn))
        arm = self._arm(crank_pin)
        pushed = arm.minus(Jet.constant(self.pickup))
        stop = np.where(since < math.pi, 0.0, self.step_angle)
        drives = pushed.value > stop
        wheel = either(drives, pushed, Jet.constant(stop))
        driving = self._riding(arm, wheel.minus(pushed), drives)
        holding = self._riding(Jet.constant(self.holder), wheel.minus(Jet.constant(stop)), ~drives)
        return Position(crank_pin, wheel.plus(Jet.constant(laps * self.step_angle)), driving, holding)

    def _arm(self, pin: Jet) -> Jet:
        length, apart = self.pawl.pivot, abs(pin.value)
        opening = np.arccos((length**2 + apart**2 - self.rod**2) / (2 * length * apart))
        angle = pin.direction().value + opening
        arm = length * np.exp(1j * angle)
        rod = arm - pin.value
        lever = (1j * arm / rod).real
        rate = (pin.first / rod).real / lever
        stretch = abs((1j * rate * arm - pin.first) / rod) ** 2
        return Jet(angle, rate, (((pin.second + rate**2 * arm) / rod).real - stretch) / lever)

    def _riding(self, carrier: Jet, advance: Jet, bears_load: Array) -> Riding:
        ride = self.pawl.ride(advance.value)
        value, slope, bend = ride.angle
        own = Jet(value, slope * advance.first, bend * advance.first**2 + slope * advance.second)
        return Riding(carrier, carrier.plus(own), ride, bears_load)
