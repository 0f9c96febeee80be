"""Sums on values that carry their two derivatives."""

import numpy as np

from cadmech.kit import Array, Jet


def circling(center: complex, arm: complex, angle: Jet) -> Jet:
    """The path of the end of `arm` as it is turned about `center`."""
    spoke = arm * np.exp(1j * angle.value)
    return Jet(center + spoke, 1j * angle.first * spoke, (1j * angle.second - angle.first**2) * spoke)


def direction(vector: Jet) -> Jet:
    """The angle of a vector, from -π to π."""
    rate = vector.first / vector.value
    return Jet(np.angle(vector.value), rate.imag, (vector.second / vector.value - rate**2).imag)


def either(condition: Array, where_true: Jet, where_false: Jet) -> Jet:
    return Jet(*(np.where(condition, a, b) for a, b in zip(where_true, where_false, strict=True)))


def still(value: Array | complex) -> Jet:
    return Jet(value, 0.0, 0.0)
