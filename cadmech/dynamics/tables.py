"""A load that changes over the cycle."""

from collections.abc import Callable, Sequence

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import InputError
from cadmech.motion.travel import Travel
from cadmech.spec.table_file import read_table
from cadmech.spec.units import Angle, Number, Offset

_SAME = 1e-6


def factor_table(
    given: str | Sequence[tuple[float, float]], travel: Travel, key: str
) -> Callable[[Array], Array]:
    """Straight lines between its rows; two rows at one position make a step.

    In a closed cycle it may leave out the row that is its first again, and may be for fewer whole turns.
    """
    columns = {"at": Angle if travel.skeleton.turns else Offset, "factor": Number}
    at, factor = read_table(given, columns) if isinstance(given, str) else np.transpose(given)
    if len(at) < 2 or (np.diff(at) < 0).any() or at[0] == at[-1]:
        raise InputError(f"{key} must have two or more rows, with at rising")
    cycle, unit, span = travel.cycle, travel.skeleton.drive_unit, at[-1] - at[0]
    runs = f"{key} runs from {at[0]:g}{unit} to {at[-1]:g}{unit}"
    runs += f", and the cycle from {cycle.start:g}{unit} to {cycle.stop:g}{unit}"
    if not cycle.closed:
        if at[0] > cycle.start + _SAME or at[-1] < cycle.stop - _SAME:
            raise InputError(f"{runs}; give rows for all of it, or set drive.range")
        return lambda positions: np.interp(positions, at, factor)

    turns = 360 * np.ceil(span / 360 - _SAME)
    period = turns if travel.skeleton.turns and cycle.length % turns == 0 else cycle.length
    if span > cycle.length * (1 + _SAME):
        stop = cycle.start + cycle.length * np.ceil(span / cycle.length - _SAME)
        raise InputError(f"{runs}; set drive.range = [{cycle.start:g}, {stop:g}]")
    if period - span > np.diff(at).max() * (1 + _SAME):
        raise InputError(f"{runs}; give rows for all of it")
    wrapped = np.append(at, max(at[0] + period, at[-1])), np.append(factor, factor[0])
    return lambda positions: np.interp(at[0] + (positions - at[0]) % period, *wrapped)
