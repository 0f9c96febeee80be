"""The least gap over the cycle between every two parts that move against each other."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from cadmech.arrays import Array
from cadmech.model.findings import Finding, PairGap
from cadmech.model.parts import Construction
from cadmech.motion.travel import Travel
from cadmech.proximity.scene import Figure, Scene
from cadmech.proximity.search import Queries, ever_within, least_gaps

REPORTED_WITHIN = 5.0  # mm
_TOUCHING = 1e-9  # mm


def pair_gaps(travel: Travel, construction: Construction, clearance: float) -> tuple[PairGap, ...]:
    """The pairs that come within 5 mm, or within `clearance` if that is more; the tightest first."""
    parts, reach = construction.parts, max(REPORTED_WITHIN, clearance)
    prisms = [(index, part, prism) for index, part in enumerate(parts) for prism in part.prisms]
    figures = [Figure(prism.region, part.link, part.position) for _, part, prism in prisms]
    scene = Scene(travel, figures)
    owner = np.array([index for index, _, _ in prisms])
    bottom, top = np.array(
        [(part.height + prism.bottom, part.height + prism.top) for _, part, prism in prisms]
    ).T

    a, b = np.triu_indices(len(prisms), 1)
    apart = np.maximum(bottom[a], bottom[b]) - np.minimum(top[a], top[b])
    near = (apart < reach) & (scene.figure_link[a] != scene.figure_link[b])
    a, b, apart = a[near], b[near], apart[near]
    codes, group = np.unique(owner[a] * len(parts) + owner[b], return_inverse=True)
    names = [(parts[code // len(parts)].name, parts[code % len(parts)].name) for code in codes]
    is_fit = np.array([frozenset(pair) in construction.fits for pair in names], bool)
    gaps = least_gaps(
        scene, Queries(a, b, np.maximum(apart, 0), group), np.where(is_fit, 0, clearance), reach
    )

    found = []
    for index in np.flatnonzero(gaps.bound < reach):
        gap, phase = math.floor(gaps.bound[index] * 1e4 + 1e-5) / 1e4, gaps.phase[index]
        if gaps.seen[index] < _TOUCHING:
            level = (group == index) & (apart < 0)
            gap, phase = _overlap(scene, figures, a[level], b[level], -apart[level], phase)
        at = round(float(travel.at(np.array(phase))), 4)
        found.append(PairGap(names[index], "fit" if is_fit[index] else "free", gap, at))
    return tuple(sorted(found, key=lambda pair: (pair.gap, pair.parts)))


def _overlap(
    scene: Scene, figures: Sequence[Figure], a: Array, b: Array, shared_height: Array, witness: float
) -> tuple[float, float]:
    """Minus the depth of the deepest overlap among these prisms of two parts, and its phase."""
    from cadmech.clearance.depth import deepest_overlap  # Spares a sound design the loading of Shapely.

    worst = (0.0, witness)
    for row in np.flatnonzero(ever_within(scene, Queries(a, b, np.zeros(len(a)), np.arange(len(a))), 1e-6)):
        depth, phase = deepest_overlap(scene.travel, figures[a[row]], figures[b[row]], witness)
        depth = round(float(min(depth, shared_height[row])), 4)
        if -depth < worst[0]:
            worst = (-depth, phase)
    return worst


def gap_findings(pairs: Sequence[PairGap], clearance: float, drive_unit: str) -> Iterator[Finding]:
    for pair in pairs:
        parts, where = " and ".join(pair.parts), f"at {pair.at:.2f}{drive_unit}"
        if pair.gap <= 0:
            how = f"overlap by {-pair.gap:.3g} mm" if pair.gap else "touch"
            yield Finding("error", "overlap", f"{parts} {how} {where}", pair.at)
        elif pair.kind == "free" and pair.gap < clearance:
            message = f"{parts} come within {pair.gap:.3g} mm {where}; check.clearance is {clearance:g} mm"
            yield Finding("error", "clearance", message, pair.at)
