"""Writes a new plugin package, from the files in template/."""

import os
import re
from contextlib import ExitStack
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from string import Template

from cadmech.errors import InputError
from cadmech.host.registry import ALL_OUTSIDE, installed

_LONGEST_NAME = 40


def write_plugin(name: str, folder: Path) -> list[Path]:
    """All of its files or none, and never over another."""
    module = f"cadmech_{name.replace('-', '_')}"
    _require_free_name(name, module)
    words = {"name": name, "module": module, "package": module.replace("_", "-")}
    templates = {
        folder / "pyproject.toml": "pyproject",
        folder / "README.md": "readme",
        folder / module / "__init__.py": "module",
        folder / "tests" / f"test_{module.removeprefix('cadmech_')}.py": "test",
    }
    for path in filter(os.path.lexists, templates):
        raise InputError(f"{path}: is there already; name another folder with -o")
    try:
        with ExitStack() as undo:
            for path, template in templates.items():
                for missing in [parent for parent in reversed(path.parents) if not parent.exists()]:
                    missing.mkdir(exist_ok=True)
                    undo.callback(missing.rmdir)
                text = (files("cadmech.host") / "template" / f"{template}.txt").read_text(encoding="utf-8")
                with path.open("x", encoding="utf-8") as file:
                    undo.callback(path.unlink)
                    file.write(Template(text).substitute(words))
            undo.pop_all()
    except OSError as error:
        raise InputError(f"{folder}: cannot be written to: {error.strerror or error}") from None
    return list(templates)


def _require_free_name(name: str, module: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name) or len(name) > _LONGEST_NAME:
        raise InputError(
            f"'{name}' cannot name a mechanism; start with a letter, and use up to {_LONGEST_NAME} small "
            "letters, digits and single hyphens, as in 'toggle-clamp'"
        )
    for plugin in installed().plugins:
        if name.replace("_", "-") in (own.replace("_", "-") for own in (plugin.name, *plugin.mechanisms)):
            raise InputError(f"'{name}' is taken by the plugin '{plugin.name}'; choose another name")
    if name in ALL_OUTSIDE:
        raise InputError(f"'{name}' stands for every plugin when they are turned off; choose another name")
    if find_spec(module):
        raise InputError(f"'{name}' is taken: the module {module} is installed; choose another name")
