"""The list that a sub-folder keeps of the files that were written into it, with a digest of each."""

import hashlib
import json
from pathlib import Path

LEDGER = ".cadmech.json"


def record(folder: Path) -> None:
    digests = {path.name: _digest(path) for path in sorted(folder.iterdir())}
    (folder / LEDGER).write_text(json.dumps(digests, indent=0))


def unchanged(folder: Path) -> list[str]:
    """The files that are still as they were written, and the list itself.

    Names are taken from the folder and only looked up in the list, which so cannot lead out of it.
    """
    try:
        digests = json.loads((folder / LEDGER).read_bytes()) if _is_plain(folder / LEDGER) else None
        if not isinstance(digests, dict):
            return []
        listed = (path for path in folder.iterdir() if path.name in digests and _is_plain(path))
        return [*(path.name for path in listed if digests[path.name] == _digest(path)), LEDGER]
    except (OSError, ValueError, RecursionError):
        return []


def _is_plain(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
