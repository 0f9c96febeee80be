"""Motion laws: ways to rise from 0 to 1 as x goes from 0 to 1."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Polynomial

from cadmech.kit import Array

Law = Literal[
    "uniform",
    "modified-uniform",
    "parabolic",
    "harmonic",
    "cycloidal",
    "polynomial-345",
    "polynomial-4567",
    "modified-sine",
    "modified-trapezoid",
    "table",
]
# Gives the lift and its first three derivatives: (4, positions).
Curve: TypeAlias = Callable[[Array], Array]


class Span(NamedTuple):
    """A stretch of a law that has one formula."""

    start: float
    stop: float
    curve: Curve


class _Push(NamedTuple):
    """For `width`, an acceleration of level + wave·sin(rate·t + phase)."""

    width: float
    level: float = 0.0
    wave: float = 0.0
    rate: float = 1.0
    phase: float = 0.0

    def curve(self, start: float, lift: float, speed: float, scale: float, x: Array) -> Array:
        t, slope = x - start, self.wave / self.rate
        sine, cosine = np.sin(self.rate * t + self.phase), np.cos(self.rate * t + self.phase)
        drift = speed + slope * math.cos(self.phase)
        return scale * np.array(
            [
                lift + t * (drift + self.level * t / 2) - slope / self.rate * (sine - math.sin(self.phase)),
                drift + self.level * t - slope * cosine,
                self.level + self.wave * sine,
                self.wave * self.rate * cosine,
            ]
        )


def spans_of(law: Law, accelerating: float, blend: float) -> list[Span]:
    """`accelerating` is the share of a parabolic law, and `blend` of each end of a modified uniform one."""
    pi = math.pi
    if coefficients := {
        "uniform": [0, 1],
        "polynomial-345": [0, 0, 0, 10, -15, 6],
        "polynomial-4567": [0, 0, 0, 0, 35, -84, 70, -20],
    }.get(law):
        orders = [Polynomial(coefficients).deriv(order) for order in range(4)]
        return [Span(0.0, 1.0, lambda x: np.array([order(x) for order in orders]))]
    ramp_up, ramp_back = _Push(1 / 8, 0, 1, 4 * pi), _Push(1 / 8, 0, 1, 4 * pi, 1.5 * pi)
    pushes = {
        "modified-uniform": [_Push(blend, 1), _Push(1 - 2 * blend), _Push(blend, -1)],
        "parabolic": [_Push(accelerating, 1 - accelerating), _Push(1 - accelerating, -accelerating)],
        "harmonic": [_Push(1, 0, 1, pi, pi / 2)],
        "cycloidal": [_Push(1, 0, 1, 2 * pi)],
        "modified-sine": [ramp_up, _Push(3 / 4, 0, 1, 4 * pi / 3, pi / 2), ramp_back],
        "modified-trapezoid": [
            ramp_up,
            _Push(1 / 4, 1),
            _Push(1 / 4, 0, 1, 4 * pi, pi / 2),
            _Push(1 / 4, -1),
            ramp_back,
        ],
    }
    return _integrated(pushes[law])


def _integrated(pushes: list[_Push]) -> list[Span]:
    """From rest, scaled to end at 1."""
    states = [(0.0, 0.0, 0.0)]
    for push in pushes:
        stop = states[-1][0] + push.width
        lift, speed, _, _ = push.curve(*states[-1], 1.0, np.array(stop))
        states.append((stop, float(lift), float(speed)))
    return [
        Span(state[0], state[0] + push.width, partial(push.curve, *state, 1 / states[-1][1]))
        for push, state in zip(pushes, states, strict=False)
    ]


def table_span(x: Array, lift: Array, periodic: bool) -> Span:
    """A cubic spline through the rows. It starts and ends at rest, unless it joins up with itself."""
    from scipy.interpolate import CubicSpline  # Slow to load, and only tables need it.

    spline = CubicSpline(x, lift, bc_type="periodic" if periodic else "clamped", extrapolate=True)
    return Span(0.0, 1.0, lambda x: np.array([spline(x, order) for order in range(4)]))
