"""A task's rows of numbers, read and checked."""

import numpy as np

from cadmech.kit import Angle, Array, InputError, Offset, Parameters, read_table

_LEAST_STEP = 1e-5  # Degrees.


def columns(task: Parameters, key: str, counts: tuple[int, int], *names: str, timed: bool = False) -> Array:
    """Of the rows under `key`, or of the task's file, which if `timed` may also give crank angles."""
    file = getattr(task, "file", None)
    if file is not None and key in task.model_fields_set:
        raise InputError(f"file = '{file}' and {key} are both given; leave one out")
    if file is None:
        table = np.reshape(getattr(task, key), (-1, len(names))).T
    else:
        kinds = {name: Offset if name in ("x", "y") else Angle for name in [*names] + ["crank angle"] * timed}
        table = read_table(file, kinds, required=len(names))
    if not counts[0] <= table.shape[1] <= counts[1]:
        raise InputError(
            f"{file or key}: must have from {counts[0]} to {counts[1]} rows, not {table.shape[1]}"
        )
    return table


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
