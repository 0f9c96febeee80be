"""The gap between two parts at each of a row of positions, for plots. The verdict does not rest on these."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cadmech.arrays import Array
from cadmech.clearance.pairs import REPORTED_WITHIN
from cadmech.clearance.prisms import PrismSurvey
from cadmech.model.findings import PairGap
from cadmech.model.parts import Construction
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.travel import Travel

if TYPE_CHECKING:
    from cadmech.cad.store import Solids

_MOST_PAIRS, _STEPS_OF_PRISMS, _STEPS_OF_SOLIDS = 4, 180, 72
_NEARBY = 6  # Samples to each side.
# Meshes are slow to measure. A gap that is the same at these odd phases, within so many mm, is drawn level.
_TRIAL, _STEADY = np.arange(1, 9) * 0.618034 % 1, 0.02


def gap_curves(
    travel: Travel, construction: Construction, pairs: Sequence[PairGap], solids: "Callable[[], Solids]"
) -> tuple[Array, dict[str, Array]]:
    """The positions, and the gaps there of the tightest pairs that overlap or should keep clear.

    A gap is 0 where the parts overlap, and stops at the distance within which pairs are reported.
    """
    chosen = list(_telling(pairs, {part.name: part.link for part in construction.parts}))[:_MOST_PAIRS]
    parts = {part.name: part for part in construction.parts}
    is_flat = isinstance(travel, PlanarTravel) and all(
        parts[name].is_flat for p in chosen for name in p.parts
    )
    even = np.linspace(0, 1, (_STEPS_OF_PRISMS if is_flat else _STEPS_OF_SOLIDS) + 1)
    phases, curves = np.union1d(even, np.clip([travel.phase(pair.at) for pair in chosen], 0, 1)), {}
    for pair in chosen:
        two = replace(construction, parts=tuple(parts[name] for name in pair.parts))
        if isinstance(travel, PlanarTravel) and all(part.is_flat for part in two.parts):
            gaps = PrismSurvey(travel, two, 0.0, REPORTED_WITHIN, two.parts).sampled(phases)
        else:
            from cadmech.clearance.solids import SolidSurvey

            survey = SolidSurvey(travel, two, 0.0, REPORTED_WITHIN, solids(), ())
            trial = survey.sampled(np.append(_TRIAL, travel.phase(pair.at)), pair.gap <= 0)
            is_steady = pair.gap > 0 and np.isfinite(trial).all() and np.ptp(trial) < _STEADY
            gaps = np.full(len(phases), trial.min()) if is_steady else survey.sampled(phases, pair.gap <= 0)
        curves[" / ".join(pair.parts)] = _without_flicker(np.minimum(gaps, REPORTED_WITHIN))
    return travel.at(phases), curves


def _without_flicker(gaps: Array) -> Array:
    """Teeth and grips pass faster than the samples follow. Then only the least gap nearby means anything."""
    steps = np.diff(gaps)
    ways = np.sign(steps[abs(steps) > _STEADY])
    if np.count_nonzero(np.diff(ways)) < len(gaps) / 5:
        return gaps
    return sliding_window_view(np.pad(gaps, _NEARBY, mode="edge"), 2 * _NEARBY + 1).min(axis=1)


def _telling(pairs: Sequence[PairGap], links: dict[str, str]) -> Iterator[PairGap]:
    """One for each two links, since a pin and its cap tell the same story."""
    seen = set[frozenset[str]]()
    for pair in pairs:
        between = frozenset(links[name] for name in pair.parts)
        if (pair.kind == "free" or pair.gap <= 0) and pair.gap < REPORTED_WITHIN and between not in seen:
            seen.add(between)
            yield pair
