"""Exact questions about triangles, which are (3 corners, 3 coordinates, count) arrays."""

import numpy as np

from cadmech.arrays import Array

_TINY = 1e-30
_NEXT = [1, 2, 0]
# Off any edge that a drawing with round sizes has, and far below any gap that counts.
_NUDGE = np.array([1.2345e-7, 2.7183e-7, 0.0])


def dot(a: Array, b: Array) -> Array:
    """Of vectors that lie along the last axis but one."""
    return np.einsum("...in,...in->...n", a, b)


def cross(a: Array, b: Array) -> Array:
    (ax, ay, az), (bx, by, bz) = np.moveaxis(a, -2, 0), np.moveaxis(b, -2, 0)
    return np.stack([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx], axis=-2)


def unit(vectors: Array) -> Array:
    """Zero stays zero."""
    return vectors / np.sqrt(dot(vectors, vectors) + _TINY)[..., None, :]


def shortest_way(a: Array, b: Array) -> Array:
    """The shortest vector from each triangle of `b` to its partner in `a`; zero where they cross.

    It holds for triangles that have shrunk to a line or a point.
    """
    edges_a, edges_b = a[_NEXT] - a, b[_NEXT] - b
    to_a, a_pierces = _over_face(a, edges_a, b, edges_b)
    to_b, b_pierces = _over_face(b, edges_b, a, edges_a)
    between = _between_edges(a[:, None], edges_a[:, None], b[None], edges_b[None])
    ways = np.concatenate([to_a, -to_b, between.reshape(9, 3, -1)])
    best = np.take_along_axis(ways, dot(ways, ways).argmin(axis=0)[None, None], axis=0)[0]
    return best * ~(a_pierces | b_pierces)


def _between_edges(p: Array, u: Array, q: Array, v: Array) -> Array:
    """The shortest vector from the segment q + t·v to p + s·u."""
    w = p - q
    uu, vv, uv, uw, vw = dot(u, u) + _TINY, dot(v, v) + _TINY, dot(u, v), dot(u, w), dot(v, w)
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv * uv, _TINY), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return w + s[..., None, :] * u - t[..., None, :] * v


def _over_face(corners: Array, edges: Array, face: Array, sides: Array) -> tuple[Array, Array]:
    """From `face` straight up to each of `corners`, far if it is not over it; and whether an edge pierces."""
    normal = unit(cross(sides[0], sides[1]))
    height = dot(corners - face[0], normal)
    inward = cross(normal, sides)
    inside = np.einsum("sin,cin->scn", inward, corners) - dot(inward, face)[:, None]
    fall = height - height[_NEXT]
    share = height / np.where(fall == 0, 1.0, fall)
    crossing = inside + share * (inside[:, _NEXT] - inside)
    pierces = (height * height[_NEXT] < 0) & (crossing > 0).all(axis=0)
    up = np.where((inside > 0).all(axis=0)[:, None], height[:, None] * normal, 1e12)
    return up, pierces.any(axis=0)


def axis_ranges(corners: Array, direction: Array, point: Array | None) -> Array:
    """Each triangle's least and greatest place along a line, and distance from it: (4, count).

    Without a `point` of the line the distances are zero.
    """
    along = np.einsum("cin,i->cn", corners, direction)
    ranges = np.zeros((4, corners.shape[-1]))
    ranges[0], ranges[1] = along.min(axis=0), along.max(axis=0)
    if point is not None:
        across = np.linalg.svd(direction[None])[2][1:]
        x, y = np.einsum("cin,ji->jcn", corners, across) - (across @ point)[:, None, None]
        dx, dy = x[_NEXT] - x, y[_NEXT] - y
        share = np.clip(-(x * dx + y * dy) / (dx * dx + dy * dy + _TINY), 0, 1)
        nearest = ((x + share * dx) ** 2 + (y + share * dy) ** 2).min(axis=0)
        side = x * dy - y * dx
        is_pierced = (side > 1e-12).all(axis=0) | (side < -1e-12).all(axis=0)
        ranges[2], ranges[3] = np.sqrt(nearest) * ~is_pierced, np.sqrt((x * x + y * y).max(axis=0))
    return ranges


def encloses(corners: Array, points: Array) -> Array:
    """Whether each of `points`, (count, 3), is inside a mesh. Only the triangles along +X, +Y and +Z count.

    The three rays vote, so that one may slip through a crack between two faces.
    """
    if not len(points):
        return np.zeros(0, bool)
    orders = ([0, 1, 2], [1, 2, 0], [2, 0, 1])
    return np.sum([_crosses_oddly(corners[:, order], points[:, order]) for order in orders], axis=0) >= 2


def _crosses_oddly(corners: Array, points: Array) -> Array:
    low, high = corners[:, :2].min(axis=0), corners[:, :2].max(axis=0)
    inside = np.zeros(len(points), bool)
    for index, point in enumerate(points + _NUDGE):
        over = (low[0] <= point[0]) & (high[0] >= point[0]) & (low[1] <= point[1]) & (high[1] >= point[1])
        x, y, z = (corners[..., over] - point[:, None]).transpose(1, 0, 2)
        weights = (x * y[_NEXT] - y * x[_NEXT])[_NEXT]
        is_hit = (weights > 0).all(axis=0) | (weights < 0).all(axis=0)
        inside[index] = np.count_nonzero(is_hit & ((abs(weights) * z).sum(axis=0) > 0)) % 2
    return inside
