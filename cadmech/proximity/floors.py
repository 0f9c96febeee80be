"""Distances that a joint keeps, whatever the position.

A pin leaves each point's distance from its axis unchanged, and a slide each point's distance from its
line. That settles a pin in its hole, or a shoe in its guide, without stepping through the cycle.
So does a constant distance between two links' origins, as between two shafts.
"""

from itertools import permutations

import numpy as np

from cadmech.arrays import Array, cross, expand
from cadmech.proximity.edges import Edges
from cadmech.proximity.scene import Scene

_CONSTANT = 1e-8  # mm


class Floors:
    """For each ordered pair of links, the joint between them in the first one's coordinates.

    How far the motion lets a joint come apart is measured and taken off, so a wrong one hides nothing.
    """

    def __init__(self, scene: Scene) -> None:
        self._scene, travel = scene, scene.travel
        skeleton, index = travel.skeleton, travel.link_index
        shape = (len(index), len(index))
        self._place, self._normal = np.zeros(shape, complex), np.zeros(shape, complex)
        self._drift, self._twist = np.full(shape, np.inf), np.zeros(shape)
        self._apart = np.zeros(shape)
        for row, origin in enumerate(travel.sampled.origin):
            apart = abs(travel.sampled.origin - origin)
            is_constant = np.ptp(apart, axis=1) < _CONSTANT
            self._apart[row], self._drift[row, is_constant] = apart[:, 0], 2 * _CONSTANT
        for pin in skeleton.pins:
            paths = {link: travel.path(link, skeleton.links[link][pin.name]) for link in pin.links}
            for a, b in permutations(pin.links, 2):
                self._place[index[a], index[b]], self._apart[index[a], index[b]] = (
                    skeleton.links[a][pin.name],
                    0,
                )
                self._drift[index[a], index[b]] = 2 * abs(paths[a] - paths[b]).max()
        turns = travel.sampled.turn
        for slide in skeleton.slides:
            block, guide = index[slide.link], index[slide.on]
            both = ([block, guide], [guide, block])
            point = skeleton.links[slide.link][slide.point]
            offset = travel.path(slide.link, point) - travel.path(slide.on, slide.origin)
            self._place[both], self._apart[both] = (point, slide.origin), 0
            self._normal[both] = 1j * slide.direction / slide.turn, 1j * slide.direction
            self._drift[both] = 2 * abs(cross(turns[guide] * slide.direction, offset)).max()
            self._twist[both] = 2 * abs(turns[block] - turns[guide] * slide.turn).max()

    def of_edges(self, a: Array, b: Array) -> Array:
        """A distance that each pair of edges never comes within; zero or less where none is known."""
        edges, link_a, link_b = self._scene.edges, self._scene.link[a], self._scene.link[b]
        one = _range(edges.take(a), self._place[link_a, link_b], self._normal[link_a, link_b])
        other = _range(edges.take(b), self._place[link_b, link_a], self._normal[link_b, link_a])
        return self._floor(one, other, link_a, link_b)

    def of_figures(self, a: Array, b: Array) -> Array:
        """The same for the whole outlines of two figures."""
        scene = self._scene
        link_a, link_b = scene.figure_link[a], scene.figure_link[b]
        both = (np.concatenate([link_a, link_b]), np.concatenate([link_b, link_a]))
        keys = np.column_stack([np.concatenate([a, b]), self._place[both], self._normal[both]]).view(float)
        keys, back = np.unique(keys, axis=0, return_inverse=True)
        figures, place, normal = keys.view(complex).T
        count = scene.edge_count[figures.real.astype(int)]
        row, edge = expand(scene.first_edge[figures.real.astype(int)], count)
        low, high, size = _range(scene.edges.take(edge), place[row], normal[row])
        starts = np.cumsum(count) - count
        whole = np.array(
            [np.minimum.reduceat(low, starts), *np.maximum.reduceat([high, size], starts, axis=1)]
        )
        one, other = np.split(whole[:, back.ravel()], 2, axis=1)
        return self._floor(one, other, link_a, link_b)

    def _floor(self, one: Array, other: Array, link_a: Array, link_b: Array) -> Array:
        (low_a, high_a, size_a), (low_b, high_b, size_b) = one, other
        apart = self._apart[link_a, link_b]
        loose = self._drift[link_a, link_b] + self._twist[link_a, link_b] * np.maximum(size_a, size_b)
        beside = np.where(apart > 0, apart - high_a - high_b, -np.inf)
        return np.maximum(np.maximum(low_a - high_b, low_b - high_a) - apart, beside) - loose


def _range(edges: Edges, place: Array, normal: Array) -> Array:
    """Each edge's least and greatest distance from the joint's point or line, and greatest from the point."""
    slides, level = normal != 0, (normal.conjugate() * place).real
    farthest = edges.farthest_from(place)
    low = np.where(slides, -edges.farthest_along(-normal) - level, edges.nearest_to(place))
    return np.array([low, np.where(slides, edges.farthest_along(normal) - level, farthest), farthest])
