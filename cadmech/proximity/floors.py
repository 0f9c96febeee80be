"""Distances that a joint keeps, whatever the position.

A pin leaves each point's distance from its axis unchanged, and a slide each point's distance from its
line. That settles a pin in its hole, or a shoe in its guide, without stepping through the cycle.
"""

from itertools import permutations

import numpy as np

from cadmech.arrays import Array, cross
from cadmech.motion.travel import Travel
from cadmech.proximity.edges import Edges


class Floors:
    """For each ordered pair of links, the joint between them in the first one's coordinates.

    How far the motion lets a joint come apart is measured and taken off, so a wrong one hides nothing.
    """

    def __init__(self, travel: Travel) -> None:
        skeleton, index = travel.skeleton, travel.link_index
        shape = (len(index), len(index))
        self._place, self._normal = np.zeros(shape, complex), np.zeros(shape, complex)
        self._drift, self._twist = np.full(shape, np.inf), np.zeros(shape)
        for pin in skeleton.pins:
            paths = {link: travel.path(link, skeleton.links[link][pin.name]) for link in pin.links}
            for a, b in permutations(pin.links, 2):
                self._place[index[a], index[b]] = skeleton.links[a][pin.name]
                self._drift[index[a], index[b]] = 2 * abs(paths[a] - paths[b]).max()
        turns = travel.sampled.turn
        for slide in skeleton.slides:
            block, guide = index[slide.link], index[slide.on]
            both = ([block, guide], [guide, block])
            point = skeleton.links[slide.link][slide.point]
            offset = travel.path(slide.link, point) - travel.path(slide.on, slide.origin)
            self._place[both] = point, slide.origin
            self._normal[both] = 1j * slide.direction / slide.turn, 1j * slide.direction
            self._drift[both] = 2 * abs(cross(turns[guide] * slide.direction, offset)).max()
            self._twist[both] = 2 * abs(turns[block] - turns[guide] * slide.turn).max()

    def between(self, a: Edges, link_a: Array, b: Edges, link_b: Array) -> Array:
        """A distance that each pair of edges never comes within; zero or less where none is known."""
        low_a, high_a, size_a = self._range(a, link_a, link_b)
        low_b, high_b, size_b = self._range(b, link_b, link_a)
        loose = self._drift[link_a, link_b] + self._twist[link_a, link_b] * np.maximum(size_a, size_b)
        return np.maximum(low_a - high_b, low_b - high_a) - loose

    def _range(self, edges: Edges, own: Array, other: Array) -> tuple[Array, Array, Array]:
        place, normal = self._place[own, other], self._normal[own, other]
        slides, level = normal != 0, (normal.conjugate() * place).real
        farthest = edges.farthest_from(place)
        low = np.where(slides, -edges.farthest_along(-normal) - level, edges.nearest_to(place))
        return low, np.where(slides, edges.farthest_along(normal) - level, farthest), farthest
