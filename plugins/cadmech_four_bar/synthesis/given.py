"""A task's rows of numbers, read and checked."""

import numpy as np

from cadmech.kit import Array, InputError, Parameters, read_table

_LARGEST = 1e6
_LEAST_STEP = 1e-5  # Degrees.


def columns(task: Parameters, key: str, counts: tuple[int, int], *layouts: tuple[str, ...]) -> Array:
    """Of the rows under `key`, or of the task's file, whose columns are one of `layouts`."""
    file = getattr(task, "file", None)
    if file is not None and key in task.model_fields_set:
        raise InputError(f"file = '{file}' and {key} are both given; leave one out")
    table = np.reshape(getattr(task, key), (-1, len(layouts[0]))).T if file is None else _read(file, layouts)
    if not counts[0] <= table.shape[1] <= counts[1]:
        raise InputError(
            f"{file or key}: must have from {counts[0]} to {counts[1]} rows, not {table.shape[1]}"
        )
    if abs(table).max() > _LARGEST:
        raise InputError(f"{file}: holds {abs(table).max():g}; a number may be at most {_LARGEST:,.0f}")
    return table


def _read(file: str, layouts: tuple[tuple[str, ...], ...]) -> Array:
    problems = []
    for layout in layouts:
        try:
            return read_table(file, layout)
        except InputError as error:
            problems.append(str(error))
    raise InputError("\nor ".join(dict.fromkeys(problems)))


def one_way(key: str, angles: Array) -> Array:
    """Crank angles in radians, moved by whole turns so that they only rise or only fall."""
    steps = np.diff(angles)
    for way in (steps, (steps + 180) % 360 - 180, steps % 360, -(-steps % 360)):
        if max(way.min(), -way.max()) >= _LEAST_STEP and abs(way.sum()) <= 360:
            return np.radians(angles[0] + np.append(0, way.cumsum()))
    shown = ", ".join(f"{angle:g}" for angle in angles[:12]) + ", …" * (len(angles) > 12)
    raise InputError(
        f"{key}: the crank cannot pass {shown} in that order; each angle must be further round than the "
        "last, all one way and within one turn"
    )


def spread(points: Array) -> float:
    """The greatest distance between two."""
    return float(abs(points[:, None] - points).max())


def place(point: complex) -> str:
    return f"[{round(point.real, 4) + 0:.10g}, {round(point.imag, 4) + 0:.10g}]"
