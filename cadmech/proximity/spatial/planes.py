"""Lower bounds on distance, from a plane that stays between two convex things while they move.

`poses` hold the moving thing's link in the axes of the fixed one's, at the start, middle and end of an
interval. Each point keeps close to the parabola through its three places, and that lies within the triangle
of its ends and its control point. Sliding along the plane costs the bound nothing, which
is what makes it quick on walls and cams.
"""

from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.proximity.spatial.forest import Forest
from cadmech.proximity.spatial.triangles import dot, shortest_way, unit

_ROUNDS = 2


class Separation(NamedTuple):
    """In the `middle` of the interval, and the `least` over all of it."""

    middle: Array
    least: Array


def of_boxes(forest: Forest, moving: Array, fixed: Array, poses: Array, sag: Array) -> Separation:
    """`sag` bounds how far each entry of the pose strays from its parabola: (3, 4, count)."""
    center, axes, half = (column.take(moving, -1) for column in (forest.center, forest.axes, forest.half))
    place, frame, size = (column.take(fixed, -1) for column in (forest.center, forest.axes, forest.half))
    # From here in the axes of the fixed box.
    turned = np.einsum("kin,jin->kjn", np.einsum("jin,kin->kjn", poses[1, :, :3], axes), frame)
    offset = _times(frame, _times(poses[1, :, :3], center) + poses[1, :, 3] - place)

    ways = np.zeros((8, 3, len(moving)))
    ways[:3], ways[3:6] = np.eye(3)[..., None], turned
    ways[6, 0], ways[6, 1] = -turned[2, 1], turned[2, 0]  # Square to both long axes.
    point = offset
    for _ in range(_ROUNDS):  # Toward the nearest points, by stepping from each box to the other.
        near = np.minimum(np.maximum(point, -size), size)
        within = np.minimum(np.maximum(_times(turned, near - offset), -half), half)
        point = offset + np.einsum("kin,kn->in", turned, within)
    ways[7] = point - np.minimum(np.maximum(point, -size), size)
    ways[6:] = unit(ways[6:])

    ahead = dot(ways, offset)
    gaps = abs(ahead) - dot(abs(ways), size) - dot(abs(np.einsum("win,kin->wkn", ways, turned)), half)
    best, columns = gaps.argmax(axis=0), np.arange(len(moving))
    way = ways[best, :, columns].T * np.sign(ahead[best, columns])

    normal = np.einsum("kin,kn->in", frame, way)
    least = box_height(center, axes, half, normal, poses, sag) - dot(normal, place) - dot(abs(way), size)
    return Separation(gaps[best, columns], least)


def box_height(center: Array, axes: Array, half: Array, normal: Array, poses: Array, sag: Array) -> Array:
    """The least place along `normal` that any point of a moving box comes to."""
    back = _controls(np.einsum("tijn,in->tjn", poses, normal))
    ends = (
        dot(back[:, :3], center) + back[:, 3] - dot(abs(np.einsum("kin,tin->tkn", axes, back[:, :3])), half)
    )
    reach = abs(center) + np.einsum("kin,kn->in", abs(axes), half)
    return ends.min(axis=0) - _sagged(sag, normal, reach)


def triangle_height(corners: Array, normal: Array, poses: Array, sag: Array) -> Array:
    """The same for a triangle."""
    back = _controls(np.einsum("tijn,in->tjn", poses, normal))
    ends = np.einsum("tjn,cjn->tcn", back[:, :3], corners).min(axis=1) + back[:, 3]
    return ends.min(axis=0) - _sagged(sag, normal, abs(corners).max(axis=0))


def of_triangles(moving: Array, fixed: Array, poses: Array, sag: Array) -> Separation:
    """The `middle` is the exact distance there."""
    way = shortest_way(placed(moving, poses[1]), fixed)
    normal = unit(way)
    least = triangle_height(moving, normal, poses, sag) - dot(fixed, normal).max(axis=0)
    return Separation(np.sqrt(dot(way, way)), least)


def placed(corners: Array, pose: Array) -> Array:
    return np.einsum("ijn,cjn->cin", pose[:, :3], corners) + pose[:, 3]


def _controls(samples: Array) -> Array:
    start, middle, end = samples
    return np.stack([start, 2 * middle - (start + end) / 2, end])


def _times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("ijn,jn->in", matrices, vectors)


def _sagged(sag: Array, normal: Array, reach: Array) -> Array:
    """How far along `normal` a point can stray, whose coordinates are no more than `reach`."""
    return dot(_times(sag[:, :3], reach) + sag[:, 3], abs(normal))
