"""The area of a region and its moments, by Green's theorem."""

from functools import cache

import numpy as np

from cadmech.arrays import Array, cross
from cadmech.geometry.edges import Arc
from cadmech.geometry.outline import Loop, Region, lines_and_arcs

_ORDER = 20  # Of the quadrature: enough for rounding error on a whole circle.


def area_moments(region: Region) -> Array:
    """The integral of p·pᵀ over the area, for p = (x, y, 1): (3, 3)."""
    return _enclosed(region.outer) - sum(map(_enclosed, region.holes), np.zeros((3, 3)))


def _enclosed(loop: Loop) -> Array:
    nodes, weights = _quadrature()
    along = (nodes + 1) / 2
    rows = [
        (edge.center, edge.start - edge.center, edge.sweep, 0)
        if isinstance(edge, Arc)
        else (edge.start, 0, 0, edge.end - edge.start)
        for edge in lines_and_arcs(loop)
    ]
    base, arm, sweep, chord = np.array(rows, complex).T[..., None]
    swung = arm * np.exp(1j * sweep * along)
    place, step = base + swung + chord * along, 1j * sweep * swung + chord
    points = np.stack([place.real, place.imag, np.ones(place.shape)]).reshape(3, -1)
    # A term of degree n in x and y integrates to 1 / (n + 2) of itself times the swept p × dp.
    moments = (points * (cross(place, step) * weights / 2).ravel()) @ points.T
    moments /= np.add.outer([1, 1, 0], [1, 1, 0]) + 2
    return moments * np.sign(moments[2, 2])


@cache
def _quadrature() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(_ORDER)
