"""The gaps that need meshes: of any part that is not prisms, and of all parts that move in space."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from cadmech.arrays import Array
from cadmech.cad.store import Solids
from cadmech.clearance.pieces import Pieces
from cadmech.clearance.shared import deepest_overlap, depth_of
from cadmech.clearance.survey import NO_GAP, Survey
from cadmech.clearance.swept import overlap_any
from cadmech.clearance.touch import CONTACT_GAP, SOLID_CONTACT_GAP, widest_mesh_parting
from cadmech.model.findings import Finding, PairGap
from cadmech.model.parts import Construction, Part
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.travel import Travel
from cadmech.proximity.search import Gaps
from cadmech.proximity.spatial.scene import MeshScene
from cadmech.proximity.spatial.search import CHORD_ERROR, gaps_at, least_gaps

_FINER, _FINEST = 5, 1e-4  # A verdict that hangs on the chord error is tried again with finer meshes.
_MOST_TO_REFINE = 200_000  # Triangles.
_LEAST_GAP = 1e-4  # mm: what a report can show.


class SolidSurvey(Survey):
    """Of the pairs that are not both `flat`."""

    def __init__(
        self,
        travel: Travel,
        construction: Construction,
        clearance: float,
        reach: float,
        solids: Solids,
        flat: Sequence[Part],
    ) -> None:
        super().__init__(travel, construction, clearance, reach)
        self._flat = {part.name for part in flat}
        self.pieces = Pieces(travel, construction.parts, self._flat, solids, reach)
        self._required = np.array([*map(self.required, self.pieces.names)])
        self._partings: dict[frozenset[str], tuple[float, float] | None] = {}
        self._roughest: dict[str, float] = {}

    def gaps(self) -> Iterator[PairGap]:
        return iter(self._gaps)

    @cached_property
    def _gaps(self) -> list[PairGap]:
        names, found = self.pieces.names, []
        on_contacts = (CONTACT_GAP if isinstance(self.travel, PlanarTravel) else SOLID_CONTACT_GAP) / 3.2
        errors = np.array([on_contacts if self.kind(pair) == "contact" else CHORD_ERROR for pair in names])
        while error := float(errors.max(initial=0)):
            groups = np.flatnonzero(errors == error)
            gaps, triangles = self._measure(np.flatnonzero(errors[self.pieces.group] == error), error)
            errors[groups] = 0
            for group in groups[gaps.bound[groups] < self.reach]:
                gap, seen, phase = (float(column[group]) for column in gaps)
                if seen < NO_GAP:
                    gap, phase = self._overlap(group, phase)
                    seen = gap
                need = max(self._required[group], _LEAST_GAP)
                is_in_doubt = gap < need < seen + 4 * error
                if is_in_doubt and error >= _FINER * _FINEST and triangles[group] < _MOST_TO_REFINE:
                    errors[group] = error / _FINER
                else:
                    found.append(self.pair_gap(names[group], gap, phase))
        return found

    def _measure(self, rows: Array, error: float) -> tuple[Gaps, Array]:
        """The gaps of these pairs of pieces, by group; and how many triangles each group has."""
        pieces, count = self.pieces, len(self._required)
        a, b, group = pieces.a[rows], pieces.b[rows], pieces.group[rows]
        meshes, is_buried = pieces.meshed(rows, error)
        for piece, mesh in meshes.items():
            self._roughest.setdefault(pieces.parts[piece].name, float(mesh.error.max(initial=0)))
        sizes = np.array([[len(meshes[piece].face) for piece in side] for side in (a, b)])
        buried = group[is_buried]
        is_open = sizes.all(axis=0) & ~np.isin(group, buried)

        gaps = Gaps(*(np.full(count, start) for start in (np.inf, np.inf, 0.0)))
        if is_open.any():
            scene = MeshScene(self.travel, meshes, pieces.links, a[is_open], b[is_open])
            gaps = least_gaps(scene, group[is_open], self._required, self.reach)
            for pair, names in enumerate(pieces.names[index] for index in group[is_open]):
                if self.kind(names) == "contact" and frozenset(names) not in self._partings:
                    self._partings[frozenset(names)] = widest_mesh_parting(scene, pair, self.reach)
        gaps.bound[buried] = gaps.seen[buried] = 0.0
        self._partings |= {frozenset(pieces.names[index]): None for index in buried}
        return gaps, np.bincount(group, sizes.sum(axis=0), count)

    def sampled(self, phases: Array, may_overlap: bool) -> Array:
        """The least gap between any two of the parts at each phase; infinite beyond reach."""
        pieces, gaps = self.pieces, np.full(len(phases), np.inf)
        meshes, _ = pieces.meshed(np.arange(len(pieces.a)), CHORD_ERROR)
        for a, b in zip(pieces.a.tolist(), pieces.b.tolist(), strict=True):
            if len(meshes[a].face) and len(meshes[b].face):
                scene = MeshScene(self.travel, meshes, pieces.links, np.array([a]), np.array([b]))
                gaps = np.minimum(gaps, gaps_at(scene, np.zeros(len(phases), int), phases, self.reach).seen)
            if may_overlap:
                gaps[pieces.is_inside(a, b, phases) | pieces.is_inside(b, a, phases)] = 0.0
        return gaps

    def _overlap(self, group: int, witness: float) -> tuple[float, float]:
        """Minus the depth, and its phase."""
        pieces, found = self.pieces, []
        for a, b in np.column_stack([pieces.a, pieces.b])[pieces.group == group].tolist():
            meshes, links = (pieces.closed(a)[0], pieces.closed(b)[0]), (pieces.links[a], pieces.links[b])
            found.append(deepest_overlap(self.travel, meshes, links, witness))
        depth, phase = max(found)
        return -round(depth, 4), phase

    def findings(self) -> Iterator[Finding]:
        self.gaps()
        for pair in sorted(self.construction.contacts, key=sorted):
            if not pair <= self._flat and (parting := self._partings.get(pair, (np.inf, 0.0))):
                first, second = sorted(pair)
                yield self.parted((first, second), *parting)
        yield from self._fixed_overlaps()
        for name, error in self._roughest.items():
            if error > 1.5 * CHORD_ERROR:
                message = (
                    f"{name} could only be meshed within {error:.2g} mm, so its gaps may be given up to "
                    f"{2 * error:.2g} mm too small"
                )
                yield Finding("warning", "rough-mesh", message)

    def _fixed_overlaps(self) -> Iterator[Finding]:
        """Between a user's solids and the other parts of their link, which they may touch."""
        pieces, count = self.pieces, self.pieces.count
        for b, own in enumerate(pieces.parts[:count]):
            if own.source is None:
                continue
            shrunk = pieces.boxes[[b]] + np.array([[CHORD_ERROR], [-CHORD_ERROR]])
            is_near = overlap_any(pieces.boxes[:count], shrunk) & (pieces.links[:count] == pieces.links[b])
            for a in np.flatnonzero(is_near).tolist():
                other = pieces.parts[a]
                if other.source == own.source or (other.source and a > b):
                    continue
                (one, one_error), (two, two_error) = pieces.closed(a), pieces.closed(b)
                if (depth := depth_of(one ^ two)) > one_error + two_error + CHORD_ERROR:
                    message = f"{other.name} and {own.name}, both on {own.link}, overlap by {depth:.3g} mm"
                    yield Finding("error", "overlap", message)
