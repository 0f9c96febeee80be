"""Regions on links, as one table of edges with a tree of discs over each region."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, expand
from cadmech.geometry.outline import Region, lines_and_arcs
from cadmech.geometry.spline import ARC_ERROR, Spline
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.travel import SAMPLES_A_STEP
from cadmech.proximity.edges import Edges

_FAN_OUT = 4


class Figure(NamedTuple):
    """A region whose own origin lies at `position` in the coordinates of `link`."""

    region: Region
    link: str
    position: complex = 0j


class Scene:
    """The nodes of the trees are rows of `center`, `radius`, `link`, `first_child` and `children`.

    The first nodes are the edges themselves. `roots` holds the top node of each figure, and
    `error` how far its edges may be from its true outline.
    """

    def __init__(self, travel: PlanarTravel, figures: Sequence[Figure]) -> None:
        self.travel = travel
        regions = {id(figure.region): figure.region for figure in figures}
        tables = {key: [Edges.of(lines_and_arcs(loop)) for loop in one.loops] for key, one in regions.items()}
        loops = [tables[id(figure.region)] for figure in figures]
        self.loop_sizes = [[len(loop.start) for loop in own] for own in loops]
        self.edge_count = np.array([sum(sizes) for sizes in self.loop_sizes])
        self.first_edge = np.cumsum(self.edge_count) - self.edge_count
        self.error = np.array([ARC_ERROR * _has_spline(figure.region) for figure in figures])
        owner = np.repeat(np.arange(len(figures)), self.edge_count)
        edges = Edges(*map(np.concatenate, zip(*(loop for own in loops for loop in own), strict=True)))
        self.edges = edges.placed(np.array([figure.position for figure in figures])[owner], 1.0)
        self.figure_link = np.array([travel.link_index[figure.link] for figure in figures])
        self._grow_trees(owner)

    def _grow_trees(self, owner: Array) -> None:
        """Neighbors along an outline are near each other, so each level groups runs of the one below."""
        center, radius = self.edges.discs()
        none = np.zeros(len(owner), int)
        levels = [(center, radius, owner, none, none)]
        count, offset = self.edge_count, 0
        self.roots = self.first_edge.copy()
        while (count > 1).any():
            place = np.arange(len(owner)) - (np.cumsum(count) - count)[owner]
            starts = np.flatnonzero(place % _FAN_OUT == 0)
            children = np.diff(starts, append=len(owner))
            middle = np.zeros(len(starts), complex)
            for axis, values in ((1, center.real), (1j, center.imag)):
                low, high = (
                    np.minimum.reduceat(values - radius, starts),
                    np.maximum.reduceat(values + radius, starts),
                )
                middle += axis * (low + high) / 2
            radius = np.maximum.reduceat(abs(center - np.repeat(middle, children)) + radius, starts)
            first_child, offset = offset + starts, offset + len(owner)
            center, owner = middle, owner[starts]
            levels.append((center, radius, owner, first_child, children))
            was_split, count = count > 1, -(-count // _FAN_OUT)
            self.roots[was_split] = (offset + np.cumsum(count) - count)[was_split]
        self.center, self.radius, owner, self.first_child, self.children = map(
            np.concatenate, zip(*levels, strict=True)
        )
        self.link = self.figure_link[owner]

    def always_apart(self, a: Array, b: Array) -> Array:
        """A distance that each pair of figures never comes within, from the boxes that their discs sweep."""
        travel, link, center = self.travel, self.figure_link, self.center[self.roots, None]
        path = travel.sampled.origin[link] + travel.sampled.turn[link] * center
        steps, (of_origin, of_turn) = travel.steps, travel.steps.bend[:, link]
        sagitta = (of_origin + of_turn * abs(center)) * ((steps.stop - steps.start) / SAMPLES_A_STEP) ** 2 / 8
        room = self.radius[self.roots] + sagitta.max(axis=1)
        gaps = []
        for along in (path.real, path.imag):
            low, high = along.min(axis=1) - room, along.max(axis=1) + room
            gaps.append(np.maximum(np.maximum(low[a] - high[b], low[b] - high[a]), 0.0))
        return np.hypot(gaps[0], gaps[1])

    def lies_inside(self, inner: Array, outer: Array, phase: Array | None = None) -> Array:
        """Whether a point of each `inner` figure is within its `outer` one, at its phase or at the start."""
        origin, turn = self.travel.sampled if phase is None else self.travel.poses(phase)
        column = 0 if phase is None else np.arange(len(phase))
        a, b = (self.figure_link[inner], column), (self.figure_link[outer], column)
        point = (origin[a] + turn[a] * self.edges.start[self.first_edge[inner]] - origin[b]) / turn[b]
        near = np.flatnonzero(abs(point - self.center[self.roots[outer]]) <= self.radius[self.roots[outer]])
        row, edge = expand(self.first_edge[outer[near]], self.edge_count[outer[near]])
        angles = np.bincount(near[row], self.edges.take(edge).winding(point[near[row]]), len(inner))
        return np.round(angles / math.tau) % 2 == 1


def _has_spline(region: Region) -> bool:
    return any(isinstance(edge, Spline) for loop in region.loops for edge in loop)
