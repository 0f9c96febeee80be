"""The profile shift that gears get when none is asked for."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from cadmech.kit import InputError
from cadmech_gear_train.form import ToothForm
from cadmech_gear_train.teeth import Gear

Meshed = TypeVar("Meshed")
ENOUGH_CONTACT = 1.1


def least_shifted(
    form: ToothForm,
    teeth: Sequence[int],
    mesh: Callable[[list[float]], Meshed],
    contact_ratio: Callable[[Meshed], float],
) -> Meshed:
    """No shift, unless undercut takes too much of the flanks: then the least that brings enough back."""
    angle = math.radians(form.pressure_angle)
    full = [max(Gear(count, 1.0, angle).shift_without_undercut, 0.0) for count in teeth]
    tried = []
    for tenths in range(11 if any(full) else 1):
        try:
            tried.append(mesh([round(shift * tenths / 10, 2) for shift in full]))
        except InputError:
            if not tried and (tenths == 10 or not any(full)):
                raise
            continue
        if contact_ratio(tried[-1]) >= ENOUGH_CONTACT:
            break
    return max(tried, key=contact_ratio)
