"""Every combination of some keys' values. A design is worked out from its number, so none is stored."""

import hashlib
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np

from cadmech.errors import InputError
from cadmech.explore.sweep.axes import Steps, axis_of
from cadmech.host.registry import installed
from cadmech.limits import SWEEP_DESIGNS
from cadmech.spec.settings import override, path_of


class Grid:
    """Designs are numbered from 1, and the last key changes fastest."""

    def __init__(
        self, spec: Mapping[str, Any], folder: Path, vary: Iterable[tuple[str, str | Iterable[Any]]]
    ) -> None:
        self._speller, self.folder = installed().speller(), folder.absolute()
        self.given = override(spec, {}, self._speller)
        axes = [(key, axis_of(key, values)) for key, values in vary]
        self.paths = [path_of(self.given, key.split("."), self._speller) for key, _ in axes]
        _require_distinct([key for key, _ in axes], self.paths)
        self.axes = dict(axes)
        self.size = math.prod(map(len, self.axes.values()))
        if self.size > SWEEP_DESIGNS:
            counts = " × ".join(f"{len(axis):,}" for axis in self.axes.values())
            raise InputError(
                f"the grid has {counts} = {self.size:,} designs, and the most is {SWEEP_DESIGNS:,}; "
                "take fewer values or fewer keys"
            )

    def settings(self, number: int) -> dict[str, Any]:
        rest, stride, settings = number - 1, self.size, {}
        for key, axis in self.axes.items():
            stride //= len(axis)
            index, rest = divmod(rest, stride)
            settings[key] = axis[index]
        return settings

    def spec(self, number: int) -> dict[str, Any]:
        return self.spec_with(self.settings(number))

    def spec_with(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return override(self.given, settings, self._speller)

    def texts(self) -> list[str]:
        """Those of the spec and of the lists, but for the design's name. Some name files or mechanisms."""
        lists = {key: axis for key, axis in self.axes.items() if isinstance(axis, list)}
        tables = [*self.spec(1).items(), *lists.items()]
        return sorted({text for key, table in tables if key != "name" for text in _texts(table)})

    def named_files(self) -> list[Path]:
        paths = [self.folder / text for text in self.texts() if Path(text).suffix]
        return list(filter(os.path.isfile, paths))  # Path.is_file raises for a name that is too long.

    def mark(self, plugins: Iterable[Path]) -> str:
        """Changes with the spec, the grid, and the contents of the files that they name and of `plugins`."""
        axes = [(key, {"steps": astuple(a)} if isinstance(a, Steps) else a) for key, a in self.axes.items()]
        digest = hashlib.sha256(json.dumps([self.spec(1), axes], sort_keys=True, default=_as_data).encode())
        for file in [*self.named_files(), *plugins]:
            try:
                digest.update(file.read_bytes())
            except OSError as error:
                raise InputError(f"{file}: cannot be read: {error.strerror}") from None
        return "s" + digest.hexdigest()[:11]  # The letter keeps a spreadsheet from reading a number.


def _require_distinct(keys: list[str], paths: list[list[str]]) -> None:
    if not keys:
        raise InputError("a sweep needs a key to vary, such as crank=30:50:11")
    for index, path in enumerate(paths):
        if path in paths[:index]:
            raise InputError(f"{keys[index]} is varied twice; give all of its values at once")
        for inner, other in zip(keys, paths[:index], strict=False):
            if other[: len(path)] == path:
                raise InputError(f"{keys[index]} would undo {inner}; vary it first")


def _as_data(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise InputError(
        f"a sweep cannot hold a {type(value).__name__}, only what a spec file can; "
        "save a solid as STEP and name that file"
    )


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
