"""Dotted keys into nested data: `drive.speed`, `segments[0].lift`, `joint_forces.B.force_max`."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from cadmech.errors import suggest


def steps_of(key: str) -> list[str]:
    return re.sub(r"\[(\d+)\]", r".\1", key.strip()).split(".")


def look_up(data: Any, steps: Sequence[str]) -> Any:
    """None within a figure that is null. A row of a table goes by its index, or by its first cell.

    Raises a `LookupError` that says what there is instead.
    """
    for step in steps:
        if data is None:
            return None
        inside = _entries(data)
        if step not in inside:
            raise LookupError(f"there is no '{step}'; {suggest(step, inside)}")
        data = inside[step]
    return data


def _entries(data: Any) -> Mapping[str, Any]:
    if isinstance(data, Mapping):
        return data
    rows = data if isinstance(data, list | tuple) else ()
    firsts = [(next(iter(row.values()), None), row) for row in rows if isinstance(row, Mapping)]
    named = {first: row for first, row in firsts if isinstance(first, str)}
    return named | {str(index): row for index, row in enumerate(rows)}
