"""Writes a spec as a file that gives the same design."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cadmech.errors import InputError
from cadmech.spec.describe import assignment, inline_key
from cadmech.spec.files import located, seen_from


def spec_text(spec: Mapping[str, Any], suffix: str, comment: str = "") -> str:
    """TOML under a comment, or JSON."""
    spec = _plain(spec)
    if suffix.lower() == ".json":
        return json.dumps(spec, indent=2, ensure_ascii=False) + "\n"
    if suffix.lower() != ".toml":
        raise InputError(f"cannot save a spec as '{suffix}'; end the name in .toml or .json")
    lines = [f"# {''.join(filter(str.isprintable, line))}".rstrip() for line in comment.splitlines()]
    return "\n".join([*lines, *_table_lines(spec, ())]).lstrip("\n") + "\n"


def _table_lines(table: Mapping[str, Any], path: tuple[str, ...]) -> list[str]:
    nested = {key: value for key, value in table.items() if isinstance(value, dict) and value}
    lines = [assignment(key, value) for key, value in table.items() if key not in nested]
    if lines and path:
        lines = ["", f"[{'.'.join(map(inline_key, path))}]", *lines]
    return lines + [line for key, value in nested.items() for line in _table_lines(value, (*path, key))]


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if not isinstance(value, str | int | float):
        raise InputError(
            f"a spec file cannot hold a {type(value).__name__}; save it as STEP and name that file"
        )
    return value


def rebased(given: Any, validated: Any, old: Path, new: Path) -> Any:
    """`given` with its file names relative to `new`. They are the texts that validation put under `old`."""
    if isinstance(given, Mapping) and isinstance(validated, Mapping):
        return {key: rebased(item, validated.get(key), old, new) for key, item in given.items()}
    if isinstance(given, list | tuple) and isinstance(validated, list | tuple):
        return [
            rebased(item, other, old, new) for item, other in zip(given, [*validated, *given], strict=False)
        ]
    if isinstance(given, str) and validated == located(old, given) != given:
        return seen_from(new, validated)
    return given
