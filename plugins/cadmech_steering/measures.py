"""How well a gear steers, measured on its solved motion. Angles are degrees, and a left turn is positive."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from cadmech.kit import Array, Motion, Plot, Study
from cadmech_steering.vehicle import LEFT, RIGHT, Vehicle

_EXACT = 1e-7  # Degrees.
_STRAIGHT = 1e-3  # Degrees. Nearer to straight than this, the percentage is a ratio of rounding errors.
_ANGLES = ("left_angle", "right_angle", "ideal_right_angle", "steering_error", "steering_error_max")
UNITS = {
    **dict.fromkeys((*_ANGLES, "exact_angles", "arm_angle", "inner_lock", "outer_lock"), "°"),
    **dict.fromkeys(("ackermann_percentage", "ackermann_percentage_at_lock"), "%"),
    **dict.fromkeys(("turning_radius", "turning_radius_min"), "mm"),
}
PLOTS = (
    Plot("Steering error", ["steering_error"]),
    Plot("The right wheel's angle", {"actual": "right_angle", "ideal": "ideal_right_angle"}),
    Plot("Ackermann percentage", ["ackermann_percentage"]),
)


def ideal_right_angle(vehicle: Vehicle, left: Array) -> Array:
    """With it both stub axles point at one spot on the rear axle's line: cot right - cot left = w / l."""
    sine, cosine = np.sin(np.radians(left)), np.cos(np.radians(left))
    return np.degrees(np.arctan2(sine, cosine + sine * vehicle.pivot_spacing / vehicle.wheelbase))


def values(vehicle: Vehicle, motion: Motion) -> dict[str, Array]:
    left, right = _wheel_angles(motion)
    inner, outer = _inner_and_outer(motion)
    ideal, turning = ideal_right_angle(vehicle, left), np.where(inner > _STRAIGHT, 1.0, np.nan)
    ideal_difference = (inner - ideal_right_angle(vehicle, inner)) * turning
    return {
        "left_angle": left,
        "right_angle": right,
        "ideal_right_angle": ideal,
        "steering_error": right - ideal,
        "ackermann_percentage": 100 * (inner - outer) / ideal_difference,
        "turning_radius": vehicle.wheelbase / np.sin(np.radians(outer * turning)) + vehicle.wheel.offset,
    }


def summary(vehicle: Vehicle, own: Mapping[str, float], study: Study) -> dict[str, Any]:
    """`own` holds the gear's dimensions. Full lock is the end of the cycle that steers more."""
    error = study.extremes(partial(_error, vehicle))
    greatest = max(error.high, -error.low)
    ends = study.motion(np.array([study.cycle.start, study.cycle.stop]))
    (inner, outer), at_ends = _inner_and_outer(ends), values(vehicle, ends)
    lock = inner.argmax()
    return {
        **own,
        "inner_lock": inner[lock],
        "outer_lock": outer[lock],
        "steering_error_max": greatest if greatest > _EXACT else 0.0,
        "exact_everywhere": greatest <= _EXACT,
        "exact_angles": _exact_angles(vehicle, study) if greatest > _EXACT else None,
        "ackermann_percentage_at_lock": at_ends["ackermann_percentage"][lock],
        "turning_radius_min": at_ends["turning_radius"][lock],
    }


def _wheel_angles(motion: Motion) -> tuple[Array, Array]:
    left, right = ((motion.links[knuckle].angle + 180) % 360 - 180 for knuckle in (LEFT, RIGHT))
    return left, right


def _inner_and_outer(motion: Motion) -> tuple[Array, Array]:
    """Positive in a turn either way."""
    left, right = _wheel_angles(motion)
    return np.where(left > 0, left, -right), np.where(left > 0, right, -left)


def _error(vehicle: Vehicle, motion: Motion) -> Array:
    left, right = _wheel_angles(motion)
    return right - ideal_right_angle(vehicle, left)


def _exact_angles(vehicle: Vehicle, study: Study) -> list[float]:
    """Where the error changes sign; and straight ahead, where it only touches zero."""
    start, stop = study.cycle.start, study.cycle.stop

    def crossings(low: float, high: float) -> list[tuple[float, float]]:
        at = np.linspace(low, high, 1001)
        is_over = _error(vehicle, study.motion(at)) > 0
        return [(at[row], at[row + 1]) for row in np.flatnonzero(is_over[:-1] != is_over[1:])]

    found = [0.0] if start <= 0 <= stop else []
    for low, high in ((start, min(stop, -0.1)), (max(start, 0.1), stop)):
        for bracket in crossings(low, high) if low < high else ():
            found.append(sum(crossings(*crossings(*bracket)[0])[0]) / 2)
    return sorted(found)
