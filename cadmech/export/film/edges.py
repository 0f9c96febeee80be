"""The lines of a drawing: a solid's sharp edges, and its outline from where it is seen."""

import math
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.cad.mesh import Mesh
from cadmech.geometry.facets import welded

_SHARP = math.cos(math.radians(28))  # Facets that meet at a seam bend by less.
_FLAT = 1 - 1e-9


class Edges(NamedTuple):
    """`sharp` and `soft` are (edges, 2 ends, 3). `sides` holds the normals of each soft edge's two facets."""

    sharp: Array
    soft: Array
    sides: Array

    def seen(self, toward_eye: Array) -> Array:
        """A soft edge is on the outline where one facet faces the eye and the other does not."""
        faces_eye = self.sides @ (toward_eye / np.linalg.norm(toward_eye)) > 1e-6
        return np.concatenate([self.sharp, self.soft[faces_eye[:, 0] != faces_eye[:, 1]]])


def edges_of(mesh: Mesh) -> Edges:
    corners = mesh.points[mesh.triangles]
    own = mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    shared = welded(corners)[1][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    keys = shared.min(axis=1) << 32 | shared.max(axis=1)
    order = keys.argsort()
    twins = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = order[twins], order[twins + 1]

    # Twins run opposite ways. Within a face they share their points, and so their normals.
    is_sharp = np.vecdot(mesh.normals[own[one]], mesh.normals[own[other, ::-1]]).mean(axis=1) < _SHARP
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    sides = normals[np.column_stack([one, other]) // 3]
    is_soft = ~is_sharp & (np.vecdot(sides[:, 0], sides[:, 1]) < _FLAT)
    ends = mesh.points[own[one]]
    return Edges(ends[is_sharp], ends[is_soft], sides[is_soft])
