"""Text that stays text, whatever names a user has chosen."""

import csv
import io
import unicodedata
from collections.abc import Iterable

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def printable(text: str) -> str:
    """On one line, and fit for XML: a space for each character that cannot be shown."""
    return "".join(character if character.isprintable() else " " for character in text)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe. Numbers are left alone."""
    text = io.StringIO()
    guarded = ([_guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(guarded)
    return text.getvalue()


def _guarded(cell: str) -> str:
    cell = printable(cell)
    return "'" * unicodedata.normalize("NFKC", cell).lstrip().startswith(_STARTS_A_FORMULA) + cell
