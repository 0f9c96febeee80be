"""Friction on a ring-shaped face, flat or conical, under an axial force."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from cadmech.kit import Force, InputError, Number

Model = Literal["uniform-pressure", "uniform-wear"]
MODELS: tuple[Model, ...] = ("uniform-pressure", "uniform-wear")
Friction = Annotated[Number, Field(ge=0, le=2)]
Push = Annotated[Force, Field(gt=0)]
MODEL_HELP = "Which of the two theories gives friction_torque. The summary has both."
METERS = 1e-3  # In a mm.


def by_model(name: str, model: Model) -> str:
    return f"{name}_{model.replace('-', '_')}"


def units_by_model(**units: str) -> dict[str, str]:
    return {by_model(name, model): unit for name, unit in units.items() for model in MODELS}


UNITS = {
    **units_by_model(torque="N·m", power="W", friction_radius="mm", pressure="MPa"),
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

    def friction_radius(self, model: Model) -> float:
        """Where all the friction could act. A worn face has pressure times radius the same everywhere."""
        inner, outer = self.inner, self.outer
        if model == "uniform-wear":
            return (inner + outer) / 2
        return 2 / 3 * (outer**2 + outer * inner + inner**2) / (outer + inner)

    def torque(self, model: Model, force: float, friction: float) -> float:
        return friction * force / math.sin(self.half_angle) * self.friction_radius(model) * METERS

    def pressure(self, model: Model, force: float, radius: float) -> float:
        """In MPa. A cone's is that of the flat ring which it covers."""
        at = radius if model == "uniform-wear" else (self.inner + self.outer) / 2
        return force / (math.tau * at * (self.outer - self.inner) * self.coverage)

    def figures(self, force: float, friction: float, speed: float, count: int = 1) -> dict[str, float | None]:
        """Of `count` faces in a row, at `speed` rad/s. A worn pivot's pressure has no bound at its center."""
        torques = {model: count * self.torque(model, force, friction) for model in MODELS}
        peak = self.pressure("uniform-wear", force, self.inner) if self.inner else None
        return {
            **{by_model("torque", model): torque for model, torque in torques.items()},
            **{by_model("power", model): torque * abs(speed) for model, torque in torques.items()},
            **{by_model("friction_radius", model): self.friction_radius(model) for model in MODELS},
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
