"""Turns pydantic's findings into messages that name the key, its value and what would work."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cadmech.errors import InputError, suggest
from cadmech.spec.hints import is_model
from cadmech.spec.spelling import Speller, meant

Model = TypeVar("Model", bound=BaseModel)

_PLAIN_WORDS = {
    "dict_type": "must be a table",
    "model_type": "must be a table",
    "list_type": "must be a list",
    "tuple_type": "must be a list",
    "string_type": "must be text",
    "int_type": "must be a whole number",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
}
_MOST = 50


def validate(
    model: type[Model],
    data: Mapping[str, Any],
    table: str = "",
    folder: Path = Path(),
    homes: Mapping[str, str] | None = None,
) -> Model:
    """An instance of `model`, or an `InputError` with a line for each mistake.

    `homes` gives the table of each key that a spec has, for advice on one that is in the wrong table.
    """
    try:
        return model.model_validate(Speller().respelled(model, data), context=folder)
    except ValidationError as error:
        problems = _without_echoes(error.errors())
        lines = list(dict.fromkeys(_explain(model, table, one, homes or {}) for one in problems[:_MOST]))
        more = [f"and {len(problems) - _MOST:,} more mistakes"] * (len(problems) > _MOST)
        raise InputError("\n".join(lines + more)) from None


def _without_echoes(problems: list[ErrorDetails]) -> list[ErrorDetails]:
    """A list does not count its wrong items, and so seems too short."""
    holders = {problem["loc"][:end] for problem in problems for end in range(len(problem["loc"]))}
    return [one for one in problems if not (one["type"] == "too_short" and one["loc"] in holders)]


def _explain(model: type[BaseModel], table: str, problem: ErrorDetails, homes: Mapping[str, str]) -> str:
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
        word, known = str(path[-1]), _keys_at(model, path[:-1])
        if meant(word, known) in known:
            return f"{key} is another spelling of '{meant(word, known)}', which is given too; keep one"
        if (home := homes.get(meant(word, homes))) is not None and key.count(".") <= 1:
            return (
                f"{key} is not a known key here; put it {f'under [{home}]' if home else 'above all tables'}"
            )
        return f"{key} is not a known key; {suggest(word, known)}"
    if not path:
        return reason
    if kind == "literal_error" and isinstance(word := problem["input"], str):
        advice = suggest(word, re.findall("'(.*?)'", reason))
        reason += f"; {advice}" * advice.endswith("?")
    value = json.dumps(problem["input"], default=str, ensure_ascii=False).removesuffix(".0")
    shown = value if len(value) <= 80 else f"{value[:45]}…{value[-34:]}"
    return f"{key} = {shown}: {reason}"


def _keys_at(model: type[BaseModel], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = next(_models_in(model.model_fields[step].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if is_model(annotation):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
