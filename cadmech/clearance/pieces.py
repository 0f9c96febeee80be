"""The rigid solids of a design, the pairs of them that may come near each other, and their meshes."""

from collections.abc import Collection, Sequence
from functools import partial

import numpy as np
from manifold3d import Manifold

from cadmech.arrays import Array
from cadmech.cad.shapes import box_around, point_on, round_axis
from cadmech.cad.store import Solids
from cadmech.clearance.carriers import Carriers
from cadmech.clearance.shared import closed_mesh
from cadmech.clearance.swept import Sweeps, overlap_any
from cadmech.model.parts import Part
from cadmech.model.placement import inverted
from cadmech.motion.travel import Travel
from cadmech.proximity.spatial.forest import Mesh
from cadmech.proximity.spatial.relative import Axis
from cadmech.proximity.spatial.search import CHORD_ERROR
from cadmech.proximity.spatial.triangles import encloses

# The boxes from a point along each axis.
_RAYS = np.array([[np.full(3, -0.01), np.where(axis, np.inf, 0.01)] for axis in np.eye(3)])


class Pieces:
    """`parts[i]` has a box in the coordinates of its link. The first `count` are the design's own.

    The pieces `a[p]` and `b[p]` may come within reach. They stand for the two parts `names[group[p]]`, which
    are never both among the `flat` ones.
    """

    def __init__(
        self, travel: Travel, parts: Sequence[Part], flat: Collection[str], solids: Solids, reach: float
    ) -> None:
        self._travel, self._solids, self._reach = travel, solids, reach
        self.parts = [piece for part in parts for piece in part.rigid_pieces]
        self.count, self._closed = len(self.parts), dict[int, tuple[Manifold, float]]()
        self._place()
        owner = np.repeat(range(len(parts)), [len(part.rigid_pieces) for part in parts])
        is_flat = np.array([piece.name in flat for piece in self.parts])
        is_pair = (self.links[:, None] != self.links) & (owner[:, None] != owner)
        pairs = np.array(np.nonzero(np.triu(is_pair & ~(is_flat[:, None] & is_flat))))
        a, b = pairs[:, self._sweeps.can_meet(*pairs)]
        codes, self.group = np.unique(owner[a] * len(parts) + owner[b], return_inverse=True)
        self.names = [(parts[code // len(parts)].name, parts[code % len(parts)].name) for code in codes]

        quietest = map(Carriers(travel, self.parts, solids).quietest, a.tolist(), b.tolist())
        self.a, self.b = np.array([*quietest], int).reshape(-1, 2).T
        if len(self.parts) > self.count:
            self._place()

    def _place(self) -> None:
        self.links = np.array([self._travel.link_index[piece.link] for piece in self.parts])
        self.boxes = np.array([box_around(self._solids.in_link(piece)) for piece in self.parts])
        self._sweeps = Sweeps(self._travel, self.boxes, self.links, self._reach)

    def meshed(self, rows: Array, chord_error: float) -> tuple[dict[int, Mesh], Array]:
        """The meshes that these pairs need, by piece; and whether one of each pair is inside the other.

        Surfaces that never meet stay inside or outside each other, so one point at one position tells which.
        """
        inner, outer = np.ravel([self.a[rows], self.b[rows]]), np.ravel([self.b[rows], self.a[rows]])
        start, points = self._travel.sampled_matrices[self.links, 0], np.ones((len(self.parts), 4, 1))
        for piece in np.unique(inner):
            points[piece, :3, 0] = point_on(self._solids.in_link(self.parts[piece]))
        points = (inverted(start[outer]) @ start[inner] @ points[inner])[:, :3, 0]
        is_inside = ((self.boxes[outer, 0] <= points) & (points <= self.boxes[outer, 1])).all(axis=1)

        meshes = {}
        for piece in np.unique(outer).tolist():
            part, probed, near = self.parts[piece], is_inside & (outer == piece), None
            if self._solids.has_many_faces(part):
                room = self._sweeps.room(inner[outer == piece].tolist(), int(self.links[piece]))
                near = partial(
                    overlap_any, others=np.concatenate([room, *(points[probed, None, None] + _RAYS)])
                )
            meshes[piece] = Mesh.of(*self._solids.facets(part, chord_error, near))
            if not near and (axis := round_axis(self._solids.in_link(part))):
                meshes[piece] = meshes[piece]._replace(axis=Axis(*axis))
            is_inside[probed] = encloses(meshes[piece].corners, points[probed])
        return meshes, is_inside.reshape(2, -1).any(axis=0)

    def is_inside(self, inner: int, outer: int, phases: Array) -> Array:
        """Whether one point of a piece is within another, at each phase."""
        own, other = self._travel.matrices(phases)[self.links[[inner, outer]]]
        points = inverted(other) @ own @ (*point_on(self._solids.in_link(self.parts[inner])), 1)
        return encloses(Mesh.of(*self._solids.closed(self.parts[outer], CHORD_ERROR)).corners, points[:, :3])

    def closed(self, piece: int) -> tuple[Manifold, float]:
        """The whole of a piece, with its chord error."""
        if piece not in self._closed:
            facets = self._solids.closed(self.parts[piece], CHORD_ERROR)
            self._closed[piece] = closed_mesh(facets.corners), float(facets.error.max())
        return self._closed[piece]
