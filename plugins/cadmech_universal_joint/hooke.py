"""The motion of one joint. Angles are in radians.

The driving shaft lies along Z with its fork's pins along X, and is at 0 when they are in the plane of the
shafts. The driven shaft is then bent toward +X, and its pins lie along its own Y.
"""

import math

import numpy as np

from cadmech.kit import Array, Jet, Pose, X, Y


def driven_angle(bend: float, angle: Jet) -> Jet:
    """tan(driven) = tan(driving) / cos(bend), counted on through whole turns."""
    cosine, lost = math.cos(bend), math.sin(bend) ** 2
    sin, cos = np.sin(angle.value), np.cos(angle.value)
    lead = np.arctan((1 - cosine) * sin * cos / (cosine * cos**2 + sin**2))
    divisor = 1 - lost * cos**2
    own = Jet(angle.value + lead, cosine / divisor, -2 * cosine * lost * sin * cos / divisor**2)
    return own.chained(angle)


def cross_tilt(bend: float, angle: Jet) -> Jet:
    """The cross's turn in the driving fork: tan(tilt) = tan(bend) · sin(driving)."""
    value, slope = math.tan(bend) * np.sin(angle.value), math.tan(bend) * np.cos(angle.value)
    divisor = 1 + value**2
    own = Jet(np.arctan(value), slope / divisor, -value * (divisor + 2 * slope**2) / divisor**2)
    return own.chained(angle)


def driven_in_driving(center: Pose, bend: float, at: Array) -> Pose:
    """The driven shaft as the driving one sees it, whose fork is at `center`. `at` is in degrees."""
    angle = np.radians(at)
    tilt, lean = cross_tilt(bend, Jet.constant(angle)), np.arcsin(math.sin(bend) * np.cos(angle))
    return center.turned(tilt, X).turned(Jet.constant(lean), Y)
