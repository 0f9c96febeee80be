"""The Ackermann gear: a four-bar whose two arms lean inward to a tie rod behind the axle."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from pydantic import Field

from cadmech.kit import Angle, Array, Finding, InputError, Length, Mechanism, Sketch, Study, angle_at, linkage
from cadmech_steering import measures
from cadmech_steering.front_axle import front_axle, suited_pin
from cadmech_steering.vehicle import LEFT, RIGHT, STEEPEST_ARM, Vehicle

_POOR_TRANSMISSION = 20.0  # Degrees from a straight line.
_SHORT_OF_TOGGLE = 1.0  # Degrees of steer.


class Ackermann(Vehicle):
    arm: Length | None = Field(
        None,
        description="From a kingpin to the tie rod's pin. Left out: 0.2 of pivot_spacing.",
        examples=[24],
    )
    arm_angle: Angle | None = Field(
        None,
        ge=0,
        le=STEEPEST_ARM,
        description="How far each arm leans inward. Left out: for the least greatest error up to the lock.",
        examples=[18],
    )


def build(gear: Ackermann) -> Mechanism:
    arm = gear.arm_length(gear.arm, 0.2)
    lean = _best_arm_angle(gear, arm) if gear.arm_angle is None else gear.arm_angle
    if gear.lock > (most := _greatest_lock(gear, arm, lean)):
        raise InputError(
            f"lock = {gear.lock:g} is too much for arm = {arm:g} and arm_angle = {lean:g}: the inner arm "
            f"comes in line with the tie rod. Use at most {math.floor(10 * most) / 10:g}, or a smaller "
            "arm_angle"
        )
    points = gear.points(arm, lean, ahead=False)
    links = {"frame": "AB", LEFT: "AC", "tie_rod": "CD", RIGHT: "BD"}
    return linkage(
        Sketch(points, links, LEFT, axes={LEFT: 0, RIGHT: 0}),
        usual_range=(-float(_outer_angle(gear, arm, lean, np.array(gear.lock))), gear.lock),
        pin_diameter=suited_pin(gear, arm),
        shape=partial(front_axle, gear, arm, -1j * arm),
        values=partial(measures.values, gear),
        summary=partial(measures.summary, gear, {"arm_angle": lean, "tie_rod": 2 * points["D"][0]}),
        findings=_findings,
        units=measures.UNITS | {"tie_rod": "mm"},
        plots=measures.PLOTS,
    )


def _tie_rod(gear: Ackermann, arm: float, lean: float) -> float:
    return gear.pivot_spacing - 2 * arm * math.sin(math.radians(lean))


def _greatest_lock(gear: Ackermann, arm: float, lean: float) -> float:
    """Just short of the toggle, where the inner arm and the tie rod are one side of a triangle."""
    axle, side = gear.pivot_spacing, arm + _tie_rod(gear, arm, lean)
    from_axle = math.acos(min((axle**2 + side**2 - arm**2) / (2 * axle * side), 1))
    return 90 - lean - math.degrees(from_axle) - _SHORT_OF_TOGGLE


def _outer_angle(gear: Ackermann, arm: float, lean: float, inner: Array) -> Array:
    """From the triangle BCD in a left turn. The design needs it before there is a linkage to solve."""
    c_to_b = gear.pivot_spacing - arm * np.exp(1j * np.radians(inner + lean - 90))
    cosine = (arm**2 + abs(c_to_b) ** 2 - _tie_rod(gear, arm, lean) ** 2) / (2 * arm * abs(c_to_b))
    return np.degrees(np.angle(c_to_b) + np.arccos(cosine)) - 90 + lean


def _best_arm_angle(gear: Ackermann, arm: float) -> float:
    """More lean lowers the error at every angle, so the best makes its two extremes equal and opposite."""
    inner = np.linspace(0, gear.lock, 721)

    def leans_too_little(lean: float) -> bool:
        if gear.lock > _greatest_lock(gear, arm, lean):
            return False
        outer = _outer_angle(gear, arm, lean, inner)
        left, right = np.concatenate([inner, -outer]), np.concatenate([outer, -inner])
        error = right - measures.ideal_right_angle(gear, left)
        return bool(error.max() > -error.min())

    return _last_true(leans_too_little, 0.0, STEEPEST_ARM)


def _last_true(holds: Callable[[float], bool], low: float, high: float) -> float:
    """By bisection; SciPy would take longer to import than the whole analysis does to run."""
    while high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _findings(study: Study) -> Iterator[Finding]:
    angle = study.extremes(lambda motion: np.maximum(angle_at(motion, *"ACD"), angle_at(motion, *"CDB")))
    if angle.high > 180 - _POOR_TRANSMISSION:
        message = (
            f"the inner arm comes within {180 - angle.high:.1f}° of the tie rod's line at "
            f"{angle.high_at:.1f}°, where its wheel can flop over; keep {_POOR_TRANSMISSION:g}° with less "
            "lock or a smaller arm_angle"
        )
        yield Finding("warning", "transmission-angle", message, angle.high_at)
