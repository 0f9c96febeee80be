"""What is wanted of a design: one figure at its best, and others within limits."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.explore.optimization.keys import look_up, steps_of
from cadmech.explore.optimization.variables import number_of, validated
from cadmech.export.figures import number, with_unit
from cadmech.spec import units

_LIMIT = re.compile(r"\s*([^<>=\s][^<>=]*?)\s*(>=|<=|==|=|>|<)\s*([^<>=\s][^<>=]*?)\s*")
_ROUNDING = 1e-9  # Of the bound: a stroke of 79.99999999999 is not under 80.


@dataclass(frozen=True)
class Figure:
    """`path` leads into `figures_of`. With `needs_check`, only the check's summary has it."""

    key: str
    path: tuple[str, ...]
    unit: str
    needs_check: bool
    example: Any

    def read(self, figures: Mapping[str, Any]) -> Any:
        try:
            return look_up(figures, self.path)
        except LookupError:
            return None

    def text(self, value: Any) -> str:
        return "no value" if value is None else with_unit(number(value), self.unit)

    def number(self, given: Any) -> float:
        """In the figure's own unit."""
        if isinstance(self.example, str | list | tuple | dict):
            raise ValueError(f"{self.key} is not a number")
        with suppress(ValueError):
            return number_of(given)
        hints = [hint for kind in vars(units).values() for hint in getattr(kind, "__metadata__", ())]
        kinds = [hint for hint in hints if isinstance(hint, units.Quantity) and self.unit in hint.units]
        return kinds[0].parse(given) / kinds[0].units[self.unit] if kinds else number_of(given)


def figures_of(design: Design, with_check: bool) -> dict[str, Any]:
    return {"summary": design.check().summary if with_check else design.summary, "spec": validated(design)}


def figure_of(design: Design, key: str) -> Figure:
    """A figure of the summary, or else a key as for `--set`."""
    steps, known, problems = steps_of(key), design._pipeline.units, []
    unit = known.get(steps[-1]) or known.get(steps[0], "")
    places = [("summary",), ("spec", "parameters"), ("spec",)]
    for needs_check, place in [*((False, place) for place in places), (True, places[0])]:
        try:
            example = look_up(figures_of(design, needs_check), path := (*place, *steps))
        except LookupError as error:
            problems.append(error)
        except InputError:
            if not problems:
                raise
        else:
            return Figure(key, path, unit, needs_check, example)
    forces = "" if design._pipeline.has_forces else "\nFigures of forces need a [dynamics] table in the spec."
    raise InputError(f"'{key}' is no figure of {design.name}: {problems[0]}{forces}")


@dataclass(frozen=True)
class Objective:
    """`sign` is +1 to minimize and -1 to maximize."""

    figure: Figure
    sign: float
    target: float | None = None

    def cost(self, value: float) -> float:
        return self.sign * value if self.target is None else (value - self.target) ** 2


def objective_of(
    design: Design, maximize: str | None, minimize: str | None, target: tuple[str, Any] | None
) -> Objective:
    if sum(one is not None for one in (maximize, minimize, target)) != 1:
        raise InputError("give exactly one of maximize, minimize and target")
    if target is not None and (isinstance(target, str) or len(target) != 2):
        raise InputError(f"target = {target!r}: must be a figure and its value, such as ('stroke', 80)")
    figure = figure_of(design, target[0] if target else maximize or minimize or "")
    try:
        wanted = figure.number(target[1] if target else 0)
    except ValueError as error:
        raise InputError(f"{figure.key} cannot be aimed for: {error}") from None
    return Objective(figure, -1 if maximize else 1, wanted if target else None)


@dataclass(frozen=True)
class Limit:
    figure: Figure
    relation: str
    bound: Any

    def __str__(self) -> str:
        return f"{self.figure.key} {self.relation} {self.figure.text(self.bound)}"

    def margin(self, value: Any) -> float:
        """Below zero where it is broken, as a share of the bound."""
        if isinstance(self.bound, str | bool):
            return 0.0 if value == self.bound else -1.0
        over = float(value - self.bound) / (abs(self.bound) or 1.0)
        return {">": over, "<": -over, "=": -abs(over)}[self.relation[0]]

    def is_met(self, value: Any) -> bool:
        if value is None:
            return False
        return self.margin(value) > _ROUNDING if self.relation in "<>" else self.margin(value) >= -_ROUNDING


def limit_of(design: Design, text: str) -> Limit:
    if not (match := _LIMIT.fullmatch(text)):
        raise InputError(f"limit '{text}': write it like stroke>=80, time_ratio<=1.2 or grashof=crank-rocker")
    key, relation, bound = match[1], match[2].replace("==", "="), match[3].strip("'")
    figure = figure_of(design, key)
    if relation == "=" and isinstance(figure.example, str):
        return Limit(figure, relation, bound.strip('"'))
    if relation == "=" and bound in ("true", "false"):
        return Limit(figure, relation, bound == "true")
    try:
        return Limit(figure, relation, figure.number(bound))
    except ValueError as error:
        raise InputError(f"limit '{text}': {error}") from None
