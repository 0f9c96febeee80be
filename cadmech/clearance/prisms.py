"""The gaps between prisms that move in a plane, from their exact outlines."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from cadmech.arrays import Array
from cadmech.clearance.survey import NO_GAP, Survey
from cadmech.clearance.touch import widest_parting
from cadmech.model.findings import Finding, PairGap
from cadmech.model.parts import Construction, Part
from cadmech.motion.planar import PlanarTravel
from cadmech.proximity.repeats import searches
from cadmech.proximity.scene import Figure, Scene
from cadmech.proximity.search import Gaps, Queries, ever_within, gaps_at, least_gaps


class PrismSurvey(Survey):
    """`queries` holds the pairs of prisms that could come within `reach`, a group for each two `parts`."""

    travel: PlanarTravel

    def __init__(
        self,
        travel: PlanarTravel,
        construction: Construction,
        clearance: float,
        reach: float,
        parts: Sequence[Part],
    ) -> None:
        super().__init__(travel, construction, clearance, reach)
        self.parts = parts
        pieces = [(index, piece) for index, part in enumerate(parts) for piece in part.rigid_pieces]
        prisms = [(index, piece, prism) for index, piece in pieces for prism in piece.prisms]
        self.figures = [
            Figure(prism.region, part.link, complex(*part.placement.position[:2]))
            for _, part, prism in prisms
        ]
        self.scene = Scene(travel, self.figures)
        owner, link = np.array([index for index, _, _ in prisms]), self.scene.figure_link
        bottom, top = np.array(
            [np.add((p.bottom, p.top), part.placement.position[2]) for _, part, p in prisms]
        ).T

        a, b = np.triu_indices(len(prisms), 1)
        apart = np.maximum(bottom[a], bottom[b]) - np.minimum(top[a], top[b])
        near = (apart < reach) & (link[a] != link[b]) & (owner[a] != owner[b])
        # Parts that should touch are kept however far apart, to be told of as that.
        touches = np.isin([part.name for part in parts], [*set().union(*construction.contacts)])[owner]
        near &= (self.scene.always_apart(a, b) < reach) | (touches[a] & touches[b])
        a, b, self.shared_height = a[near], b[near], -apart[near]
        codes, group = np.unique(owner[a] * len(parts) + owner[b], return_inverse=True)
        self.names = [(parts[code // len(parts)].name, parts[code % len(parts)].name) for code in codes]
        self.queries = Queries(a, b, np.maximum(apart[near], 0), group)

    def gaps(self) -> Iterator[PairGap]:
        gaps = self._least_gaps()
        for index in np.flatnonzero(gaps.bound < self.reach).tolist():
            gap, phase = gaps.bound[index], gaps.phase[index]
            if gaps.seen[index] < NO_GAP:
                gap, phase = self._overlap(self._side_by_side(index), phase)
            yield self.pair_gap(self.names[index], gap, phase)

    def _least_gaps(self) -> Gaps:
        """Pairs that repeat with each turn of the drive are followed for one turn only."""
        required, found = np.array([*map(self.required, self.names)]), []
        for scene, queries in searches(self.scene, self.figures, self.queries):
            gaps = least_gaps(scene, queries, required, self.reach)
            share = scene.travel.cycle.length / self.travel.cycle.length
            found.append(gaps._replace(phase=gaps.phase * share))
        bound, seen, phase = np.stack(found, axis=1)
        return Gaps(bound.min(axis=0), seen.min(axis=0), np.choose(seen.argmin(axis=0), phase))

    def findings(self) -> Iterator[Finding]:
        groups, own = {frozenset(pair): i for i, pair in enumerate(self.names)}, {p.name for p in self.parts}
        for pair in sorted((pair for pair in self.construction.contacts if pair <= own), key=sorted):
            rows = self._side_by_side(groups.get(pair, -1))
            if not len(rows):
                parts = " and ".join(sorted(pair))
                yield Finding("error", "lost-contact", f"{parts} should touch, but are not at one height")
            elif parting := widest_parting(
                self.scene, self.queries.a[rows], self.queries.b[rows], partial(self._engaged, pair)
            ):
                yield self.parted(self.names[groups[pair]], *parting)

    def _engaged(self, pair: frozenset[str], phases: Array) -> Array:
        """When two parts should touch: always, unless the contacts between their links say otherwise."""
        links, at = {part.link for part in self.parts if part.name in pair}, self.travel.at(phases)
        touching = [one.touches(at) for one in self.travel.skeleton.contacts if set(one.links) == links]
        return np.logical_or.reduce(touching or [np.ones(len(at), bool)])

    def sampled(self, phases: Array) -> Array:
        """The least gap between any two of the parts at each phase; infinite beyond reach."""
        count, scene = len(self.queries.a), self.scene
        a, b, height = (np.tile(column, len(phases)) for column in self.queries[:3])
        group = np.repeat(np.arange(len(phases)), count)
        gaps = gaps_at(scene, Queries(a, b, height, group), phases[group], self.reach).seen
        nested = scene.lies_inside(a, b, phases[group]) | scene.lies_inside(b, a, phases[group])
        np.minimum.at(gaps, group[nested], height[nested])
        return gaps

    def _side_by_side(self, group: int) -> Array:
        """The queries of a group whose prisms share some height."""
        return np.flatnonzero((self.queries.group == group) & (self.shared_height > 0))

    def _overlap(self, rows: Array, witness: float) -> tuple[float, float]:
        """Minus the depth of the deepest overlap among these queries, and its phase."""
        from cadmech.clearance.depth import deepest_overlap  # Spares a sound design the loading of Shapely.

        a, b, worst = self.queries.a, self.queries.b, (0.0, witness)
        each = Queries(a[rows], b[rows], np.zeros(len(rows)), np.arange(len(rows)))
        for row in rows[ever_within(self.scene, each, 1e-6)]:
            depth, phase = deepest_overlap(self.travel, self.figures[a[row]], self.figures[b[row]], witness)
            depth = round(float(min(depth, self.shared_height[row])), 4)
            if -depth < worst[0]:
                worst = (-depth, phase)
        return worst
