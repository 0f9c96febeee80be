"""Reads spec files and applies `--set` overrides."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from cadmech.errors import InputError
from cadmech.spec.tables import Spec


def read_spec(path: Path) -> dict[str, Any]:
    """The raw contents of a TOML file, or of a JSON one if it ends in .json."""
    is_json = path.suffix.lower() == ".json"
    try:
        text = path.read_text(encoding="utf-8-sig")
        data = json.loads(text) if is_json else tomllib.loads(text)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: is not UTF-8 text; save it as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid {'JSON' if is_json else 'TOML'}: {error}") from None
    if not isinstance(data, dict):
        raise InputError(f'{path}: must hold a table such as {{"mechanism": "..."}}')
    return data


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """KEY=VALUE strings as a mapping. A value is TOML, or else text."""
    parsed = {}
    for setting in settings:
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise InputError(f"--set {setting}: write it as KEY=VALUE, such as drive.speed=90")
        try:
            parsed[key] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            parsed[key] = text
    return parsed


def override(data: Mapping[str, Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `data` with dotted keys set. A key that names no part of a spec is a parameter."""
    result = copied(data)
    for key, value in settings.items():
        path = key.split(".")
        if path[0] not in Spec.model_fields:
            path.insert(0, "parameters")
        table = result
        for step in path[:-1]:
            table = table.setdefault(step, {})
            if not isinstance(table, dict):
                raise InputError(f"{key} cannot be set: '{step}' is not a table; set all of '{step}' instead")
        if isinstance(value, Mapping) and isinstance(table.get(path[-1]), dict) and len(path) == 1:
            value = table[path[-1]] | dict(value)
        table[path[-1]] = copied(value)
    return result


def copied(value: Any) -> Any:
    """Tables and lists are copied to any depth. What they hold, such as a user's solid, is not."""
    if isinstance(value, Mapping):
        return {key: copied(item) for key, item in value.items()}
    return [copied(item) for item in value] if type(value) in (list, tuple) else value
