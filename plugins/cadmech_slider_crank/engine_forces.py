"""The forces in a slider-crank under their names in an engine, and the rod's equivalent masses."""

from typing import Any

import numpy as np

from cadmech.kit import Array, Forces, Loading, Plot, Study

_FORCES = ("piston_effort", "rod_thrust", "side_thrust", "crank_effort", "bearing_thrust")
UNITS = {
    **dict.fromkeys(_FORCES, "N"),
    **dict.fromkeys(("turning_moment", "correction_couple"), "N·m"),
    **dict.fromkeys(("at_crank_pin", "at_slider", "equivalent_at_slider", "equivalent_second"), "kg"),
    "equivalent_length": "mm",
}
_METERS = 1e-3


def _values(forces: Forces) -> dict[str, Array]:
    """O is at the origin, and the slider on its +X side."""
    motion = forces.motion
    b, s = (_flat(motion.points[point].position) for point in "BS")
    on_rod, on_crank = _flat(forces.joints["S"].on["rod"]), _flat(forces.joints["B"].on["crank"])
    at_pin = on_crank * (b / abs(b)).conjugate()
    rod, length = forces.masses["rod"], abs(s[0] - b[0]) * _METERS
    along = rod.center[0] * _METERS
    return {
        "piston_effort": -on_rod.real,
        "rod_thrust": (on_rod * ((b - s) / abs(b - s)).conjugate()).real,
        "side_thrust": forces.joints["slider/frame"].on["slider"][:, 1],
        "crank_effort": at_pin.imag,
        "bearing_thrust": -at_pin.real,
        "turning_moment": at_pin.imag * abs(b) * _METERS,
        "correction_couple": (rod.mass * along * (length - along) - rod.inertia) * motion.links["rod"].alpha,
    }


def rod_masses(study: Study, length: float) -> dict[str, Any] | None:
    """Two masses at the rod's ends with its mass and center; and two, one at S, with its inertia too."""
    if not study.has_forces or not (rod := study.forces(study.sampled).masses["rod"]).mass:
        return None
    near = length - float(rod.center[0])
    figures = {"at_crank_pin": rod.mass * near / length, "at_slider": rod.mass * (1 - near / length)}
    if near <= 0:
        return figures
    beyond = rod.inertia / rod.mass / _METERS**2 / near
    return figures | {
        "equivalent_at_slider": rod.mass * beyond / (near + beyond),
        "equivalent_second": rod.mass * near / (near + beyond),
        "equivalent_length": near + beyond,
    }


def _flat(rows: Array) -> Array:
    return np.asarray(rows[:, 0] + 1j * rows[:, 1])


LOADING = Loading(
    values=_values,
    plots=(Plot("Turning moment", ["turning_moment"]), Plot("Engine forces", _FORCES)),
)
