"""A crank whose block slides in a lever, which drives a ram through a rod."""

import cmath
import math
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from cadmech.kit import Array, Mechanism, Motion, Plot, Sketch, Slider, Study, greatest, linkage
from cadmech_quick_return.dimensions import Dimensions
from cadmech_quick_return.shaper import shaper_plan

_UNITS = {
    **dict.fromkeys(("stroke", "center_distance", "crank", "lever", "rod", "ram_height"), "mm"),
    **dict.fromkeys(("sliding_speed", "sliding_speed_max", "ram_speed_max"), "mm/s"),
    **dict.fromkeys(("coriolis", "coriolis_max"), "mm/s²"),
}


def quick_return(size: Dimensions) -> Mechanism:
    end, _ = greatest(lambda at: _points(size, at)["R"].real, -180, 540)
    back, _ = greatest(lambda at: -_points(size, at)["R"].real, -180, 540)
    return linkage(
        _sketch(size),
        pin_diameter=_suited_pin(size),
        shape=partial(shaper_plan, size, -back, end + back),
        values=lambda motion: {"sliding_speed": _sliding_speed(motion), "coriolis": _coriolis(motion)},
        summary=partial(_summary, size),
        units=_UNITS,
        plots=[
            *Plot.of_slides("ram/frame"),
            Plot("Sliding speed", ["sliding_speed"]),
            Plot("Coriolis acceleration", ["coriolis"]),
        ],
    )


def _points(size: Dimensions, at: Array) -> dict[str, Array]:
    b = 1j * size.center_distance + size.crank * np.exp(1j * np.radians(at))
    c = b / abs(b) * (-size.lever if size.revolves else size.lever)
    run = np.sqrt(size.rod**2 - (size.ram_height - c.imag) ** 2)
    return {"B": b, "C": c, "R": c.real + run + 1j * size.ram_height}


def _sketch(size: Dimensions) -> Sketch:
    drawn = {name: complex(point) for name, point in _points(size, np.array(45.0)).items()}
    return Sketch(
        points={"A": (0, 0), "O": (0, size.center_distance)}
        | {k: (p.real, p.imag) for k, p in drawn.items()},
        links={"frame": "AO", "crank": "OB", "lever": "AC", "rod": "CR"},
        driver="crank",
        sliders=[
            Slider(point="B", on="lever", direction=math.degrees(cmath.phase(drawn["B"])), link="block"),
            Slider(point="R", link="ram"),
        ],
    )


def _suited_pin(size: Dimensions) -> float:
    """Thin enough for the slot to fit in the lever, between A and C."""
    room = min(abs(size.center_distance - size.crank), size.overhang or math.inf)
    span = max(size.lever, size.rod / 1.5, size.center_distance + size.crank)
    return min(max(span / 25, 3), (room - 0.7) / 3, min(size.crank, size.lever, size.rod / 2) / 2.6)


def _sliding_speed(motion: Motion) -> Array:
    """Of the block along the lever, away from A."""
    position, velocity, _ = motion.points["B"]
    return (position * velocity).sum(axis=1) / np.linalg.norm(position, axis=1)


def _coriolis(motion: Motion) -> Array:
    """The part of B's acceleration that comes of sliding on a turning lever: to the left of A→B."""
    return 2 * motion.links["lever"].omega * _sliding_speed(motion)


def _summary(size: Dimensions, study: Study) -> dict[str, Any]:
    stroke = study.extremes(lambda motion: motion.points["R"].position[:, 0])
    return {
        "stroke": stroke.span,
        "time_ratio": study.time_ratio(stroke),
        "ram_speed_max": study.extremes(lambda motion: abs(motion.points["R"].velocity[:, 0])).high,
        "sliding_speed_max": study.extremes(lambda motion: abs(_sliding_speed(motion))).high,
        "coriolis_max": study.extremes(lambda motion: abs(_coriolis(motion))).high,
        **asdict(size),
    }
