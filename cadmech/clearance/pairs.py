"""The least gap over the cycle between every two parts that move against each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from cadmech.arrays import Array
from cadmech.clearance.touch import widest_parting
from cadmech.model.findings import Finding, PairGap
from cadmech.model.parts import Construction, Part
from cadmech.motion.travel import Travel
from cadmech.proximity.scene import Figure, Scene
from cadmech.proximity.search import Queries, ever_within, least_gaps

REPORTED_WITHIN = 5.0  # mm
_NO_GAP = 1e-9  # mm


def check_clearance(
    travel: Travel, construction: Construction, clearance: float
) -> tuple[tuple[PairGap, ...], list[Finding]]:
    """The pairs that come within 5 mm, or `clearance` if that is more, tightest first; and their faults."""
    survey = _Survey(travel, construction, max(REPORTED_WITHIN, clearance))
    pairs = tuple(sorted(survey.gaps(clearance), key=lambda pair: (pair.gap, pair.parts)))
    return pairs, [*_too_close(pairs, clearance, travel.skeleton.drive_unit), *survey.partings()]


def _rigid_pieces(parts: Sequence[Part]) -> Iterator[tuple[int, Part]]:
    """Each part with its index. A spring is two pieces, one on the link at each end."""
    for index, part in enumerate(parts):
        yield index, part
        if part.coil:
            length = max(edge.end.real for prism in part.prisms for edge in prism.region.outer)
            yield index, replace(part, link=part.coil.far_link, position=complex(-part.coil.inset - length))


class _Survey:
    """`queries` holds the pairs of prisms that could come within `reach`, a group for each pair of parts."""

    def __init__(self, travel: Travel, construction: Construction, reach: float) -> None:
        self.travel, self.construction, self.reach = travel, construction, reach
        parts = construction.parts
        prisms = [(index, part, prism) for index, part in _rigid_pieces(parts) for prism in part.prisms]
        self.figures = [Figure(prism.region, part.link, part.position) for _, part, prism in prisms]
        self.scene = Scene(travel, self.figures)
        owner, link = np.array([index for index, _, _ in prisms]), self.scene.figure_link
        bottom, top = np.array([np.add((p.bottom, p.top), part.height) for _, part, p in prisms]).T

        a, b = np.triu_indices(len(prisms), 1)
        apart = np.maximum(bottom[a], bottom[b]) - np.minimum(top[a], top[b])
        near = (apart < reach) & (link[a] != link[b]) & (owner[a] != owner[b])
        a, b, self.shared_height = a[near], b[near], -apart[near]
        codes, group = np.unique(owner[a] * len(parts) + owner[b], return_inverse=True)
        self.names = [(parts[code // len(parts)].name, parts[code % len(parts)].name) for code in codes]
        self.queries = Queries(a, b, np.maximum(apart[near], 0), group)

    def gaps(self, clearance: float) -> Iterator[PairGap]:
        kinds = [self._kind(frozenset(pair)) for pair in self.names]
        required = np.array([clearance if kind == "free" else 0.0 for kind in kinds])
        gaps = least_gaps(self.scene, self.queries, required, self.reach)
        for index in np.flatnonzero(gaps.bound < self.reach).tolist():
            gap, phase = math.floor(gaps.bound[index] * 1e4 + 1e-5) / 1e4, gaps.phase[index]
            if gaps.seen[index] < _NO_GAP:
                gap, phase = self._overlap(self._side_by_side(index), phase)
            yield PairGap(self.names[index], kinds[index], gap, self._at(phase))

    def partings(self) -> Iterator[Finding]:
        groups = {frozenset(pair): index for index, pair in enumerate(self.names)}
        for pair in sorted(self.construction.contacts, key=sorted):
            rows = self._side_by_side(groups.get(pair, -1))
            parts = " and ".join(self.names[groups[pair]] if pair in groups else sorted(pair))
            if not len(rows):
                yield Finding("error", "lost-contact", f"{parts} should touch, but are not at one height")
            elif parting := widest_parting(self.scene, self.queries.a[rows], self.queries.b[rows]):
                at = self._at(parting[1])
                where = f"at {at:.2f}{self.travel.skeleton.drive_unit}"
                message = f"{parts} should touch, but are {parting[0]:.3g} mm apart {where}"
                yield Finding("error", "lost-contact", message, at)

    def _kind(self, pair: frozenset[str]) -> Literal["free", "fit", "contact"]:
        if pair in self.construction.contacts:
            return "contact"
        return "fit" if pair in self.construction.fits else "free"

    def _at(self, phase: float) -> float:
        return round(float(self.travel.at(np.array(phase))), 4)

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


def _too_close(pairs: Sequence[PairGap], clearance: float, drive_unit: str) -> Iterator[Finding]:
    for pair in pairs:
        parts, where = " and ".join(pair.parts), f"at {pair.at:.2f}{drive_unit}"
        if pair.gap <= 0:
            how = f"overlap by {-pair.gap:.3g} mm" if pair.gap else "leave no gap"
            yield Finding("error", "overlap", f"{parts} {how} {where}", pair.at)
        elif pair.kind == "free" and pair.gap < clearance:
            message = f"{parts} come within {pair.gap:.3g} mm {where}; check.clearance is {clearance:g} mm"
            yield Finding("error", "clearance", message, pair.at)
