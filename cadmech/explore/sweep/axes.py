"""The values that one key takes: a range or a list."""

import re
import tomllib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from cadmech.errors import InputError
from cadmech.limits import SWEEP_DESIGNS
from cadmech.spec.numerals import split
from cadmech.spec.settings import copied, parse_value
from cadmech.spec.units import QUANTITIES

_RANGE = re.compile(r"\s*([-+.\d][^,]*)?:[^,]*")


@dataclass(frozen=True)
class Steps:
    """Evenly spaced, with both ends. Whole values are integers, so that they suit a count."""

    start: float
    stop: float
    count: int
    unit: str

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float | str:
        share = index / max(self.count - 1, 1)
        value = self.start * (1 - share) + self.stop * share
        value = _tidy(value if abs(value) > 1e-14 * abs(self.stop - self.start) else 0.0)
        return f"{value} {self.unit}" if self.unit else value


Axis = Steps | list[Any]


def axis_of(key: str, values: str | Iterable[Any]) -> Axis:
    """From the text after `--vary KEY=`, or from the values themselves."""
    try:
        if isinstance(values, str):
            return _steps(values) if _RANGE.fullmatch(values) else _listed(values)
        if not (isinstance(values, Sequence) or np.ndim(values) > 0):  # type: ignore[arg-type]
            raise ValueError("give a list of values, or text such as '30:50:11'")
        _require_count(len(values[: SWEEP_DESIGNS + 1]))  # type: ignore[index]
        return [one.tolist() if isinstance(one, np.ndarray | np.generic) else copied(one) for one in values]
    except ValueError as error:
        raise InputError(f"{key}={str(values)[:80]}: {error}") from None


def shown(value: Any) -> Any:
    """A number with a unit as a plain number in mm, degrees and so on. Anything else as it is."""
    found = _measured(value) if isinstance(value, str) else None
    return _tidy(found[0]) if found and any(found[1] == kind.unit for kind in QUANTITIES) else value


def _steps(text: str) -> Steps:
    first, last, *counts = text.split(":")
    ends = [found for end in (first, last) if (found := _measured(end))]
    if len(ends) < 2 or len(counts) > 1 or not all(abs(number) < 1e15 for number, _ in ends):
        raise ValueError("write a range as START:STOP:COUNT, such as 30:50:11 or 3cm:5cm:11")
    (start, unit), (stop, other) = ends
    if unit and other and unit != other:
        raise ValueError("the units of its two ends must be of one kind")
    if counts and not counts[0].strip().isdecimal():
        raise ValueError("the last part is the number of values, and must be a whole number")
    if not counts and (unit or other or start % 1 or stop % 1):
        raise ValueError("add the number of values, as in 30:50:11; only whole numbers need none")
    count = int(counts[0].strip().lstrip("0")[:18] or 0) if counts else int(abs(stop - start)) + 1
    _require_count(count)
    return Steps(start, stop, count, unit or other)


def _listed(text: str) -> list[Any]:
    try:
        values = tomllib.loads(f"values = [{text}]")["values"]
    except (tomllib.TOMLDecodeError, RecursionError):
        items = text.split(",")
        if not all(item.strip() for item in items) or set(text) & set("[]{}"):
            raise ValueError("write a list like 30,4cm or open,crossed or [20,10],[20,30]") from None
        values = [parse_value(item) for item in items]
    _require_count(len(values))
    return values


def _require_count(count: int) -> None:
    if not 1 <= count <= SWEEP_DESIGNS:
        raise ValueError(f"must have at least 1 value and at most {SWEEP_DESIGNS:,}")


def _measured(text: str) -> tuple[float, str] | None:
    """In the first unit of its kind; a plugin's own unit is kept. Validation says if that suits the key."""
    try:
        number, unit = split(text) or (None, "")
    except ValueError:
        return None
    if number is None:
        return None
    for kind in QUANTITIES if unit else ():
        with suppress(ValueError):
            return number * kind.factor(unit), kind.unit
    return number, unit


def _tidy(number: float) -> float:
    number = float(f"{number:.13g}")
    return int(number) if number.is_integer() else number
