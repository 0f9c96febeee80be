"""Friction on a ring-shaped face, flat or conical, under an axial force."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from cadmech.kit import Force, InputError, Number

Theory = Literal["uniform-pressure", "uniform-wear"]
THEORIES: tuple[Theory, ...] = ("uniform-pressure", "uniform-wear")
Friction = Annotated[Number, Field(ge=0, le=2)]
Push = Annotated[Force, Field(gt=0)]
THEORY_HELP = "Which of the two theories gives friction_torque. The summary has both."
METERS = 1e-3  # In a mm.


def by_theory(name: str, theory: Theory) -> str:
    return f"{name}_{theory.replace('-', '_')}"


def units_by_theory(**units: str) -> dict[str, str]:
    return {by_theory(name, theory): unit for name, unit in units.items() for theory in THEORIES}


UNITS = {
    **units_by_theory(torque="N·m", power="W", friction_radius="mm", pressure="MPa"),
    **dict.fromkeys(("pressure_max_uniform_wear", "pressure_min_uniform_wear"), "MPa"),
    **{"friction_torque": "N·m", "power_loss": "W", "normal_force": "N", "face_width": "mm"},
}


@dataclass(frozen=True)
class Face:
    """`half_angle` is from the axis, in radians. `coverage` is the share of the ring that bears."""

    inner: float
    outer: float
    half_angle: float = math.pi / 2
    coverage: float = 1.0

    @property
    def depth(self) -> float:
        """Along the axis."""
        return round((self.outer - self.inner) / math.tan(self.half_angle), 9)

    def friction_radius(self, theory: Theory) -> float:
        """Where all the friction could act. A worn face has pressure times radius the same everywhere."""
        inner, outer = self.inner, self.outer
        if theory == "uniform-wear":
            return (inner + outer) / 2
        return 2 / 3 * (outer**2 + outer * inner + inner**2) / (outer + inner)

    def torque(self, theory: Theory, force: float, friction: float) -> float:
        return friction * force / math.sin(self.half_angle) * self.friction_radius(theory) * METERS

    def pressure(self, theory: Theory, force: float, radius: float) -> float:
        """In MPa. A cone's is that of the flat ring which it covers."""
        at = radius if theory == "uniform-wear" else (self.inner + self.outer) / 2
        return force / (math.tau * at * (self.outer - self.inner) * self.coverage)

    def figures(self, force: float, friction: float, speed: float, count: int = 1) -> dict[str, float | None]:
        """Of `count` faces in a row, at `speed` rad/s. A worn pivot's pressure has no bound at its center."""
        torques = {theory: count * self.torque(theory, force, friction) for theory in THEORIES}
        peak = self.pressure("uniform-wear", force, self.inner) if self.inner else None
        return {
            **{by_theory("torque", theory): torque for theory, torque in torques.items()},
            **{by_theory("power", theory): torque * abs(speed) for theory, torque in torques.items()},
            **{by_theory("friction_radius", theory): self.friction_radius(theory) for theory in THEORIES},
            "pressure_uniform_pressure": self.pressure("uniform-pressure", force, self.outer),
            "pressure_max_uniform_wear": peak,
            "pressure_min_uniform_wear": self.pressure("uniform-wear", force, self.outer),
            "normal_force": force / math.sin(self.half_angle),
            "face_width": (self.outer - self.inner) / math.sin(self.half_angle),
        }


def require_share(name: str, value: float, low: float, high: float, of: str, whole: float) -> None:
    """That the length `name` is from `low` to `high` times the length `of`."""
    if not low * 0.99999 <= value / whole <= high * 1.00001:  # The message rounds its limits.
        raise InputError(
            f"{name} = {value:g} does not suit {of} = {whole:g}; use from {low * whole:g} to {high * whole:g}"
        )


def require_size(name: str, value: float, least: float) -> None:
    if value < least:
        raise InputError(f"{name} = {value:g} is too small to make; use {least:g} or more")
