"""Sums on values that carry their two derivatives."""

import numpy as np

from cadmech.kit import Array, Jet


def circling(center: complex, arm: complex, angle: Jet) -> Jet:
    """The path of the end of `arm` as it is turned about `center`."""
    spoke = arm * np.exp(1j * angle.value)
    return Jet(center + spoke, 1j * angle.first * spoke, (1j * angle.second - angle.first**2) * spoke)


def either(condition: Array, where_true: Jet, where_false: Jet) -> Jet:
    return Jet(*(np.where(condition, a, b) for a, b in zip(where_true, where_false, strict=True)))
