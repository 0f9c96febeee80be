"""Keys, choices and names as they are declared, from the ways that people spell them."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from cadmech.errors import suggest
from cadmech.spec.hints import is_model, options

_AMERICAN = {
    "aluminium": "aluminum",
    "centre": "center",
    "colour": "color",
    "disk": "disc",
    "fibre": "fiber",
    "isation": "ization",
    "metre": "meter",
    "tyre": "tire",
}
_BRITISH = re.compile("|".join(_AMERICAN))
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """The same for all spellings of a name."""
    letters = re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", word).casefold())
    return _BRITISH.sub(lambda match: _AMERICAN[match[0]], letters)


def meant(word: Any, names: Collection[Any]) -> Any:
    """The one of `names` that `word` is a spelling of. If there is none, or several, it is `word`."""
    if not isinstance(word, str) or word in names:
        return word
    alike = {name for name in names if isinstance(name, str) and folded(name) == folded(word)}
    return alike.pop() if len(alike) == 1 else word


@dataclass(frozen=True)
class Names:
    """Annotates text that names a mechanism, a link or a point. Without `only`, it may name other things."""

    kind: Literal["mechanism", "link", "point", "link or point"]
    only: bool = True


@dataclass(frozen=True)
class KeysOf:
    """Annotates a table that is validated later: by `model`, or else by that of the mechanism beside it."""

    model: type[BaseModel] | None = None


@dataclass
class Speller:
    """Puts right what it can, and leaves the rest to validation. `unknown` tells of wrong names."""

    mechanisms: Mapping[str, type[BaseModel]] = field(default_factory=dict)
    links: Sequence[str] = ()
    points: Sequence[str] = ()
    unknown: list[str] = field(default_factory=list)

    def respelled(self, hint: Any, value: Any, key: str = "") -> Any:
        if isinstance(value, int | float) or (hint is Any and isinstance(value, str)):
            return value
        hints = list(options(hint))
        if isinstance(value, str):
            return self._word(hints, value, key)
        if isinstance(value, Mapping):
            return self._table(hints, value, key)
        if type(value) in (list, tuple):
            return [self.respelled(_item(hints, n), item, f"{key}[{n}]") for n, item in enumerate(value)]
        return value

    def path(self, hint: Any, value: Any, steps: Iterable[str]) -> list[str]:
        """Steps into a `value` that has been respelled."""
        found = []
        for step in steps:
            hints, table = list(options(hint)), value if isinstance(value, Mapping) else {}
            found.append(step := self._key(hints, step, ""))
            hint = _item(hints, int(step)) if step.isdecimal() else Any
            hint, value = self._inside(hints, table, step) if hint is Any else hint, table.get(step)
        return found

    def _table(self, hints: list[Any], given: Mapping[Any, Any], key: str) -> dict[Any, Any]:
        table = {}
        for own, item in given.items():
            name = self._key(hints, own, key)
            table[own if name in given or name in table else name] = item  # Validation refuses a second.
        return {
            name: self.respelled(self._inside(hints, table, name), item, f"{key}.{name}".lstrip("."))
            for name, item in table.items()
        }

    def _key(self, hints: list[Any], word: Any, key: str) -> Any:
        for hint in hints:
            if is_model(hint):
                return meant(word, hint.model_fields)
            if _is_a(hint, Mapping) and isinstance(word, str):
                return self._word(list(options(get_args(hint)[0])), word, key)
        return word

    def _inside(self, hints: list[Any], table: Mapping[Any, Any], name: Any) -> Any:
        for hint in hints:
            if is_model(hint) and (own := hint.model_fields.get(name)):
                if later := next((mark for mark in own.metadata if isinstance(mark, KeysOf)), None):
                    mechanism = meant(str(table.get("mechanism")), self.mechanisms)
                    return later.model or self.mechanisms.get(mechanism, Any)
                return own
            if _is_a(hint, Mapping):
                return get_args(hint)[1]
        return Any

    def _word(self, hints: list[Any], word: str, key: str) -> Any:
        if names := next((hint for hint in hints if isinstance(hint, Names)), None):
            return self._name(names, word, key)
        if bool in hints and str not in hints:
            return _TRUTHS.get(folded(word), word)
        return meant(word, [one for hint in hints if get_origin(hint) is Literal for one in get_args(hint)])

    def _name(self, names: Names, word: str, key: str) -> str:
        if names.kind == "mechanism":
            return meant(word, self.mechanisms)
        known = [*self.links] * ("link" in names.kind) + [*self.points] * ("point" in names.kind)
        if (name := meant(word, known)) not in known and names.only and self.links:
            self.unknown.append(f"{key}: '{word}' is no {names.kind}; {suggest(word, known)}")
        return name


def _is_a(hint: Any, kind: type) -> bool:
    return isinstance(origin := get_origin(hint), type) and issubclass(origin, kind) and bool(get_args(hint))


def _item(hints: list[Any], index: int) -> Any:
    for arguments in (get_args(hint) for hint in hints if _is_a(hint, Sequence)):
        return arguments[0 if ... in arguments else min(index, len(arguments) - 1)]
    return Any
