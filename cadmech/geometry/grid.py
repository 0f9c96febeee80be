"""Triangles on a curved patch, from a grid that is as fine as each stretch of it needs."""

from collections.abc import Callable

import numpy as np

from cadmech.arrays import Array

_FIRST_CELLS, _ROUNDS = 150, 8
_AIM = 0.88  # Of the chord error, so that most grids pass when they are first tried.
_MOST_CELLS = 400_000


def grid_facets(surface: Callable[[Array, Array], Array], chord_error: float) -> tuple[Array, float]:
    """(triangles, 3, 3) corners, and the error that they reach.

    `surface(u, v)` gives a point for each two parameters, which run from 0 to 1: (len(u), len(v), 3).
    """
    rough = surface(*np.linspace((0, 0), (1, 1), 7).T)
    lengths = np.array([np.linalg.norm(np.diff(rough, axis=axis), axis=2).mean() for axis in (0, 1)]) + 1e-9
    counts = np.clip(np.sqrt(_FIRST_CELLS * lengths / lengths[::-1]), 3, _FIRST_CELLS).astype(int)
    knots = [np.linspace(0, 1, count + 1) for count in counts]
    for attempt in range(_ROUNDS):
        points = surface(*(np.interp(np.arange(2 * len(k) - 1) / 2, range(len(k)), k) for k in knots))
        error, is_flipped, wanted = _errors(points)
        if error <= chord_error:
            break
        finer = [
            np.maximum(np.sqrt(one / (_AIM * chord_error)), 0.02 if attempt < 2 else 1) for one in wanted
        ]
        if finer[0].sum() * finer[1].sum() > _MOST_CELLS:
            finer = [one * np.sqrt(_MOST_CELLS / finer[0].sum() / finer[1].sum()) for one in finer]
        knots = list(map(_respaced, knots, finer))
    a, b, c, d = _corners(points)
    halves = np.where(is_flipped[..., None], [[a, b, d], [b, c, d]], [[a, b, c], [a, c, d]])
    return np.moveaxis(halves, 1, 3).reshape(-1, 3, 3), error


def _corners(points: Array) -> tuple[Array, ...]:
    """Of each cell, in order around it. `points` also holds the middles."""
    return points[:-1:2, :-1:2], points[2::2, :-1:2], points[2::2, 2::2], points[:-1:2, 2::2]


def _errors(points: Array) -> tuple[float, Array, list[Array]]:
    """The greatest error, the cells that take their second diagonal, and the error of each row and column."""
    a, b, c, d = _corners(points)
    normal = np.cross(c - a, d - b)
    normal /= np.linalg.norm(normal, axis=2, keepdims=True) + 1e-30

    def bulge(middle: Array, start: Array, end: Array) -> Array:
        return np.vecdot(middle - (start + end) / 2, normal)

    ab, dc = bulge(points[1::2, :-1:2], a, b), bulge(points[1::2, 2::2], d, c)
    ad, bc = bulge(points[:-1:2, 1::2], a, d), bulge(points[2::2, 1::2], b, c)
    ac, bd = bulge(points[1::2, 1::2], a, c), bulge(points[1::2, 1::2], b, d)
    along, across, twist = np.maximum(abs(ab), abs(dc)), np.maximum(abs(ad), abs(bc)), abs(ac - bd) / 2
    is_flipped = abs(bd) < abs(ac)
    diagonal = np.where(is_flipped, bd, ac)
    # At a triangle's centroid, a quadratic is off by 4/9 of what it is off at the middles of all three sides.
    inside = 4 / 9 * abs(diagonal + (ab + dc + ad + bc) / 2)
    cells = np.maximum.reduce([along, across, abs(diagonal), inside])

    shared = twist + np.sqrt(along * across)
    shares = [(own + shared) for own in (along, across)]
    scale = cells / (np.maximum(*shares) + 1e-30)
    rims = [np.maximum(_off_chords(rim[0]), _off_chords(rim[-1])) for rim in (points.swapaxes(0, 1), points)]
    wanted = [np.maximum((share * scale).max(axis=1 - axis), rims[axis]) for axis, share in enumerate(shares)]
    return float(max(one.max() for one in wanted)), is_flipped, wanted


def _off_chords(curve: Array) -> Array:
    """How far each odd point is from its neighbors' chord. A rim's error counts in any direction."""
    chord = curve[2::2] - curve[:-1:2]
    across = np.cross(curve[1::2] - curve[:-1:2], chord)
    return np.linalg.norm(across, axis=1) / (np.linalg.norm(chord, axis=1) + 1e-30)


def _respaced(knots: Array, pieces: Array) -> Array:
    """With about that many pieces in each interval."""
    total = np.append(0, np.cumsum(pieces))
    return np.interp(np.linspace(0, total[-1], int(np.ceil(total[-1])) + 1), total, knots)
