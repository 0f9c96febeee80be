"""Meshes on links, and the pairs of them that are asked about."""

from collections.abc import Mapping

import numpy as np

from cadmech.arrays import Array
from cadmech.model.placement import inverted
from cadmech.motion.travel import Travel
from cadmech.proximity.spatial.forest import Forest, Mesh
from cadmech.proximity.spatial.relative import Axis, Relative
from cadmech.proximity.spatial.rounds import Rounds
from cadmech.proximity.spatial.slides import Stroke, strokes

# In place of a step: the whole cycle, and the shares of a slide's stroke.
WHOLE, STROKE = -1, -2
_OFF_PARABOLA = 1 / (72 * 3**0.5)  # For a curve of unit jerk, over a unit interval.


class MeshScene:
    """Mesh i is on the link with index `links[i]`. Pair p is of the meshes `a[p]` and `b[p]`.

    A *view* is one link as another sees it, and `view[a, b]` numbers them. A pair `is_straight` if its links
    do not turn against each other. Then it may also be one that `slides` along a line, or `is_still`.
    """

    def __init__(self, travel: Travel, given: Mapping[int, Mesh], links: Array, a: Array, b: Array) -> None:
        used, ends = np.unique([a, b], return_inverse=True)
        meshes, links, (a, b) = [given[index] for index in used], links[used], ends.reshape(2, -1)
        self.travel, self.links, self.a, self.b = travel, links, a, b
        pairs = list(zip(links[a].tolist(), links[b].tolist(), strict=True))
        views = {view: Relative(travel, *view) for view in {*pairs, *(pair[::-1] for pair in pairs)}}
        self.view = np.zeros((len(travel.link_index),) * 2, int)
        self.view[tuple(np.transpose(list(views)))] = np.arange(len(views))
        self._jerks = np.concatenate([relative.jerks() for relative in views.values()], axis=-1)
        self._strays = np.stack([relative.strays() for relative in views.values()], axis=-1)
        own_view = self.view[links[a], links[b]]
        self.is_straight = self._strays[:, :3, own_view].max(axis=(0, 1)) < 1e-9
        self.is_still = self._strays[..., own_view].max(axis=(0, 1)) < 1e-9

        self._strokes: dict[int, Stroke] = {}
        self._lines = np.zeros((2, 3, 4, len(views)))
        for one, other in (view for view in views if view[0] < view[1]):
            both = strokes(travel, one, other, views[one, other], views[other, one])
            for view, stroke in zip(self.view[[one, other], [other, one]], both or (), strict=False):
                self._strokes[view], self._strays[..., view] = stroke, stroke.stray
                self._lines[..., view] = stroke.start, stroke.change
        self._posed = np.empty(0), np.empty(0)
        self.slides = np.isin(own_view, list(self._strokes))

        invariants = {pair: views[pair].invariant() for pair in set(pairs)}
        axes: list[list[Axis]] = [[] for _ in meshes]
        self._slots, self._offsets = np.zeros((2, len(a)), int), np.zeros((2, len(a)))
        self._looseness = np.full(len(a), np.inf)
        reach = [2 * abs(mesh.corners).max() for mesh in meshes]
        for index, pair in enumerate(pairs):
            if invariant := invariants[pair]:
                self._slots[0, index] = _slot(axes[a[index]], invariant.on_first)
                self._slots[1, index] = _slot(axes[b[index]], invariant.on_second)
                self._offsets[:, index] = invariant.low, invariant.high
                self._looseness[index] = invariant.drift + invariant.tilt * reach[a[index]]
        self.has_floor = np.isfinite(self._looseness)
        own = [_slot(axes[i], mesh.axis) if mesh.axis else -1 for i, mesh in enumerate(meshes)]
        self.forest = Forest(meshes, axes)
        self.rounds = Rounds(self.forest, [mesh.axis for mesh in meshes], np.array(own))

    def floors(self, pair: Array, a: Array, b: Array) -> Array:
        """A distance that the nodes `a` and `b` never come within, by what their joint leaves unchanged."""
        ranges = self.forest.ranges
        if not len(ranges):
            return np.zeros(len(pair))
        one, other = ranges[self._slots[0, pair], :, a].T, ranges[self._slots[1, pair], :, b].T
        one[:2] += self._offsets[:, pair]
        along, out = np.maximum(np.maximum(one[::2] - other[1::2], other[::2] - one[1::2]), 0)
        return np.maximum(np.sqrt(along * along + out * out) - self._looseness[pair], 0)

    def sags(self, moving: Array, fixed: Array, step: Array, width: Array) -> Array:
        """How far each entry of `poses` can be from the parabola through its three values: (3, 4, count).

        The step `WHOLE` has the pose that the cycle starts at.
        """
        view, is_timeless = self.view[moving, fixed], step < 0
        columns = view * len(self.travel.steps.start) + np.maximum(step, 0)
        sags = self._jerks.take(columns, -1) * (width**3 * _OFF_PARABOLA)
        sags[..., is_timeless] = self._strays[..., view[is_timeless]]
        return sags

    def phase(self, pair: int, step: int, place: float) -> float:
        """Of a place in an interval, which on a stroke is a share of it."""
        if step != STROKE:
            return place
        return self._strokes[self.view[self.links[self.a[pair]], self.links[self.b[pair]]]].phase(place)

    def poses(self, moving: Array, fixed: Array, step: Array, start: Array, width: Array) -> Array:
        """One link in the axes of another, at the start, middle and end of intervals: (3, 3, 4, count)."""
        if not (is_stroke := step == STROKE).any():
            return self._timed_poses(moving, fixed, start, width)
        first, change = self._lines.take(self.view[moving, fixed], -1)
        poses = first + change * (start + np.outer([0, 0.5, 1], width))[:, None, None]
        if len(rows := np.flatnonzero(~is_stroke)):
            poses[..., rows] = self._timed_poses(moving[rows], fixed[rows], start[rows], width[rows])
        return poses

    def _timed_poses(self, moving: Array, fixed: Array, start: Array, width: Array) -> Array:
        # Intervals are halvings of the steps, so no two have the same middle.
        _, first, interval = np.unique(start + width / 2, return_index=True, return_inverse=True)
        phases = start[first] + np.outer([0, 0.5, 1], width[first])
        if not np.array_equal(phases, self._posed[0]):  # Many batches in a row have the same ones.
            self._posed = phases, self.travel.matrices(phases.ravel()).reshape(-1, *phases.shape, 4, 4)
        matrices = self._posed[1]
        _, one, row = np.unique(self.view[moving, fixed] * len(first) + interval, True, True)
        relative = inverted(matrices[fixed[one], :, interval[one]]) @ matrices[moving[one], :, interval[one]]
        return np.ascontiguousarray(relative[..., :3, :].transpose(1, 2, 3, 0)).take(row, -1)


def _slot(axes: list[Axis], axis: Axis) -> int:
    """Its index in `axes`, to which it is added if it is new."""
    for index, known in enumerate(axes):
        if known is axis or known.is_same(axis):
            return index
    axes.append(axis)
    return len(axes) - 1
