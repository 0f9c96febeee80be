"""Tells a mistyped sweep from one with some impossible designs, before any is built."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cadmech.explore.sweep.axes import Steps
from cadmech.explore.sweep.grid import Grid
from cadmech.host.registry import installed
from cadmech.machine.parameters import Machine
from cadmech.spec.tables import SlidingDrive, Spec, TurningDrive
from cadmech.spec.validation import validate

_MOST_TRIED = 100
_BOUNDS = ("greater_than", "greater_than_equal", "less_than", "less_than_equal", "multiple_of")
_OF_FORM = ("is not a unit of", "must be a number", "could be", "cannot be read")


def require_well_formed(grid: Grid) -> None:
    """Refuses an unknown key, choice or unit, and a fraction for a count. A value out of range is a row."""
    first, varied = grid.settings(1), {step for path in grid.paths for step in path}
    for key, axis in grid.axes.items():
        for index in range(min(len(axis), 2 if isinstance(axis, Steps) else _MOST_TRIED)):
            spec = grid.spec_with(first | {key: axis[index]})
            for table, data, models in _tables(spec, "mechanism" not in varied, grid.folder):
                if all(_is_mistyped(model, data, varied, grid.folder) for model in models):
                    validate(models[0], data, table, grid.folder)


def _tables(
    spec: Mapping[str, Any], with_parameters: bool, folder: Path
) -> Iterator[tuple[str, Any, list[type[BaseModel]]]]:
    """Each with the models of which one must fit. Where mechanisms vary, a key need not suit them all."""
    yield "", spec, [Spec]
    yield "drive", spec.get("drive", {}), [TurningDrive, SlidingDrive]
    model, given = installed().mechanism(spec["mechanism"]).parameters, spec.get("parameters", {})
    if not with_parameters:
        return
    yield "parameters", given, [model]
    if model is Machine:
        try:
            members = Machine.model_validate(given, context=folder).members
        except Exception:  # The design's row will say why.
            return
        for name, member in members.items():
            if isinstance(member.parameters, dict):
                kind = installed().mechanism(member.mechanism)
                yield f"parameters.members.{name}.parameters", member.parameters, [kind.parameters]


def _is_mistyped(
    model: type[BaseModel], data: Mapping[str, Any], varied: Collection[str], folder: Path
) -> bool:
    try:
        model.model_validate(data, context=folder)
    except ValidationError as error:
        # By field, since a union fails once for each of its members.
        fields = {problem["loc"][:1] for problem in error.errors()}
        return bool(fields - {one["loc"][:1] for one in error.errors() if _is_of_size(one, varied)})
    except Exception:  # A plugin's validator is at fault, which the design's row will say.
        return False
    return False


def _is_of_size(problem: ErrorDetails, varied: Collection[str]) -> bool:
    if problem["type"] in _BOUNDS:
        return problem["loc"][0] in varied
    is_own = problem["type"] in ("value_error", "assertion_error")
    return is_own and not any(words in problem["msg"] for words in _OF_FORM)
