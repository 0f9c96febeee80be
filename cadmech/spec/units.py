"""Numbers with units. A plain number is in the first unit of its kind."""

import math
import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, GetCoreSchemaHandler
from pydantic_core import CoreSchema

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(\S*)\s*")
_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "um": 1e-3, "µm": 1e-3, "in": 25.4, '"': 25.4, "ft": 304.8}
_ANGLES = {"deg": 1.0, "°": 1.0, "rad": 180 / math.pi, "rev": 360.0, "turn": 360.0}
_POUND = 4.4482216152605  # N
# Beyond this, squares of lengths lose the micrometres that fits are made of.
_LARGEST = 1e6


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of quantity and the units it may be written in. Annotates a `float` field."""

    kind: str
    units: dict[str, float]

    @property
    def unit(self) -> str:
        return next(iter(self.units))

    def parse(self, value: object) -> float:
        if isinstance(value, str) and (match := _QUANTITY.fullmatch(value)):
            unit = match[2].replace("^2", "²").replace("s2", "s²").replace("m2", "m²") or self.unit
            if unit not in self.units:
                raise ValueError(f"'{match[2]}' is not a unit of {self.kind}; use {', '.join(self.units)}")
            number = float(match[1]) * self.units[unit]
        elif isinstance(value, bool | str | bytes) or not hasattr(value, "__float__"):
            raise ValueError(f'must be a number, or a number with a unit such as "5 {self.unit}"')
        else:
            number = float(value) if abs(value) <= _LARGEST else math.inf  # type: ignore[arg-type]
        if not abs(number) <= _LARGEST:
            raise ValueError(f"must be a finite {self.kind} of at most {_LARGEST:,.0f} {self.unit}")
        return number

    def __get_pydantic_core_schema__(self, source: type, handler: GetCoreSchemaHandler) -> CoreSchema:
        return BeforeValidator(self.parse).__get_pydantic_core_schema__(source, handler)


def _in_scale(number: float) -> float:
    """Not as bounds on the type, which would override those that a field gives itself."""
    if abs(number) > _LARGEST:
        raise ValueError(f"must be at most {_LARGEST:,.0f} either way")
    return number


def _per_time(units: dict[str, float], suffix: str, scale: float = 1.0) -> dict[str, float]:
    return {unit + suffix: factor * scale for unit, factor in units.items()}


LENGTH = Quantity("length", _LENGTHS)
ANGLE = Quantity("angle", _ANGLES)

Length = Annotated[float, Field(gt=0), LENGTH]
"""A size in mm, above zero."""
Offset = Annotated[float, LENGTH]
"""A signed distance in mm."""
Angle = Annotated[float, ANGLE]
"""An angle in degrees."""
Point = tuple[Offset, Offset]
"""[x, y], or [along, across] on a link, in mm."""

Count = Annotated[int, Field(strict=True)]
"""A whole number."""
Number = Annotated[float, Field(strict=True, allow_inf_nan=False), AfterValidator(_in_scale)]
"""A number without a unit."""
Mass = Annotated[float, Field(gt=0), Quantity("mass", {"kg": 1.0, "g": 1e-3, "lb": 0.45359237})]
Force = Annotated[float, Quantity("force", {"N": 1.0, "kN": 1e3, "lbf": _POUND})]
Torque = Annotated[float, Quantity("torque", {"N·m": 1.0, "Nm": 1.0, "N*m": 1.0, "Nmm": 1e-3})]
MomentOfInertia = Annotated[
    float,
    Field(ge=0),
    Quantity("moment of inertia", {"kg·m²": 1.0, "kgm²": 1.0, "kg*m²": 1.0, "kg·mm²": 1e-6, "kgmm²": 1e-6}),
]
Gravity = Annotated[
    float, Quantity("acceleration", {"m/s²": 1.0, "g": 9.80665, **_per_time(_LENGTHS, "/s²", 1e-3)})
]
Stiffness = Annotated[
    float, Field(gt=0), Quantity("spring rate", {"N/mm": 1.0, "N/m": 1e-3, "lbf/in": _POUND / 25.4})
]
Gap = Annotated[float, Field(ge=0), LENGTH]
Speed = Annotated[float, Quantity("speed", _per_time(_LENGTHS, "/s"))]
Acceleration = Annotated[float, Quantity("acceleration", _per_time(_LENGTHS, "/s²"))]
TurningSpeed = Annotated[float, Quantity("turning speed", {"rpm": 1.0, **_per_time(_ANGLES, "/s", 1 / 6)})]
TurningAcceleration = Annotated[
    float, Quantity("angular acceleration", {"rad/s²": 1.0, **_per_time(_ANGLES, "/s²", math.pi / 180)})
]
