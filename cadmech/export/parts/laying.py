"""Which way up a part is printed."""

import math

import numpy as np

from cadmech.arrays import Array
from cadmech.model.placement import Placement, X, Y

_STEEPEST = math.cos(math.radians(35))  # A face that looks down more squarely than this needs support.
_ON_THE_BED = 1e-3  # mm
_MOST_FACES = 24


def laid_down(corners: Array, face: Array, keep_upright: bool) -> Array:
    """The motion, (4, 4), that puts triangles on z = 0 with their box's corner at the origin.

    They rest on the flat face that leaves the least area to be supported, and of equals on the largest.
    With `keep_upright`, only the two ends of Z are tried.
    """
    a, b, c = corners.transpose(1, 0, 2)
    areas = np.cross(b - a, c - a) / 2
    sizes = np.linalg.norm(areas, axis=1)

    def cost(down: Array) -> tuple[bool, float, float]:
        depth, shadow = corners @ down, areas @ down
        rests = depth.min(axis=1) > depth.max() - _ON_THE_BED
        hanging = shadow[~rests & (shadow > _STEEPEST * sizes)].sum()
        held, hung = (round(float(area / sizes.sum()), 5) for area in (shadow[rests].sum(), hanging))
        return not held, hung, -held

    ways = [np.array([0.0, 0.0, way]) for way in (-1, 1)]
    up = -min(ways if keep_upright else [*ways, *_flat_normals(areas, sizes, face)], key=cost)
    matrix = Placement(z_axis=tuple(up.tolist()), x_axis=X if abs(up[0]) < 0.9 else Y).matrix.T.copy()
    matrix[:3, 3] = -(corners.reshape(-1, 3) @ matrix[:3, :3].T).min(axis=0)
    return matrix


def _flat_normals(areas: Array, sizes: Array, face: Array) -> Array:
    """Of the largest flat faces."""
    summed = np.column_stack([np.bincount(face, column) for column in areas.T])
    lengths = np.linalg.norm(summed, axis=1)
    flat = np.flatnonzero(lengths > (1 - 1e-6) * np.bincount(face, sizes))
    largest = flat[np.argsort(-lengths[flat], kind="stable")[:_MOST_FACES]]
    return summed[largest] / lengths[largest, None]
