"""Files that a spec names."""

import os
import unicodedata
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, PlainSerializer, SerializationInfo, ValidationInfo


def located(folder: Path, name: str) -> str:
    """Where a file is. Its name may have Windows's backslashes, or its accents composed another way."""
    forms = (unicodedata.normalize(form, name.replace("\\", "/")) for form in ("NFC", "NFD"))
    paths = [os.path.join(folder, os.path.expanduser(one)) for one in (name, *forms)]  # noqa: PTH111, PTH118
    return str(Path(next(filter(os.path.exists, paths), paths[0])))  # Path raises for a bad name.


def seen_from(folder: Path, path: str) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # It is on another drive.
        return path


def _as_text(name: object) -> object:
    return os.fspath(name) if isinstance(name, os.PathLike) else name


def _beside_the_spec(name: str, info: ValidationInfo) -> str:
    if not os.path.isfile(path := located(info.context or Path(), name)):  # noqa: PTH113
        where = "" if path == name else f" as {path[:200]}"
        raise ValueError(f"cannot be read: there is no such file{where}")
    return path


def _as_written(path: str, info: SerializationInfo) -> str:
    return seen_from(info.context, path) if isinstance(info.context, Path) else path


DataFile = Annotated[
    str, BeforeValidator(_as_text), AfterValidator(_beside_the_spec), PlainSerializer(_as_written)
]
"""The path of a file that exists. It is written relative to the spec file."""
