"""A mechanism's parameters as Markdown tables, from its model."""

from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, TypeAdapter
from pydantic.fields import FieldInfo

from cadmech.spec.describe import inline, unit_of

_LONGEST_DEFAULT = 30  # A longer one stands under its table.


class Tables:
    """Those of one page. A row that an earlier mechanism has too is named, and not repeated."""

    def __init__(self) -> None:
        self._owners: dict[tuple[str, ...], str] = {}
        self._nested: set[type[BaseModel]] = set()

    def paragraphs(self, mechanism: str, model: type[BaseModel]) -> Iterator[str]:
        by_owner: dict[str, dict[str, FieldInfo]] = {mechanism: {}}
        for name, field in model.model_fields.items():
            owner = self._owners.setdefault((_row(name, field), _default(field)), mechanism)
            by_owner.setdefault(owner, {})[name] = field
        own = by_owner.pop(mechanism)
        if own:
            yield from self._table("Parameter", own)
        for owner, fields in by_owner.items():
            yield f"As for [`{owner}`](#{owner}): {', '.join(f'`{name}`' for name in fields)}."

    def _table(self, heading: str, fields: dict[str, FieldInfo]) -> Iterator[str]:
        rows = (_row(name, field) for name, field in fields.items())
        yield "\n".join([f"| {heading} | Default | Takes | Meaning |", "|---|---|---|---|", *rows])
        for name, field in fields.items():
            if len(default := _default(field)) > _LONGEST_DEFAULT:
                yield f"The default `{name}`: {default}"
        for name, field in fields.items():
            for hint in _hints(field.annotation):
                if _is_table(hint) and hint not in self._nested:
                    self._nested.add(hint)
                    yield from self._table(f"Key in `{name}`", hint.model_fields)


def _row(name: str, field: FieldInfo) -> str:
    default = _default(field)
    shown = "See below" if len(default) > _LONGEST_DEFAULT else default
    cells = (f"`{name}`", shown, _takes(field), field.description or "")
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "Required"
    given = field.get_default(call_default_factory=True)
    value = TypeAdapter(Any).dump_python(given, mode="json", exclude_defaults=True)
    if value is None or value in ([], {}):
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _amount(value, unit_of(field))
    return f"`{value if isinstance(value, str) else inline(value)}`"


def _takes(field: FieldInfo) -> str:
    hints, unit = [*field.metadata, *_hints(field.annotation)], unit_of(field)
    origins = [get_origin(hint) for hint in hints]
    if dict in origins or any(getattr(origin, "__name__", "") == "Mapping" for origin in origins):
        return f"A table, in {unit}" if unit else "A table"
    if tuple in origins or list in origins:
        return f"A list, in {unit}" if unit else "A list"
    if any(map(_is_table, hints)) or field.default_factory is dict:
        return "A table"
    if Literal in origins:
        return ", ".join(f"`{choice}`" for choice in get_args(hints[origins.index(Literal)]))
    if bool in hints:
        return "`true`, `false`"
    if int in hints or float in hints:
        return _range(hints, unit) or (f"Any, in {unit.replace('deg', '°')}" if unit else "A number")
    return "Text"


def _range(hints: list[Any], unit: str) -> str:
    def bound(kind: str, tightest: Any) -> Any:
        return tightest((getattr(hint, kind) for hint in hints if hasattr(hint, kind)), default=None)

    least, above, most, below = bound("ge", max), bound("gt", max), bound("le", min), bound("lt", min)
    if least is not None and most is not None:
        return f"{least:g} to {_amount(most, unit)}"
    limits = {"at least": least, "over": above if least is None else None, "up to": most, "under": below}
    text = ", ".join(
        f"{words} {_amount(limit, unit)}" for words, limit in limits.items() if limit is not None
    )
    return text[:1].upper() + text[1:]


def _amount(number: float, unit: str) -> str:
    return f"{number:,.10g}" + ("°" if unit == "deg" else f" {unit}".rstrip())


def _hints(annotation: Any) -> Iterator[Any]:
    """The annotation and all that is within it, bounds too."""
    yield annotation
    inner = annotation.metadata if isinstance(annotation, FieldInfo) else get_args(annotation)
    for argument in inner:
        yield from _hints(argument)


def _is_table(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, BaseModel)
