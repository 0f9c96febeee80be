"""Overrides of a spec, as `--set` and `make` take them."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cadmech.errors import InputError
from cadmech.spec.spelling import Speller, meant
from cadmech.spec.tables import Spec


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """KEY=VALUE strings as a mapping."""
    parsed = {}
    for setting in settings:
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise InputError(f"--set {setting}: write it as KEY=VALUE, such as drive.speed=90")
        parsed[key] = parse_value(text)
    return parsed


def parse_value(text: str) -> Any:
    """TOML, or else the text itself."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def override(data: Mapping[str, Any], settings: Mapping[str, Any], speller: Speller) -> dict[str, Any]:
    """A respelled copy of `data`, with dotted keys set."""
    result = speller.respelled(Spec, data)
    for key in sorted(settings, key=lambda key: meant(key, ["mechanism"]) != "mechanism"):
        path, table, value = path_of(result, key.split("."), speller), result, settings[key]
        for step in path[:-1]:
            table = table.setdefault(step, {})
            if not isinstance(table, dict):
                raise InputError(f"{key} cannot be set: '{step}' is not a table; set all of '{step}' instead")
        if isinstance(value, Mapping) and isinstance(table.get(path[-1]), dict) and len(path) == 1:
            alone = speller.respelled(Spec, {"mechanism": result.get("mechanism"), path[0]: value})
            value = table[path[0]] | alone[path[0]]
        table[path[-1]] = value
        result = speller.respelled(Spec, result)
    return result


def path_of(data: Mapping[str, Any], steps: Sequence[str], speller: Speller) -> list[str]:
    """Where a key leads in a respelled spec. One that names no part of a spec is a parameter."""
    is_parameter = meant(steps[0], Spec.model_fields) not in Spec.model_fields
    return speller.path(Spec, data, ["parameters"] * is_parameter + [*steps])


def copied(value: Any) -> Any:
    """Tables and lists are copied to any depth. What they hold, such as a user's solid, is not."""
    if isinstance(value, Mapping):
        return {key: copied(item) for key, item in value.items()}
    return [copied(item) for item in value] if type(value) in (list, tuple) else value
