"""Array types and small numerical helpers.

A point or vector in the plane is the complex number x + iy, and a rotation is a unit complex number.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# One value for each position: an array, or a plain number where it never changes.
Series: TypeAlias = Any

# glibc keeps freed memory only up to twice the largest block that it has seen freed. Without this one,
# which is never touched, the temporaries of every call are paged in afresh: several times as slow.
np.empty(16_000_000, np.uint8)


def dot(a: Series, b: Series) -> Series:
    return (a.conjugate() * b).real


def cross(a: Series, b: Series) -> Series:
    """Positive when `b` points to the left of `a`."""
    return (a.conjugate() * b).imag


def complex_of(real: Series, imag: Series) -> Series:
    """real + i·imag, without the multiplication. Both have the same shape."""
    if isinstance(real, float):
        return complex(real, imag)
    result = real.astype(complex)
    result.imag = imag
    return result


def rotation(angle: Array, unit: float = 1.0) -> Array:
    """exp(i·angle·unit) by the half-angle tangent, which numpy computes several times as fast."""
    tangent = np.tan(angle * (0.5 * unit))
    scale = 2.0 / (1.0 + tangent * tangent)
    return complex_of(scale - 1.0, scale * tangent)


def expand(first: Array, count: Array) -> tuple[Array, Array]:
    """Lay the ranges `first[i] : first[i] + count[i]` end to end: (each item's i, the items)."""
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) + (first - np.cumsum(count) + count)[owner]


def zoom_to_minima(
    function: Callable[[Array], Array], low: Array, high: Array, rounds: int = 7, points: int = 33
) -> tuple[Array, Array]:
    """Where `function` is least in each bracket, and its value there.

    Needs no derivative, so it copes with corners and ends. All brackets share one call a round, and
    a round narrows them by (points - 1) / 2. A bracket is taken to hold one minimum.
    """
    rows = np.arange(len(low))
    for _ in range(rounds):
        grid = np.linspace(low, high, points, axis=1)
        values = np.nan_to_num(function(grid.ravel()), nan=np.inf).reshape(grid.shape)
        best = values.argmin(axis=1)
        low, high = grid[rows, np.maximum(best - 1, 0)], grid[rows, np.minimum(best + 1, points - 1)]
    return grid[rows, best], values[rows, best]
