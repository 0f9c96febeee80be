"""Turns pydantic's findings into messages that name the key, its value and what would work."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cadmech.errors import InputError, suggest

Model = TypeVar("Model", bound=BaseModel)

_PLAIN_WORDS = {
    "dict_type": "must be a table",
    "model_type": "must be a table",
    "list_type": "must be a list",
    "tuple_type": "must be a list",
    "string_type": "must be text",
    "int_type": "must be a whole number",
}


def validate(model: type[Model], data: Mapping[str, Any], table: str = "", folder: Path = Path()) -> Model:
    """An instance of `model`, or an `InputError` with a line for each mistake."""
    try:
        return model.model_validate(data, context=folder)
    except ValidationError as error:
        lines = dict.fromkeys(_explain(model, table, problem) for problem in error.errors())
        raise InputError("\n".join(lines)) from None


def _explain(model: type[BaseModel], table: str, problem: ErrorDetails) -> str:
    path, kind = problem["loc"], problem["type"]
    reason = _PLAIN_WORDS.get(kind) or re.sub(r"^\w+ should", "must", problem["msg"])
    reason = reason.removeprefix("Value error, ").replace(" after validation", "")
    if kind == "missing" and isinstance(path[-1], int):
        path, kind, reason = path[:-1], "too_short", "must have more items"
    key = table + "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    key = key.removeprefix(".")
    if kind == "missing":
        return f"{key} is missing"
    if kind == "extra_forbidden":
        return f"{key} is not a known key; {suggest(str(path[-1]), _keys_at(model, path[:-1]))}"
    if not path:
        return reason
    value = json.dumps(problem["input"], default=str, ensure_ascii=False).removesuffix(".0")
    return f"{key} = {value[:80]}: {reason}"


def _keys_at(model: type[BaseModel], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
