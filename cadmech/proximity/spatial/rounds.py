"""Lower bounds on the distance from a round mesh, by the cylinder about its axis that holds a node.

One plane then does for all the strips of a roller or a rod, however finely it is meshed.
"""

from collections.abc import Sequence

import numpy as np

from cadmech.arrays import Array, complex_of
from cadmech.arrays import dot as flat_dot
from cadmech.proximity.spatial.forest import Forest
from cadmech.proximity.spatial.planes import Separation, box_height, placed, triangle_height
from cadmech.proximity.spatial.relative import Axis
from cadmech.proximity.spatial.triangles import dot

_TINY = 1e-30


class Rounds:
    """Mesh i `is_round` if it has `axes[i]`, which is in its one of the forest's `slots`."""

    def __init__(self, forest: Forest, axes: Sequence[Axis | None], slots: Array) -> None:
        self._forest, self._slots, self.is_round = forest, slots, slots >= 0
        self._across, self._point = np.zeros((2, 3, len(axes))), np.zeros((3, len(axes)))
        for index, axis in enumerate(axes):
            if axis:
                self._across[..., index] = np.linalg.svd(axis.direction[None])[2][1:]
                self._point[:, index] = axis.point

    def separation(self, moving: Array, fixed: Array, poses: Array, sag: Array) -> tuple[Separation, Array]:
        """From the cylinder around each of `fixed`; and whether the other node reaches outside it."""
        forest, mesh = self._forest, self._forest.mesh[fixed]
        across, point = self._across.take(mesh, -1), self._point.take(mesh, -1)
        radius = forest.ranges[self._slots[mesh], 3, fixed]
        # To the plane square to the axis, with the axis at its origin.
        view = np.einsum("kin,ijn->kjn", across, poses[1])
        view[:, 3] -= dot(across, point)

        middle, least, out = np.empty((3, len(moving)))
        is_leaf = forest.count[moving] == 1
        for rows, measure in (
            (np.flatnonzero(is_leaf), self._triangles),
            (np.flatnonzero(~is_leaf), self._boxes),
        ):
            if len(rows):
                columns = (column.take(rows, -1) for column in (moving, view, across, point, poses, sag))
                middle[rows], least[rows], out[rows] = measure(*columns)
        return Separation(middle - radius, least - radius), out + forest.half[1].take(moving) > radius

    def _triangles(
        self, nodes: Array, view: Array, across: Array, point: Array, poses: Array, sag: Array
    ) -> tuple[Array, Array, Array]:
        triangles = self._forest.order[self._forest.start[nodes]]
        corners, error = self._forest.corners.take(triangles, -1), self._forest.error[triangles]
        flat = complex_of(*placed(corners, view).swapaxes(0, 1))
        sides = flat[[1, 2, 0]] - flat
        nearest = flat + sides * np.clip(-flat_dot(flat, sides) / (flat_dot(sides, sides) + _TINY), 0, 1)
        way = _unit(nearest[abs(nearest).argmin(axis=0), np.arange(len(nodes))])
        normal, middle = way.real * across[0] + way.imag * across[1], flat_dot(flat, way).min(axis=0)
        least = triangle_height(corners, normal, poses, sag) - dot(normal, point)
        return middle - error, least - error, middle

    def _boxes(
        self, nodes: Array, view: Array, across: Array, point: Array, poses: Array, sag: Array
    ) -> tuple[Array, Array, Array]:
        forest, columns = self._forest, np.arange(len(nodes))
        center, axes, half = (column.take(nodes, -1) for column in (forest.center, forest.axes, forest.half))
        middle = complex_of(*placed(center[None], view)[0])
        arms = complex_of(*np.einsum("ijn,kjn->ikn", view[:, :3], axes)) * half
        # Square to a side of its shadow, or toward the corner that faces the axis.
        corner = middle - (arms * np.sign(flat_dot(arms, middle))).sum(axis=0)
        ways = _unit(np.vstack([1j * arms, middle, corner]))
        ahead = flat_dot(ways, middle)
        gaps = abs(ahead) - abs(flat_dot(ways[:, None], arms)).sum(axis=1)
        best = gaps.argmax(axis=0)
        way = ways[best, columns] * np.sign(ahead[best, columns])
        normal = way.real * across[0] + way.imag * across[1]
        least = box_height(center, axes, half, normal, poses, sag) - dot(normal, point)
        return gaps[best, columns], least, abs(middle)


def _unit(ways: Array) -> Array:
    return ways / (abs(ways) + _TINY)
