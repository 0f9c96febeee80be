"""What a table's declaration says, for `show`, `new` and the docs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

import tomli_w
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from cadmech.spec.units import Quantity


@dataclass(frozen=True)
class Entry:
    name: str
    default: Any
    example: Any
    unit: str
    description: str


def entries(model: type[BaseModel]) -> list[Entry]:
    defaults = model().model_dump(mode="json")
    found = []
    for name, field in model.model_fields.items():
        description = field.description or ""
        if get_origin(field.annotation) is Literal:
            description += f" One of: {', '.join(map(str, get_args(field.annotation)))}."
        found.append(
            Entry(name, defaults[name], next(iter(field.examples or ()), None), unit_of(field), description)
        )
    return found


def unit_of(field: FieldInfo) -> str:
    hints = [*field.metadata, *_arguments(field.annotation)]
    return next((hint.unit for hint in hints if isinstance(hint, Quantity)), "")


def _arguments(annotation: Any) -> Iterator[Any]:
    for argument in get_args(annotation):
        yield argument
        yield from _arguments(argument)


def inline(value: Any) -> str:
    """A value as TOML on one line."""
    if isinstance(value, dict):
        pairs = [assignment(key, item) for key, item in value.items() if item is not None]
        return f"{{ {', '.join(pairs)} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return tomli_w.dumps({"x": value}).removeprefix("x = ").strip()


def assignment(key: str, value: Any) -> str:
    return f"{inline_key(key)} = {inline(value)}"


def inline_key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def starter_spec(mechanism: str, summary: str, tables: Mapping[str, type[BaseModel]]) -> str:
    """A commented spec file that gives the default design."""
    lines = [f"# {summary}", '# A number may carry a unit: "4 cm", "1.5 in".', ""]
    lines.append(assignment("mechanism", mechanism))
    for table, model in tables.items():
        lines += ["", f"[{table}]"]
        for entry in entries(model):
            lines.append(f"# {entry.description}" + (f" ({entry.unit})" if entry.unit else ""))
            if isinstance(entry.default, dict) and entry.default:
                lines += [f"{entry.name}.{assignment(*item)}" for item in entry.default.items()]
            elif entry.default is not None:
                lines.append(assignment(entry.name, entry.default))
            elif entry.example is not None:
                lines.append(f"# {assignment(entry.name, entry.example)}")
    return "\n".join(lines) + "\n"
