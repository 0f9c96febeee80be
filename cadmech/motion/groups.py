"""Splits a linkage into the smallest groups of links that can be solved one after another."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

import numpy as np

from cadmech.arrays import cross
from cadmech.errors import InputError, listed
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.track import Tracks
from cadmech.motion.constraints import Coupling, Equations, all_equations, couplings
from cadmech.motion.dyads import PRP, RPP, RPR, RRP, RRR, Dyad, Pivot, Rail
from cadmech.motion.stages import Carried

AnyGroup: TypeAlias = Carried | Dyad | Equations


def split(skeleton: Skeleton, drawn: Tracks) -> Iterator[AnyGroup]:
    """The groups after the driver, in order. Closed forms are preferred."""
    known = [FRAME, skeleton.driver]
    while unknown := [link for link in skeleton.links if link not in known]:
        holds: dict[str, list[Coupling]] = {link: [] for link in unknown}
        for coupling in couplings(skeleton, known, unknown):
            if coupling.holder in known:
                holds[coupling.link].append(coupling)
        if carried := _carried(holds):
            known.append(carried.a.link)
            yield carried
        else:
            group = _dyad(skeleton, known, holds) or _smallest_fixed_group(skeleton, known, unknown, drawn)
            known += group.links
            yield group


def _carried(holds: dict[str, list[Coupling]]) -> Carried | None:
    for joints in holds.values():
        pivots = [joint for joint in joints if isinstance(joint, Pivot)]
        if len(pivots) > 1:
            return Carried(pivots[0], pivots[1])
    return None


def _dyad(skeleton: Skeleton, known: Sequence[str], holds: dict[str, list[Coupling]]) -> Dyad | None:
    once_held = {link: joints[0] for link, joints in holds.items() if len(joints) == 1}
    for joint in skeleton.joints:
        if not all(link in holds for link in joint.links):  # A known pin holds its links, and joins none.
            continue
        for pair in combinations([link for link in joint.links if link in once_held], 2):
            inner = [coupling for coupling in couplings(skeleton, known, pair) if coupling.holder in pair]
            if len(inner) == 1:
                outer = [once_held[link] for link in pair]
                a, b = sorted(outer, key=lambda hold: (isinstance(hold, Rail), hold.holder != FRAME))
                if dyad := _closed_form(a, b, inner[0], skeleton.size):
                    return dyad
    return None


def _closed_form(a: Coupling, b: Coupling, inner: Coupling, size: float) -> Dyad | None:
    """`a` is a pivot if either is. Dyads are quickest with the frame holding `a`."""
    if isinstance(inner, Pivot):
        tips = (inner.own, inner.place) if inner.link == a.link else (inner.place, inner.own)
        if isinstance(a, Pivot):
            return RRR(a, b, *tips) if isinstance(b, Pivot) else RRP(a, b, *tips)
        return PRP(a, b, *tips) if isinstance(b, Rail) else None
    if isinstance(a, Rail):
        return None
    rail = inner if inner.link == a.link else inner.reversed()
    if isinstance(b, Pivot):
        return RPR(b, a, rail, size)
    return RPP(a, b, rail) if abs(cross(b.direction, b.turn * rail.direction)) > 1e-6 else None


def _smallest_fixed_group(
    skeleton: Skeleton, known: Sequence[str], unknown: Sequence[str], drawn: Tracks
) -> Equations:
    def fixed_among(links: Sequence[str]) -> list[str]:
        """Those of `links` that their joints among themselves leave no freedom."""
        if not links:
            return []
        freedom = np.abs(Equations.of(skeleton, known, links).freedoms(drawn)).sum(axis=(0, 2))
        fixed = [link for link, amount in zip(links, freedom, strict=True) if amount < 1e-6]
        return fixed if len(fixed) == len(links) else fixed_among(fixed)

    group = fixed_among(unknown)
    if not group:
        raise InputError(
            f"links: the driver does not fix the position of {listed(unknown)}. As sketched the linkage has "
            f"mobility {len(all_equations(skeleton).freedoms(drawn))} "
            f"(Kutzbach's count: {skeleton.kutzbach}) and it needs 1; add a link or a slider, or sketch it "
            "away from a dead center"
        )
    for dropped in unknown:
        if dropped in group:
            group = fixed_among([link for link in group if link != dropped]) or group
    return Equations.of(skeleton, known, group)
