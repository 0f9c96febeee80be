"""A user's STEP files as text. One that is too large is refused here, before the CAD kernel is loaded."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from cadmech import limits
from cadmech.errors import InputError
from cadmech.spec.tables import Obstacle, Replacement, Spec

_SIMPLIFY = "export only what is near the mechanism, without threads, lettering and other small detail"
_FACE = re.compile(rb"=\s*(?:ADVANCED_FACE|FACE_SURFACE|FACE)\s*\(")


def _brought(spec: Spec) -> Iterator[tuple[str, Obstacle | Replacement]]:
    """Each with its key."""
    for table in ("replacements", "obstacles"):
        for index, given in enumerate(getattr(spec, table)):
            yield f"{table}[{index}]", given


def require_readable_steps(spec: Spec) -> None:
    size = faces = 0
    for key, given in _brought(spec):
        if given.file is None:
            continue
        try:
            content = step_text(given.file)
            size, faces = size + len(content), faces + len(_FACE.findall(content))
            require_within(size, "bytes", limits.STEP_BYTES)
            require_within(faces, "faces", limits.BROUGHT_FACES)
        except InputError as error:
            raise InputError(f"{key}.file = '{given.file}' {error}") from None


def require_within(total: int, things: str, most: int) -> None:
    if total > most:
        raise InputError(
            f"brings your own solids to {total:,} {things}, and {most:,} is the most; {_SIMPLIFY}"
        )


def step_text(path: str) -> bytes:
    """As UTF-8. An error's message has no subject."""
    try:
        require_within(Path(path).stat().st_size, "bytes", limits.STEP_BYTES)
        with Path(path).open("rb") as file:
            content = file.read(limits.STEP_BYTES + 1)  # A device has no size.
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8)
    if not content.strip():
        raise InputError("is empty; export the solid as STEP again")
    if b"ISO-10303-21" not in content[:2000]:
        raise InputError("is not a STEP file, which starts with ISO-10303-21; export the solid as STEP")
    return content
