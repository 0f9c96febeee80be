"""The least distance between moving regions over a whole cycle, by branch and bound.

The work is a heap of *cells*: two nodes of the scene over an interval of phase. A cell whose lower
bound cannot change the answer is dropped, and any other is split, in time or into its nodes' children.
"""

from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, expand
from cadmech.proximity.edges import distances, to_segment
from cadmech.proximity.floors import Floors
from cadmech.proximity.scene import Scene
from cadmech.proximity.symmetry import periods

_BATCH = 12_000  # Cells at a time. It bounds the memory, and keeps the arrays in the cache.
_PIECES, _FIRST_RUN = 4, 48
_SHORTEST = 1e-13  # An interval of phase that rounding no longer lets us split.
_SLACK, _RELATIVE_SLACK, _FINEST_SLACK = 0.004, 0.002, 1e-4


class Queries(NamedTuple):
    """Pairs of figures that are `height` apart along Z. The pairs of one `group` share one answer."""

    a: Array
    b: Array
    height: Array
    group: Array


class Gaps(NamedTuple):
    """For each group: a distance that it never comes within, and the least one seen, with its phase."""

    bound: Array
    seen: Array
    phase: Array


class _Cells(NamedTuple):
    query: Array
    a: Array
    b: Array
    step: Array
    start: Array
    width: Array

    def take(self, index: Array) -> "_Cells":
        return _Cells(*(column[index] for column in self))


def least_gaps(scene: Scene, queries: Queries, required: Array, reach: float) -> Gaps:
    """Each bound under `reach` is within 0.004 mm + 0.2 % of the truth.

    A group that keeps its `required` gap, with 0.0001 mm to spare, gets a bound that says so.
    """
    return _Search(scene, queries, required, reach, first_hit=False).run()


def ever_within(scene: Scene, queries: Queries, distance: float) -> Array:
    """Whether each group comes within `distance`, or all but does."""
    required = np.zeros(queries.group.max(initial=-1) + 1)
    return _Search(scene, queries, required, distance, first_hit=True).run().bound < distance


def gaps_at(scene: Scene, queries: Queries, phase: Array, reach: float, enough: bool = False) -> Gaps:
    """Between outlines, with each query at its own phase. With `enough`, any gap under `reach` will do."""
    return _Search(scene, queries, np.zeros(queries.group.max() + 1), reach, first_hit=enough).run_at(phase)


class _Search:
    def __init__(
        self, scene: Scene, queries: Queries, required: Array, reach: float, first_hit: bool
    ) -> None:
        self.scene, self.queries, self.steps = scene, queries, scene.travel.steps
        self.required, self.reach, self.first_hit = required, reach, first_hit
        self.floors = Floors(scene)
        self.error = scene.error[queries.a] + scene.error[queries.b]
        self.gaps = Gaps(*(np.full(len(required), start) for start in (np.inf, np.inf, 0.0)))
        self._posed: tuple[Array, list[Array]] = np.empty(0), []
        self.goal = np.full(len(required), reach)
        # How far an edge reaches from the one point whose motion moves it: a circle only has a center.
        self.spread = np.where(scene.edges.is_circle, 0.0, scene.radius[: len(scene.edges.start)])

    def run(self) -> Gaps:
        scene, (a, b, height, _) = self.scene, self.queries
        every = np.arange(len(a))
        # Outlines that never meet stay inside or outside each other, so one position tells which.
        nested = every[scene.lies_inside(a, b) | scene.lies_inside(b, a)]
        self._record(nested, height[nested], np.zeros(len(nested)))
        pending = every[self._undecided(every, scene.always_apart(a, b))]

        if not len(pending):
            return self._result()

        floor, period = self.floors.of_figures(a[pending], b[pending]), periods(scene, a[pending], b[pending])
        first, count = 0, len(self.steps.start)
        while first < count:  # Ever longer runs of steps: the early ones settle most pairs for the rest.
            run = np.arange(first, min(max(4 * first, _FIRST_RUN), count))
            is_open = self._undecided(pending, floor)
            pending, floor, period = pending[is_open], floor[is_open], period[is_open]
            row, column = np.nonzero(self.steps.start[run] < period[:, None])
            query, step = pending[row], run[column]
            self._exhaust(query, step, self.steps.start[step], (self.steps.stop - self.steps.start)[step])
            first = run[-1] + 1
        return self._result()

    def run_at(self, phase: Array) -> Gaps:
        """Each query at its own one phase."""
        step = np.searchsorted(self.steps.start, phase, side="right") - 1
        self._exhaust(np.arange(len(phase)), step, phase, np.zeros(len(phase)))
        return self._result()

    def _result(self) -> Gaps:
        return self.gaps._replace(bound=np.minimum(self.gaps.bound, self.gaps.seen))

    def _exhaust(self, query: Array, step: Array, start: Array, width: Array) -> None:
        roots = self.scene.roots
        coarse = [
            _Cells(query, roots[self.queries.a[query]], roots[self.queries.b[query]], step, start, width)
        ]
        fresh: list[_Cells] = []
        fine: list[_Cells] = []
        while True:
            coarse, fresh, fine = ([part for part in heap if len(part.a)] for heap in (coarse, fresh, fine))
            if not (coarse or fresh or fine):
                return
            if fine and (_size(fine) > 8 * _BATCH or not (coarse or fresh)):
                fine.append(self._refine(_pop(fine), _PIECES))
            elif fresh and (_size(fresh) > _BATCH or not coarse):
                fine.append(self._first_look(_pop(fresh)))
            else:
                edges, nodes = self._descend(_pop(coarse))
                fresh.append(edges)
                coarse.append(nodes)

    def _record(self, query: Array, distance: Array, phase: Array) -> None:
        """Notes distances that do occur, and lowers what is left to prove."""
        group, seen = self.queries.group[query], self.gaps.seen
        better = np.flatnonzero(distance < seen[group] - 1e-9)
        better = better[np.lexsort((phase[better], distance[better].round(9)))]
        groups, first = np.unique(group[better], return_index=True)
        seen[groups], self.gaps.phase[groups] = distance[better[first]], phase[better[first]]

        least, required = seen[groups], self.required[groups]
        goal = least * (1 - _RELATIVE_SLACK) - _SLACK
        decisive = np.minimum(required + _FINEST_SLACK, least - _FINEST_SLACK)
        goal = np.minimum(np.where(least >= required, np.maximum(goal, decisive), goal), self.reach)
        self.goal[groups] = np.where(self.first_hit & (least < self.reach), -np.inf, goal)

    def _undecided(self, query: Array, in_plane: Array, final: Array | bool = False) -> Array:
        """Which of these lower bounds are too weak. The others go into the answer."""
        group = self.queries.group[query]
        bound = np.hypot(self.queries.height[query], np.maximum(in_plane - self.error[query], 0.0))
        is_open = (bound < self.goal[group]) & ~np.asarray(final)
        np.minimum.at(self.gaps.bound, group[~is_open], bound[~is_open])
        return is_open

    def _poses(self, cells: _Cells, pieces: int) -> tuple[Array, Array, Array, Array, Array]:
        """The phases that cut each cell into pieces, with the origin and turn of both its links there."""
        # Intervals are halvings of the steps, so no two have the same middle.
        _, first, row = np.unique(cells.start + cells.width / 2, return_index=True, return_inverse=True)
        phase = cells.start[first, None] + cells.width[first, None] * np.linspace(0, 1, pieces + 1)
        if not np.array_equal(phase, self._posed[0]):  # Most batches of a large design have whole steps.
            self._posed = (
                phase,
                [one.reshape(-1, *phase.shape) for one in self.scene.travel.poses(phase.ravel())],
            )
        origin, turn = self._posed[1]
        a, b = self.scene.link[cells.a], self.scene.link[cells.b]
        return phase[row], origin[a, row], turn[a, row], origin[b, row], turn[b, row]

    def _descend(self, cells: _Cells) -> tuple[_Cells, _Cells]:
        """Compares discs. Gives the pairs of edges that are left, and the split pairs of other nodes."""
        scene = self.scene
        _, origin_a, turn_a, origin_b, turn_b = self._poses(cells, 1)
        center_a, center_b = scene.center[cells.a], scene.center[cells.b]
        start, end = (origin_a + turn_a * center_a[:, None] - origin_b - turn_b * center_b[:, None]).T
        bend = 0.0
        for node, center in ((cells.a, center_a), (cells.b, center_b)):
            of_origin, of_turn = self.steps.bend[:, scene.link[node], cells.step]
            bend += of_origin + of_turn * abs(center)
        sagitta = bend * cells.width**2 / 8
        apart = to_segment(0j, start, end) - sagitta - scene.radius[cells.a] - scene.radius[cells.b]
        is_open = self._undecided(cells.query, apart)

        size_a, size_b = (np.where(scene.children[node] > 0, scene.radius[node], 0) for node in cells[1:3])
        size = np.maximum(size_a, size_b)
        inner = is_open & (size > 0)
        hurried = inner & (abs(end - start) + sagitta > 4 * size) & (cells.width > _SHORTEST)
        parts = [_split_in_time(cells.take(hurried), np.ones((hurried.sum(), _PIECES), bool))]
        for side, chosen in (("a", size_a >= size_b), ("b", size_a < size_b)):
            parents = cells.take(inner & ~hurried & chosen)
            node = getattr(parents, side)
            row, child = expand(scene.first_child[node], scene.children[node])
            parts.append(parents.take(row)._replace(**{side: child}))
        return cells.take(is_open & ~inner), _joined(parts)

    def _first_look(self, cells: _Cells) -> _Cells:
        """Makes the smaller edge the moving one, measures once, and tries the joints' floors."""
        cells = cells.take(self._undecided(cells.query, np.zeros(len(cells.a))))
        swap = self.spread[cells.a] > self.spread[cells.b]
        cells = cells._replace(a=np.where(swap, cells.b, cells.a), b=np.where(swap, cells.a, cells.b))
        cells = self._refine(cells, 1)
        return cells.take(self._undecided(cells.query, self.floors.of_edges(cells.a, cells.b)))

    def _refine(self, cells: _Cells, pieces: int) -> _Cells:
        """Measures pairs of edges exactly, in the coordinates of the second. Gives the pieces left open."""
        if not len(cells.a):
            return cells
        phase, origin_a, turn_a, origin_b, turn_b = self._poses(cells, pieces)
        origin, turn = (origin_a - origin_b) * turn_b.conjugate(), turn_a * turn_b.conjugate()
        distance = distances(self.scene.edges, cells.a, cells.b, origin, turn)
        rows, nearest = np.arange(len(distance)), distance.argmin(axis=1)
        in_plane = np.maximum(distance[rows, nearest] - self.error[cells.query], 0.0)
        seen = np.hypot(self.queries.height[cells.query], in_plane)
        self._record(cells.query, seen, phase[rows, nearest])

        center = origin + turn * self.scene.center[cells.a, None]
        chord = abs(np.diff(center)) + abs(np.diff(turn)) * self.spread[cells.a, None]
        sagitta = self._relative_bend(cells, abs(center[:, 0])) * (cells.width / pieces) ** 2 / 8
        bound = _along_chord(distance[:, :-1], distance[:, 1:], chord) - sagitta[:, None]
        final = np.repeat(cells.width < _SHORTEST, pieces)
        is_open = self._undecided(np.repeat(cells.query, pieces), bound.ravel(), final)
        return _split_in_time(cells, is_open.reshape(-1, pieces))

    def _relative_bend(self, cells: _Cells, distance: Array) -> Array:
        """A bound on the acceleration of the moving edge's points, as the other edge's link sees it."""
        a, b = self.scene.link[cells.a], self.scene.link[cells.b]
        arm = abs(self.scene.center[cells.a]) + self.spread[cells.a]
        speed_a, speed_b = self.steps.speed[:, a, cells.step], self.steps.speed[:, b, cells.step]
        bend_a, bend_b = self.steps.bend[:, a, cells.step], self.steps.bend[:, b, cells.step]
        speed = speed_a[0] + speed_a[1] * arm + speed_b[0]
        farthest = distance + self.spread[cells.a] + speed * cells.width
        bend = bend_a[0] + bend_a[1] * arm + bend_b[0] + 2 * speed_b[1] * speed + bend_b[1] * farthest
        return np.where(a == b, 0.0, bend)


def _along_chord(first: Array, last: Array, chord: Array) -> Array:
    """The least distance to a set from a point that moves straight, given that at both ends.

    To any one point of the set, the squared distance is (1-λ)·first² + λ·last² - λ(1-λ)·chord², or more.
    """
    first, last, chord = first**2, last**2, chord**2 + 1e-30
    share = np.clip((first - last + chord) / (2 * chord), 0, 1)
    return np.sqrt(np.maximum(first + share * (last - first - (1 - share) * chord), 0))


def _split_in_time(cells: _Cells, keep: Array) -> _Cells:
    row, piece = np.nonzero(keep)
    cells = cells.take(row)
    width = cells.width / keep.shape[1]
    return cells._replace(start=cells.start + piece * width, width=width)


def _joined(heap: list[_Cells]) -> _Cells:
    return _Cells(*map(np.concatenate, zip(*heap, strict=True)))


def _size(heap: list[_Cells]) -> int:
    return sum(len(cells.a) for cells in heap)


def _pop(heap: list[_Cells]) -> _Cells:
    """Takes one batch off the top."""
    taken: list[_Cells] = []
    while heap and (room := _BATCH - _size(taken)):
        cells = heap.pop()
        taken.append(_Cells(*(column[:room] for column in cells)))
        if len(cells.a) > room:  # The rest stays as a view: a copy for each batch would take its square.
            heap.append(_Cells(*(column[room:] for column in cells)))
    return _joined(taken)
