"""The order in which a clutch or brake lets go, opens, closes and grips, over two turns of its input."""

import numpy as np

from cadmech.kit import Array, Cycle, Jet

CYCLE = Cycle(0.0, 720.0, closed=True)
OPEN = 360.0  # Where the faces are farthest apart.
# Degrees. Let-go and take-up count half each, so a clutch's output makes one whole turn in a cycle.
_LET_GO, _OPENING, _CLOSING, _TAKE_UP = (120, 240), (240, 360), (360, 480), (480, 600)
_RISE = np.polynomial.Polynomial([0, 0, 0, 0, 35, -84, 70, -20])  # From 0 to 1, with no jerk at either end.
_ORDERS = (_RISE.integ(), _RISE, _RISE.deriv(), _RISE.deriv(2))


def opening(at: Array) -> Jet:
    """From 0 where the faces touch to 1 where they are farthest apart."""
    return Jet(*(_ramp(at, *_OPENING) - _ramp(at, *_CLOSING))[1:])


def grip(at: Array) -> Array:
    """The share of the full force that presses the faces together."""
    return carried_turn(at).first


def carried_turn(at: Array) -> Jet:
    """The angle of an output whose load grows with its speed, so that its speed ratio is the `grip`."""
    lag = _ramp(at, *_LET_GO) - _ramp(at, *_TAKE_UP)
    return Jet(np.radians(at) - lag[0] - 2 * np.pi * (at // CYCLE.length), 1 - lag[1], -lag[2])


def is_closed(at: Array) -> Array:
    return (at % CYCLE.length <= _LET_GO[1]) | (at % CYCLE.length >= _TAKE_UP[0])


def is_locked(at: Array) -> Array:
    return (at % CYCLE.length <= _LET_GO[0]) | (at % CYCLE.length >= _TAKE_UP[1])


def _ramp(at: Array, start: float, stop: float) -> Array:
    """A rise from 0 to 1: its integral, itself and two derivatives, all by radians."""
    span, share = np.radians(stop - start), (at % CYCLE.length - start) / (stop - start)
    rows = np.array(
        [curve(np.clip(share, 0, 1)) * span ** (1 - order) for order, curve in enumerate(_ORDERS)]
    )
    rows[0] += span * np.maximum(share - 1, 0)
    return rows
