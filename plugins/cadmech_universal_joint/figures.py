"""What a row of universal joints reports."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from cadmech.kit import Array, Jet, Loading, Motion, Plot, Study

UNITS = {
    **dict.fromkeys(
        ("output_angle", "output_lead", "output_lead_max", "unit_ratio_angles", "angle_for_fluctuation"), "°"
    ),
    **dict.fromkeys(("angle_limit", "second_angle_limit", "equivalent_angle"), "°"),
    **dict.fromkeys(("output_acceleration", "output_acceleration_max"), "rad/s²"),
    "input_torque": "N·m",
}
LOADING = Loading(values=lambda forces: {"input_torque": forces.drive_effort})
PLOTS = (
    Plot(
        "Polar diagram of speed",
        {"output": "speed_ratio", "input": lambda m: np.ones(m.at.shape)},
        kind="polar",
    ),
    Plot("Speed ratio", ["speed_ratio"]),
    Plot("Lead", ["output_lead"]),
    Plot("Output acceleration", ["output_acceleration"]),
)


def values(output: Callable[[Array], Jet], motion: Motion) -> dict[str, Array]:
    link = motion.links["output"]
    return {
        "output_angle": link.angle,
        "output_lead": link.angle - motion.at,
        "speed_ratio": output(motion.at).first,
        "output_acceleration": link.alpha,
    }


def summary(output: Callable[[Array], Jet], allowed: float, study: Study) -> dict[str, Any]:
    """Any row of joints acts as one joint at an equivalent angle, turned some way round."""
    ratio = study.extremes(lambda motion: output(motion.at).first)
    # The inverse of the ratio is mean + swing·cos(2·(at - slowest)), which three positions fix.
    inverse = 1 / output(np.array([0.0, 45.0, 90.0])).first
    mean = (inverse[0] + inverse[2]) / 2
    wave = complex(inverse[0] - mean, inverse[1] - mean)
    is_even = abs(wave) < 1e-12
    crossings = []
    if not is_even:
        aside = math.acos((1 - mean) / abs(wave))
        crossings = [
            math.degrees(np.angle(wave) + way * aside) / 2 % 180 + turn
            for way in (-1, 1)
            for turn in (0, 180)
        ]
    return {
        "speed_ratio_min": ratio.low,
        "speed_ratio_max": ratio.high,
        "fluctuation": ratio.span,
        "unit_ratio_angles": None if is_even else sorted(crossings),
        "output_acceleration_max": study.extremes(lambda motion: abs(motion.links["output"].alpha)).high,
        "output_lead_max": study.extremes(lambda motion: abs(motion.links["output"].angle - motion.at)).high,
        "equivalent_angle": 0.0 if is_even else math.degrees(math.acos(min(mean - abs(wave), 1.0))),
        "angle_for_fluctuation": math.degrees(math.acos((math.hypot(allowed, 2) - allowed) / 2)),
    }
