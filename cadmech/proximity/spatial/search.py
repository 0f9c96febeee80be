"""The least distance between moving meshes over a whole cycle, by branch and bound.

As in the plane, the work is a heap of *cells*: two nodes over an interval of phase. One whose lower bound
cannot change the answer is dropped, and any other is split, in time or into its nodes' children. All
distances are between the true surfaces at their nearest: the triangles' errors are taken off.
"""

from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, expand
from cadmech.motion.travel import Steps
from cadmech.proximity.search import Gaps
from cadmech.proximity.spatial import planes
from cadmech.proximity.spatial.scene import STROKE, WHOLE, MeshScene
from cadmech.proximity.spatial.triangles import shortest_way

# With this chord error on both sides, and the slack, a bound is within 0.02 mm or 1 % of the truth.
CHORD_ERROR = 0.0035
_SLACK, _RELATIVE_SLACK, _FINEST_SLACK = 0.005, 0.009, 1e-4
_BATCH = 8000  # Cells at a time. It bounds the memory, and keeps the arrays in the cache.
_PIECES = 2
_SCOUTS = 24  # Cells of each group that are followed ahead of the search.
_BLUR = 0.1  # Of two nodes' width. A cell whose motion costs its bound more is split in time.
_SHORTEST = 1e-12


class _Cells(NamedTuple):
    """`pair` is the scene's, and `group` the answer that the cell counts toward."""

    group: Array
    pair: Array
    a: Array
    b: Array
    step: Array
    start: Array
    width: Array

    def take(self, index: Array | slice) -> "_Cells":
        return _Cells(*(column[index] for column in self))


def least_gaps(scene: MeshScene, group: Array, required: Array, reach: float) -> Gaps:
    """The scene's pairs of one `group` share one answer. It is zero where their surfaces may touch.

    A group whose meshes keep its `required` gap, with their errors to spare, gets a bound that says so.
    """
    search = _Search(scene, required, reach, first_hit=False)
    pair = np.arange(len(group))
    whole = _Cells(group, pair, scene.a, scene.b, np.full(len(pair), WHOLE), *np.zeros((2, len(pair))))
    # One position settles the gaps that never change, and the floors then spare them the cycle.
    step = np.select([scene.slides, scene.is_straight], [STROKE, WHOLE], 0)
    first = whole._replace(step=step, width=1.0 * scene.slides)
    search.exhaust(first.take(scene.is_straight | scene.has_floor))
    whole = whole.take(~scene.is_straight)
    whole = whole.take(search.undecided(whole.group, scene.floors(whole.pair, whole.a, whole.b)))
    search.exhaust(_split_into_steps(whole, scene.travel.steps))
    return search.result()


def gaps_at(scene: MeshScene, pair: Array, phase: Array, reach: float, enough: bool = False) -> Gaps:
    """Between surfaces, each pair at its own phase. With `enough`, any gap under `reach` will do."""
    search = _Search(scene, np.zeros(len(pair)), reach, first_hit=enough)
    step = np.searchsorted(scene.travel.steps.start, phase, side="right") - 1
    search.exhaust(_Cells(np.arange(len(pair)), pair, scene.a[pair], scene.b[pair], step, phase, 0 * phase))
    return search.result()


class _Search:
    def __init__(self, scene: MeshScene, required: Array, reach: float, first_hit: bool) -> None:
        self.scene, self.forest = scene, scene.forest
        self.required, self.reach, self.first_hit = required, reach, first_hit
        self.gaps = Gaps(*(np.full(len(required), start) for start in (np.inf, np.inf, 0.0)))
        self.goal = np.full(len(required), reach)

    def result(self) -> Gaps:
        return self.gaps._replace(bound=np.minimum(self.gaps.bound, self.gaps.seen))

    def exhaust(self, cells: _Cells) -> None:
        self._scout(cells)
        heap = [cells]
        while heap:
            cells = _pop(heap)
            cells = cells.take(self.undecided(cells.group, self.scene.floors(cells.pair, cells.a, cells.b)))
            if len(cells.a):
                heap += self._examine(cells)

    def _scout(self, cells: _Cells) -> None:
        """Follows each group's nearest nodes down to triangles, so that its goal is low from the start."""
        scene, forest = self.scene, self.forest
        cells = cells._replace(start=cells.start + cells.width / 2, width=0 * cells.width)
        while len(cells.a):
            links = scene.links[forest.mesh[cells.a]], scene.links[forest.mesh[cells.b]]
            poses = scene.poses(*links, cells.step, cells.start, cells.width)
            sag = np.zeros(poses.shape[1:])
            middle = planes.of_boxes(forest, cells.a, cells.b, poses, sag).middle
            order = np.lexsort((middle, cells.group))
            rank = np.arange(len(order)) - np.searchsorted(cells.group[order], cells.group[order])
            rows = order[(rank < _SCOUTS) & (middle < self.goal[cells.group])[order]]
            cells = cells.take(rows)
            is_leaf = (forest.count[cells.a] == 1) & (forest.count[cells.b] == 1)
            if is_leaf.any():
                leaves, rows = cells.take(is_leaf), rows[is_leaf]
                self._measure(leaves, leaves.a, leaves.b, poses[..., rows], sag[..., rows], rows < 0)
            cells = self._descend(cells.take(~is_leaf))

    def record(self, cells: _Cells, distance: Array, place: Array) -> None:
        """Notes distances that do occur, each at a place in its cell, and lowers what is left to prove."""
        seen, distance = self.gaps.seen, np.maximum(distance, 0)
        better = np.flatnonzero(distance < seen[cells.group] - 1e-9)
        if not len(better):
            return
        better = better[np.lexsort((place[better], distance[better].round(9)))]
        groups, first = np.unique(cells.group[better], return_index=True)
        best = better[first]
        seen[groups] = distance[best]
        self.gaps.phase[groups] = [*map(self.scene.phase, cells.pair[best], cells.step[best], place[best])]

        least, required = seen[groups], self.required[groups]
        goal = least - np.maximum(_SLACK, _RELATIVE_SLACK * least - 4 * CHORD_ERROR)
        decisive = np.minimum(required + _FINEST_SLACK, (required + least) / 2)
        goal = np.minimum(np.where(least > required + 1e-6, np.maximum(goal, decisive), goal), self.reach)
        self.goal[groups] = np.where(least < self.reach, -np.inf, self.reach) if self.first_hit else goal

    def undecided(self, group: Array, bound: Array, final: Array | bool = False) -> Array:
        """Which of these lower bounds are too weak. The others go into the answer."""
        bound = np.maximum(bound, 0)
        is_open = (bound < self.goal[group]) & ~np.asarray(final)
        np.minimum.at(self.gaps.bound, group[~is_open], bound[~is_open])
        return is_open

    def _examine(self, cells: _Cells) -> list[_Cells]:
        """Bounds each cell, in the axes of its larger node. Gives the parts of those that stay open."""
        scene, forest = self.scene, self.forest
        length_a, length_b = forest.half[2].take(cells.a), forest.half[2].take(cells.b)
        moving, fixed = np.where(length_a <= length_b, (cells.a, cells.b), (cells.b, cells.a))
        links = scene.links[forest.mesh[moving]], scene.links[forest.mesh[fixed]]
        poses = scene.poses(*links, cells.step, cells.start, cells.width)
        sag = scene.sags(*links, cells.step, cells.width)
        middle, least = planes.of_boxes(forest, moving, fixed, poses, sag)

        # A round node is kept whole while its cylinder may settle the cell.
        is_kept, goal = np.zeros(len(moving), bool), self.goal[cells.group]
        if len(rows := np.flatnonzero((least < goal) & scene.rounds.is_round[forest.mesh[fixed]])):
            around, is_kept[rows] = scene.rounds.separation(
                *(column.take(rows, -1) for column in (moving, fixed, poses, sag))
            )
            middle[rows] = np.maximum(middle[rows], around.middle)
            least[rows] = np.maximum(least[rows], around.least)

        # Triangles are measured exactly; and so are two from each group's nearest boxes, to lower its goal.
        is_single = forest.count[moving] == 1
        is_leaf, is_lowest = is_single & (forest.count[fixed] == 1), self._lowest(cells.group, middle)
        if len(rows := np.flatnonzero((least < goal) & (is_leaf | is_lowest))):
            measured = self._measure(
                cells.take(rows),
                *(column.take(rows, -1) for column in (moving, fixed, poses, sag, is_lowest)),
            )
            least[rows] = np.maximum(least[rows], np.where(is_leaf[rows], measured, -np.inf))

        is_whole = cells.step == WHOLE
        has_length = is_whole | (cells.width > _SHORTEST)
        is_open = self.undecided(cells.group, least, is_leaf & ~has_length)
        thickness = forest.half[1].take(moving) + forest.half[1].take(fixed) * ~is_kept
        is_blurred = (middle >= self.goal[cells.group]) & (
            (middle - least > _BLUR * thickness) | (is_kept & is_single)
        )
        in_time = is_open & (is_leaf | (is_blurred & has_length))
        in_space = is_open & ~in_time
        return [
            _split_into_steps(cells.take(in_time & is_whole), scene.travel.steps),
            _split_in_time(cells.take(in_time & ~is_whole)),
            self._descend(cells.take(in_space), np.where(is_kept & ~is_single, fixed, -1)[in_space]),
        ]

    def _measure(
        self, cells: _Cells, moving: Array, fixed: Array, poses: Array, sag: Array, is_lowest: Array
    ) -> Array:
        """Records the distance between a triangle of each node, and bounds it over the interval."""
        forest = self.forest
        one, other = (forest.order[forest.start[node] + forest.count[node] // 2] for node in (moving, fixed))
        corners = forest.corners.take(one, -1), forest.corners.take(other, -1)
        exact, error = planes.of_triangles(*corners, poses, sag), forest.error[one] + forest.error[other]
        self.record(cells, exact.middle - error, cells.start + cells.width / 2)
        # Sliding parts are mostly nearest at an end of their stroke, which no middle ever reaches.
        if len(rows := np.tile(np.flatnonzero(is_lowest & (cells.step == STROKE)), 2)):
            end = np.repeat([0, 2], len(rows) // 2)
            pose, ends = np.moveaxis(poses[end, :, :, rows], 0, -1), cells.take(rows)
            way = shortest_way(planes.placed(corners[0][..., rows], pose), corners[1][..., rows])
            self.record(ends, np.linalg.norm(way, axis=0) - error[rows], ends.start + ends.width * end / 2)
        return exact.least - error

    def _lowest(self, group: Array, values: Array) -> Array:
        lowest = np.full(len(self.goal), np.inf)
        np.minimum.at(lowest, group, values)
        rows, chosen = np.flatnonzero(values == lowest[group]), np.zeros(len(group), bool)
        chosen[rows[np.unique(group[rows], return_index=True)[1]]] = True
        return chosen

    def _descend(self, cells: _Cells, kept: Array | int = -1) -> _Cells:
        """Splits the wider node of each cell, unless that is the `kept` one."""
        forest = self.forest
        size_a, size_b = (
            np.where(
                (forest.count[node] > 1) & (node != kept),
                forest.half[1, node] + 0.1 * forest.half[2, node],
                -1,
            )
            for node in (cells.a, cells.b)
        )
        is_a = size_a >= size_b
        node = np.where(is_a, cells.a, cells.b)
        forest.split(node)
        row, child = expand(forest.first_child[node], forest.children[node])
        cells, is_a = cells.take(row), is_a[row]
        return cells._replace(a=np.where(is_a, child, cells.a), b=np.where(is_a, cells.b, child))


def _split_into_steps(cells: _Cells, steps: Steps) -> _Cells:
    row, step = np.divmod(np.arange(len(cells.a) * len(steps.start)), len(steps.start))
    return cells.take(row)._replace(
        step=step, start=steps.start[step], width=(steps.stop - steps.start)[step]
    )


def _split_in_time(cells: _Cells) -> _Cells:
    row, piece = np.divmod(np.arange(len(cells.a) * _PIECES), _PIECES)
    cells = cells.take(row)
    width = cells.width / _PIECES
    return cells._replace(start=cells.start + piece * width, width=width)


def _pop(heap: list[_Cells]) -> _Cells:
    """Takes one batch off the top."""
    taken = [heap.pop()]
    while heap and sum(len(cells.a) for cells in taken) < _BATCH:
        taken.append(heap.pop())
    if (room := _BATCH - sum(len(cells.a) for cells in taken[:-1])) < len(taken[-1].a):
        heap.append(taken[-1].take(slice(room, None)))
        taken[-1] = taken[-1].take(slice(room))
    return _Cells(*map(np.concatenate, zip(*taken, strict=True)))
