"""File names for parts, that are safe and distinct on every common file system."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

_LONGEST = 64  # Bytes.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # Windows', with any suffix.


def file_stems(names: Iterable[str]) -> Iterator[str]:
    """Of letters, digits, `_` and `-`. A stem that differs from an earlier one only by case gets a number."""
    taken = set[str]()
    for name in names:
        plain = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFKC", name)).strip("_-")
        plain = plain.encode()[:_LONGEST].decode(errors="ignore") or "part"
        stem = wanted = f"{plain}_part" if _DEVICE.fullmatch(plain) else plain
        number = 1
        while _folded(stem) in taken:
            number += 1
            stem = f"{wanted}_{number}"
        taken.add(_folded(stem))
        yield stem


def _folded(stem: str) -> str:
    return unicodedata.normalize("NFKD", stem.upper().casefold())
