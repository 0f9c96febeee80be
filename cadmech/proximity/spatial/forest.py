"""A tree of boxes over each mesh. A box is split when first asked, so a housing's far side costs nothing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, expand
from cadmech.proximity.spatial.relative import Axis
from cadmech.proximity.spatial.triangles import axis_ranges

_COLUMNS = ("mesh", "start", "count", "first_child", "children", "center", "axes", "half", "ranges")


class Mesh(NamedTuple):
    """Triangles in the coordinates of a link: (3 corners, 3 coordinates, count).

    Each belongs to a numbered `face`, and is within its `error` of the true surface. A round mesh has an
    `axis`. That only speeds the search: how far each triangle is from it is measured.
    """

    corners: Array
    face: Array
    error: Array
    axis: Axis | None = None

    @classmethod
    def of(cls, corners: Array, face: Array, error: Array) -> "Mesh":
        """From `corners` with a row for each triangle."""
        return cls(np.ascontiguousarray(corners.transpose(1, 2, 0)), face, error)


class Forest:
    """Node i is the box at `center[:, i]`, which reaches `half[k, i]` along `axes[k, :, i]`, longest last.

    It holds the triangles `order[start[i]:][:count[i]]`, with their error. The first nodes are the roots.
    `ranges[s, :, i]` is what it spans along, and out from, the axis in slot s of its mesh.
    """

    mesh: Array
    start: Array
    count: Array
    first_child: Array
    children: Array
    center: Array
    axes: Array
    half: Array
    ranges: Array

    def __init__(self, meshes: Sequence[Mesh], slots: Sequence[Sequence[Axis]]) -> None:
        columns = zip(*(mesh[:3] for mesh in meshes), strict=True)
        self.corners, face, self.error = (np.concatenate(rows, axis=-1) for rows in columns)
        sizes = np.array([len(mesh.face) for mesh in meshes])
        starts = np.cumsum(sizes) - sizes
        self.order = np.arange(len(face))
        self._middle = (self.corners.min(axis=0) + self.corners.max(axis=0)) / 2

        is_first = np.diff(face, prepend=-1) != 0
        is_first[starts] = True
        self._face, firsts = np.cumsum(is_first) - 1, np.flatnonzero(is_first)
        low, high = (reduce.reduceat(self._middle, firsts, axis=1) for reduce in (np.minimum, np.maximum))
        self._face_middle = (low + high) / 2

        self._ranges = np.zeros((max(map(len, slots)), 4, len(face)))
        for mesh, start, own in zip(meshes, starts, slots, strict=True):
            widening = np.outer([-1, 1, -1, 1], mesh.error)
            for slot, axis in enumerate(own):
                rows = self._ranges[slot, :, start : start + len(mesh.face)]
                rows[:] = axis_ranges(mesh.corners, *axis) + widening

        self._size = len(meshes)
        for name, column in zip(_COLUMNS, self._nodes(np.arange(len(meshes)), starts, sizes), strict=True):
            setattr(self, name, column)

    def split(self, nodes: Array) -> None:
        """Gives children to those of `nodes` that have none yet. Each holds more than one triangle."""
        parents = np.unique(nodes[self.children[nodes] == 0])
        if not len(parents):
            return
        owner, start, count = np.arange(len(parents)), self.start[parents], self.count[parents]
        for _ in range(2):
            first = self._halve(start, count)
            halves = (np.repeat(owner, 2), np.ravel([start, start + first], "F"))
            count = np.ravel([first, count - first], "F")
            owner, start, count = (column[count > 0] for column in (*halves, count))
        self.children[parents] = children = np.bincount(owner)
        self.first_child[parents] = self._size + np.cumsum(children) - children
        self._append(self._nodes(self.mesh[parents][owner], start, count))

    def _halve(self, start: Array, count: Array) -> Array:
        """Sorts each run of triangles into two, of whole faces if it can. Gives the first one's length."""
        run, places = expand(start, count)
        triangles, firsts = self.order[places], np.cumsum(count) - count
        face = self._face[triangles]
        is_mixed = np.minimum.reduceat(face, firsts) < np.maximum.reduceat(face, firsts)
        keys = np.empty((4, len(run)))
        keys[:3] = np.where(is_mixed[run], self._face_middle.take(face, 1), self._middle.take(triangles, 1))
        keys[3] = 1e-12 * np.where(is_mixed[run], face, triangles)  # For those that lie in one place.
        low, high = (reduce.reduceat(keys, firsts, axis=1) for reduce in (np.minimum, np.maximum))
        spread = high - low
        spread[:3] *= spread[:3] > 1e-6
        widest = spread.argmax(axis=0)
        middle = (low + high)[widest, np.arange(len(count))] / 2
        is_second = keys[widest[run], np.arange(len(run))] > middle[run]
        self.order[places] = triangles[np.argsort(2 * run + is_second, kind="stable")]
        return count - np.add.reduceat(is_second, firsts, dtype=int)

    def _nodes(self, mesh: Array, start: Array, count: Array) -> tuple[Array, ...]:
        triangles, firsts = self.order[expand(start, count)[1]], np.cumsum(count) - count
        corners, error = self.corners.take(triangles, -1), self.error[triangles]

        def box(places: Array) -> tuple[Array, Array]:
            low = np.minimum.reduceat(places.min(axis=0) - error, firsts, axis=1)
            high = np.maximum.reduceat(places.max(axis=0) + error, firsts, axis=1)
            return (low + high) / 2, (high - low) / 2

        center, half = box(corners)
        corners -= np.repeat(center, count, axis=1)
        mean = np.add.reduceat(corners.sum(axis=0), firsts, axis=1) / (3 * count)
        moments = np.add.reduceat(np.einsum("cin,cjn->ijn", corners, corners), firsts, axis=2) / (3 * count)
        axes = np.linalg.eigh((moments - mean[:, None] * mean).T)[1].T
        shift, own_half = box(np.einsum("kin,cin->ckn", np.repeat(axes, count, axis=2), corners))

        # Parts are mostly drawn square to their link, and then its own axes give the tighter box.
        is_tighter = (own_half + 1e-3).prod(axis=0) < 0.999 * (half + 1e-3).prod(axis=0)
        center += np.einsum("kin,kn->in", axes, shift) * is_tighter
        axes, half = np.where(is_tighter, axes, np.eye(3)[..., None]), np.where(is_tighter, own_half, half)
        rank = half.argsort(axis=0)
        axes, half = np.take_along_axis(axes, rank[:, None], 0), np.take_along_axis(half, rank, 0)

        own = self._ranges.take(triangles, -1)
        ranges = np.empty((*own.shape[:2], len(count)))
        ranges[:, ::2] = np.minimum.reduceat(own[:, ::2], firsts, axis=2)
        ranges[:, 1::2] = np.maximum.reduceat(own[:, 1::2], firsts, axis=2)
        return mesh, start, count, 0 * count, 0 * count, center, axes, half, ranges

    def _append(self, columns: tuple[Array, ...]) -> None:
        first, self._size = self._size, self._size + len(columns[0])
        for name, new in zip(_COLUMNS, columns, strict=True):
            column = getattr(self, name)
            if column.shape[-1] < self._size:
                grown = np.empty((*column.shape[:-1], 2 * self._size), column.dtype)
                grown[..., :first] = column[..., :first]
                setattr(self, name, column := grown)
            column[..., first : self._size] = new
