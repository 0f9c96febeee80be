"""What may be varied: its bounds, the sizes that it can be made in, and its place in the spec."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from cadmech.design import Design
from cadmech.errors import InputError, suggest
from cadmech.explore.optimization.keys import look_up, steps_of
from cadmech.spec.hints import is_model, options
from cadmech.spec.settings import copied, path_of
from cadmech.spec.units import ANGLE, LENGTH, Quantity

_SLACK = 1e-9  # Of a step: 0.3 is a multiple of 0.1.
_MOST_SIZES = 1e12


@dataclass(frozen=True)
class Variable:
    """It takes the values `first · step` to `last · step`. A search counts in those steps."""

    key: str
    path: tuple[str, ...]
    first: int
    last: int
    step: float
    whole: bool

    def value(self, count: float) -> float:
        return round(count * self.step) if self.whole else float(f"{count * self.step:.14g}")


def variable_of(design: Design, key: str, bounds: Sequence[Any], step: Any = None) -> Variable:
    path = path_of(design.spec, steps_of(key), design._registry.speller())
    try:
        if isinstance(bounds, str) or not hasattr(bounds, "__len__") or len(bounds) != 2:
            raise ValueError("give two bounds, the lower and the upper")
        kind, whole = _declared(design, path)
        low, high = (number_of(bound, kind) for bound in bounds)
        if low >= high:
            raise ValueError(f"the bounds must rise, and {low:g} to {high:g} do not")
        size = _usual_step(high - low, kind, whole) if step is None else number_of(step, kind)
        if size <= 0 or max(abs(low), abs(high)) / size > _MOST_SIZES or (whole and size % 1):
            raise ValueError(f"{size:g} is no step for it; use a larger {'whole ' * whole}number")
        first, last = math.ceil(low / size - _SLACK), math.floor(high / size + _SLACK)
        if first >= last:
            raise ValueError(f"{low:g} to {high:g} holds fewer than two multiples of {size:g}; widen it")
        variable = Variable(key, tuple(path), first, last, size, whole)
        settings_of(design, [variable], [first])
    except (ValueError, LookupError) as error:
        raise InputError(f"{key} cannot be varied: {error}") from None
    return variable


def number_of(given: Any, kind: Quantity | None = None) -> float:
    if kind:
        return kind.parse(given)
    with suppress(TypeError, ValueError, OverflowError):
        if math.isfinite(number := float(given)):
            return number
    raise ValueError(f"'{given}' must be a finite number without a unit")


def _usual_step(span: float, kind: Quantity | None, whole: bool) -> float:
    if whole:
        return 1
    if kind in (LENGTH, ANGLE):
        return 0.1 if span >= 2 else 0.01
    return float(10.0 ** math.floor(math.log10(span / 100) + _SLACK))


def _declared(design: Design, path: Sequence[str]) -> tuple[Quantity | None, bool]:
    """The kind of quantity that a key takes, if it has one, and whether it is a whole number."""
    value: Any = design._spec.model_copy(update={"parameters": design.parameters, "drive": design.drive})
    hints: list[Any] = []
    for step in path:
        # What a table holds says more than its declaration, which may leave the model open.
        hints = [type(value)] if isinstance(value, BaseModel) else hints
        hints = [option for hint in hints for option in options(*_inside(hint, step))]
        value = value.get(step) if isinstance(value, Mapping) else getattr(value, step, None)
    if float not in hints and int not in hints:
        raise ValueError("it is not one number; name one item of a list or table, as in coupler_point[0]")
    return next((hint for hint in hints if isinstance(hint, Quantity)), None), float not in hints


def _inside(hint: Any, step: str) -> list[Any]:
    origin, arguments = get_origin(hint), get_args(hint)
    if is_model(hint):
        if step not in hint.model_fields:
            raise ValueError(f"there is no '{step}'; {suggest(step, hint.model_fields)}")
        return [hint.model_fields[step].annotation, *hint.model_fields[step].metadata]
    if isinstance(origin, type) and issubclass(origin, Mapping):
        return [arguments[1]]
    if isinstance(origin, type) and issubclass(origin, Sequence) and step.isdecimal():
        return [arguments[0 if ... in arguments else min(int(step), len(arguments) - 1)]]
    return []


def validated(design: Design) -> dict[str, Any]:
    """Its spec with every default, in plain numbers."""
    tables = {"parameters": design.parameters.model_dump(), "drive": design.drive.model_dump()}
    return design._spec.model_dump() | tables


def settings_of(design: Design, variables: Sequence[Variable], counts: Sequence[float]) -> dict[str, Any]:
    """For `with_settings`, which sets a list only as a whole."""
    settings: dict[str, Any] = {}
    for variable, count in zip(variables, counts, strict=True):
        path = variable.path
        cut = next((index for index, step in enumerate(path) if step.isdecimal()), len(path))
        key = ".".join(path[:cut])
        if cut == len(path):
            settings[key] = variable.value(count)
            continue
        if key not in settings:
            settings[key] = _whole_list(design, path[:cut])
        holder = look_up(settings[key], path[cut:-1])
        if not isinstance(holder, dict) and look_up(holder, path[-1:]) is None:
            raise LookupError(f"the spec leaves out {path[cut - 1]}; set all of it first")
        holder[path[-1] if isinstance(holder, dict) else int(path[-1])] = variable.value(count)
    return settings


def _whole_list(design: Design, path: Sequence[str]) -> Any:
    try:
        return look_up(design.spec, path)
    except LookupError:
        return copied(look_up(validated(design), path))
