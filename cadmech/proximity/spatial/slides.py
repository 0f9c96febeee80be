"""Two links that only slide along a line. Their cycle is one straight stroke, however it is timed."""

from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.model.placement import inverted
from cadmech.motion.travel import SAFETY, SAMPLES_A_STEP, Travel
from cadmech.proximity.spatial.relative import STILL, Relative, between_samples

_FINER = 32  # Times as many samples, in the steps where the stroke may end.


class Stroke(NamedTuple):
    """At a *share* from 0 to 1, one link's pose in the other's axes is `start + share * change`: (3, 4).

    Each entry is measured to keep within `stray` of that. It is at `shares` at the `phases`, end to end.
    """

    start: Array
    change: Array
    stray: Array
    shares: Array
    phases: Array

    def phase(self, share: float) -> float:
        """One at which the links are there."""
        after = max(int(np.searchsorted(np.maximum.accumulate(self.shares), share)), 1)
        return float(np.interp(share, self.shares[after - 1 : after + 1], self.phases[after - 1 : after + 1]))


def strokes(travel: Travel, a: int, b: int, forth: Relative, back: Relative) -> tuple[Stroke, Stroke] | None:
    """Of link `a` as `b` sees it, and the reverse, with the same shares. None unless they slide."""
    change, still = forth.sampled - forth.sampled[0], STILL * travel.skeleton.size
    farthest = change[np.linalg.norm(change[..., 3], axis=1).argmax(), :, 3]
    if abs(change[..., :3]).max() > 1e-9 or np.linalg.norm(farthest) < 100 * still:
        return None
    direction = farthest / np.linalg.norm(farthest)
    along = forth.sampled[..., 3] @ direction
    if abs(change[..., 3] - np.outer(along - along[0], direction)).max() > still:
        return None

    by_step = along[travel.samples_by_step].T
    beyond = SAFETY / 8 * abs(np.diff(by_step, 2, axis=0)).max(axis=0)
    is_end = (by_step.min(axis=0) - beyond < along.min() - still) | (
        by_step.max(axis=0) + beyond > along.max() + still
    )
    phases, places, margin = travel.samples, along, still + beyond[is_end].max(initial=0) / _FINER**2
    if is_end.any():
        steps = travel.steps
        more = np.linspace(steps.start[is_end], steps.stop[is_end], _FINER * SAMPLES_A_STEP + 1).ravel()
        own, other = travel.matrices(more)[[a, b]]
        phases, order = np.unique(np.append(phases, more), return_index=True)
        places = np.append(along, (inverted(other) @ own)[:, :3, 3] @ direction)[order]
    low, length = places.min() - margin, np.ptp(places) + 2 * margin
    first, last = places.argmin(), places.argmax()
    run = np.linspace(first, last, abs(last - first) + 1).round().astype(int)

    def fitted(sampled: Array) -> Stroke:
        terms, rows = np.vander((along - low) / length, 2), sampled.reshape(-1, 12)
        fit = np.linalg.lstsq(terms, rows)[0]
        off = rows - terms @ fit
        change, start, stray = np.reshape([*fit, abs(off).max(axis=0) + between_samples(off)], (3, 3, 4))
        return Stroke(start, change, stray, (places[run] - low) / length, phases[run])

    return fitted(forth.sampled), fitted(back.sampled)
