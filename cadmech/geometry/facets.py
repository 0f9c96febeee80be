"""Loose triangles, as (triangles, 3 corners, 3) arrays: joining them, and filling a flat rim with them."""

import math

import numpy as np
import shapely

from cadmech.arrays import Array, cross


def welded(corners: Array, group: Array | None = None) -> tuple[Array, Array]:
    """The distinct points, and each row's indices into them. Rows of different groups share none."""
    points = corners.reshape(-1, 3)
    keys = [*points.T, *([] if group is None else [np.repeat(group, corners.shape[1])])]
    order = np.lexsort(keys)
    is_new = np.zeros(len(order), bool)
    is_new[0] = True
    for key in keys:
        is_new[1:] |= np.diff(key[order]) != 0
    index = np.empty(len(order), int)
    index[order] = np.cumsum(is_new) - 1
    return points[order[is_new]], index.reshape(corners.shape[:2])


def rim_of(corners: Array, face: Array) -> tuple[Array, Array]:
    """The edges that only one triangle of a face has, as (edges, 2, 3), and their faces."""
    points, triangles = welded(corners, face)
    edges, face_of = _unpaired(_edges(triangles)), np.zeros(len(points), int)
    face_of[triangles] = face[:, None]
    return points[edges], face_of[edges[:, 0]]


def triangulated(rim: Array, normal: Array) -> Array:
    """Triangles that fill loops of edges in one plane, which run with the inside on their left.

    They use the rim's own points and no others. Ear clipping takes the square of the number of holes, so
    this keeps the Delaunay triangles that fit, and leaves it only the scraps between those.
    """
    from scipy.spatial import Delaunay

    points, edges = welded(rim)
    across = np.linalg.svd(normal[None])[2][1]
    flat = (points - points.mean(axis=0, dtype=float)) @ np.column_stack([across, np.cross(normal, across)])
    # Points on a circle have no one Delaunay triangulation, and the search for it is slow.
    jitter = np.random.default_rng(0).uniform(-1e-7, 1e-7, flat.shape) * abs(flat).max()
    triangles = Delaunay(flat + jitter).simplices.astype(int)
    triangles = triangles[_open_inward(flat @ [1, 1j], edges, triangles)]

    missing = edges[~np.isin(_keys(edges), _keys(_edges(triangles)), kind="sort")]
    if len(missing):
        tree = shapely.STRtree(shapely.polygons(flat[triangles]))
        triangles = np.delete(triangles, tree.query(shapely.linestrings(flat[missing]), "crosses")[1], axis=0)
    if len(scraps := _unpaired(np.concatenate([edges, _edges(triangles)]))):
        area = shapely.build_area(shapely.multilinestrings(shapely.linestrings(flat[scraps])))
        found = shapely.get_coordinates(shapely.constrained_delaunay_triangles(area)).reshape(-1, 4, 2)
        index = {tuple(flat[point]): point for point in scraps.ravel()}
        filled = np.array([[index[tuple(xy)] for xy in corners[:3]] for corners in found], int).reshape(-1, 3)
        a, b, c = (flat @ [1, 1j])[filled].T
        triangles = np.concatenate(
            [triangles, np.where(cross(b - a, c - a)[:, None] < 0, filled[:, ::-1], filled)]
        )
    return points[triangles]


def _open_inward(places: Array, edges: Array, triangles: Array) -> Array:
    """Whether each triangle runs counter-clockwise, and lies on the inner side of the rim at its corners."""
    onward, back = np.zeros((2, len(places)), complex)
    onward[edges[:, 0]] = places[edges[:, 1]] - places[edges[:, 0]]
    back[edges[:, 1]] = places[edges[:, 0]] - places[edges[:, 1]]
    opening = np.angle(back / onward) % math.tau
    corners = places[triangles]
    toward = np.angle((corners.mean(axis=1, keepdims=True) - corners) / onward[triangles]) % math.tau
    a, b, c = corners.T
    return (toward < opening[triangles]).all(axis=1) & (cross(b - a, c - a) > 0)


def _edges(triangles: Array) -> Array:
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def _keys(edges: Array) -> Array:
    return edges.min(axis=1) << 32 | edges.max(axis=1)


def _unpaired(edges: Array) -> Array:
    _, first, count = np.unique(_keys(edges), return_index=True, return_counts=True)
    return edges[first[count % 2 == 1]]
