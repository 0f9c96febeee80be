"""Numbers with units. A plain number is in the first unit of its kind."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema

from cadmech.spec.hints import options
from cadmech.spec.numerals import Mark, split

_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "um": 1e-3, "in": 25.4, '"': 25.4, "ft": 304.8}
_ANGLES = {"deg": 1.0, "°": 1.0, "rad": 180 / math.pi, "rev": 360.0, "turn": 360.0}
_LOOKALIKES = str.maketrans(
    dict.fromkeys("º˚", "°") | dict.fromkeys("″”", '"') | dict.fromkeys("µμ", "u") | {"\u2019": "'"}
)
_SHORT = {
    "millimet(er|re)s?": "mm",
    "centimet(er|re)s?": "cm",
    "microns?": "um",
    "met(er|re)s?": "m",
    "inch(es)?|''": "in",
    "feet|foot": "ft",
    "degrees?": "deg",
    "radians?": "rad",
    "revs": "rev",
    "turns": "turn",
    "sec(onds?)?": "s",
    "r(ev)?/min": "rpm",
    "newtons?": "n",
    "lbs": "lb",
}
_POUND = 4.4482216152605  # N
_TORQUES = {"N·m": 1.0, "N·mm": 1e-3, "N·cm": 1e-2, "lbf·in": _POUND * 0.0254, "lbf·ft": _POUND * 0.3048}
_IN_A_SCHEMA = "[0-9¼-¾⅐-⅞]"
# The gap search works to micrometers, and takes ever longer as a mechanism grows.
_SHORTEST, _LONGEST = 0.001, 50_000


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of quantity and the units it may be written in. Annotates a `float` field."""

    kind: str
    units: dict[str, float]
    most: float = 1e6

    @property
    def unit(self) -> str:
        return next(iter(self.units))

    @cached_property
    def _factors(self) -> dict[str, float]:
        return {"": 1.0} | {_folded(unit): factor for unit, factor in self.units.items()}

    def factor(self, unit: str) -> float:
        if _folded(unit) in self._factors:
            return self._factors[_folded(unit)]
        if not self.unit:
            raise ValueError("must be a number without a unit")
        raise ValueError(f"'{unit}' is not a unit of {self.kind}; use {', '.join(self.units)}")

    def parse(self, value: object, unit: str = "", mark: Mark | None = None) -> float:
        """`unit` is for text that has none, and `mark` is the decimal mark that is usual around it."""
        if isinstance(value, str) and (found := split(value, mark)):
            number = found[0] * self.factor(found[1] or unit)
        elif isinstance(value, bool | str | bytes) or not hasattr(value, "__float__") or _is_a_row(value):
            with_unit = f', or a number with a unit such as "5 {self.unit}"'
            raise ValueError(f"must be a number{with_unit * bool(self.unit)}")
        else:
            number = float(value) if abs(value) <= self.most else math.inf  # type: ignore[arg-type]
        if not abs(number) <= self.most:
            raise ValueError(f"must be a finite {self.kind} of at most {self.most:,.0f} {self.unit}".strip())
        return number

    def __get_pydantic_core_schema__(self, source: type, handler: GetCoreSchemaHandler) -> CoreSchema:
        validator = BeforeValidator(lambda value: self.parse(value))
        return validator.__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return handler(schema) | {"type": ["number", "string"], "pattern": _IN_A_SCHEMA}


@lru_cache(maxsize=1024)
def _folded(unit: str) -> str:
    """The same for "N·m", "N m" and "nm". No two units of one kind differ only in those ways."""
    unit = unicodedata.normalize("NFKC", unit.translate(_LOOKALIKES)).casefold()
    for long, short in _SHORT.items():
        unit = re.sub(long, short, unit)
    return re.sub(r"[\s·⋅*^]|[.-](?=[a-z])|(?<=[a-z])\.$", "", unit)


def _is_a_row(value: object) -> bool:
    return bool(getattr(value, "ndim", 0)) or isinstance(value, complex)


def _whole(value: object) -> object:
    """From 20.0 and "20" too."""
    if not isinstance(value, int):
        with suppress(ValueError):
            if (number := PLAIN.parse(value)).is_integer():
                return int(number)
    return value


def _not_minute(length: float) -> float:
    if length < _SHORTEST:
        raise ValueError(f"must be {_SHORTEST} mm or more")
    return length


def _per_time(units: dict[str, float], suffix: str, scale: float = 1.0) -> dict[str, float]:
    return {unit + suffix: factor * scale for unit, factor in units.items()}


PLAIN = Quantity("number", {"": 1.0})
LENGTH = Quantity("length", _LENGTHS, _LONGEST)
ANGLE = Quantity("angle", _ANGLES)

Length = Annotated[float, Field(gt=0), LENGTH, AfterValidator(_not_minute)]
"""A size in mm, above zero."""
Offset = Annotated[float, LENGTH]
"""A signed distance in mm."""
Angle = Annotated[float, ANGLE]
"""An angle in degrees."""
Point = tuple[Offset, Offset]
"""[x, y], or [along, across] on a link, in mm."""

Count = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
"""A whole number."""
Number = Annotated[float, PLAIN]
"""A number without a unit."""
Mass = Annotated[float, Field(gt=0), Quantity("mass", {"kg": 1.0, "g": 1e-3, "lb": 0.45359237})]
Force = Annotated[float, Quantity("force", {"N": 1.0, "kN": 1e3, "lbf": _POUND})]
Torque = Annotated[float, Quantity("torque", _TORQUES)]
MomentOfInertia = Annotated[float, Field(ge=0), Quantity("moment of inertia", {"kg·m²": 1.0, "kg·mm²": 1e-6})]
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

# Gravity comes last: it shares "g" with mass and "mm/s²" with a drive, and is no single number.
_KINDS = (Offset, Angle, Mass, Force, Torque, MomentOfInertia, Stiffness)
_RATES = (Speed, Acceleration, TurningSpeed, TurningAcceleration, Gravity)
QUANTITIES = [hint for hint in options(*_KINDS, *_RATES) if isinstance(hint, Quantity)]


def is_a_unit(text: str) -> bool:
    return bool(text) and any(_folded(text) in kind._factors for kind in QUANTITIES)
