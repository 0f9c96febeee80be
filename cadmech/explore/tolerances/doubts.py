"""Why a cycle has no figure, or only a rough one."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import listed
from cadmech.explore.tolerances.spread import Spread
from cadmech.model.findings import Finding
from cadmech.motion.travel import Travel

_MOST_NAMED = 6
_ROUGH = 0.05  # The second order, as a share of the first.
_REASONS = {
    "dead-center": "at a dead center the least error moves the limit of the drive's reach",
    "change-point": "at a change point the least error jams the links or folds them another way",
    "not-held": "the drive and the joints do not hold the point there",
    "near-singular": "the links are so near a dead center that tolerances this wide may jam them",
}


def special_places(travel: Travel) -> dict[float, str]:
    """The dead centers and change points within the cycle, each with its code."""
    cycle, reach = travel.cycle, travel.kinematics.reach
    places = dict.fromkeys(travel.kinematics.dead_centers, "dead-center")
    for place in travel.kinematics.change_points:
        first = cycle.start + (place - cycle.start) % reach.length if reach.closed else place
        laps = np.arange(first, cycle.stop + 1e-9, reach.length) if reach.closed else [first]
        places |= dict.fromkeys(map(float, laps), "change-point")
    return {place: code for place, code in places.items() if cycle.start <= place <= cycle.stop}


def doubts(spread: Spread) -> Iterator[Finding]:
    """`spread` is over the whole cycle, in order, and has its special places."""
    if (always := spread.binds.mean(axis=0) > 0.25).any():
        keys = compress(spread.sizes, always)
        names = [f"the play in {name}" if kind == "play" else name for kind, name in keys]
        message = (
            f"a link or joint is redundant, so {_some(names)} cannot be off freely: errors there use "
            "up the play, and then bind or bend the parts. Leave out what is redundant to get a figure"
        )
        yield Finding("error", "redundant", message)
    elif not spread.holds.all():
        yield from _gaps(spread)
    elif (share := spread.second_order.max()) > _ROUGH:
        at = float(spread.at[spread.second_order.argmax()])
        message = (
            f"at {at:.4g}{spread.sources.travel.skeleton.drive_unit} the second order is {share:.0%} of the "
            "first, so the true worst case there may be greater by that share or more"
        )
        yield Finding("warning", "second-order", message, at)


def _gaps(spread: Spread) -> Iterator[Finding]:
    """One for each reason, with the ranges that it takes."""
    at, travel = spread.at, spread.sources.travel
    special, unit = special_places(travel), travel.skeleton.drive_unit
    found: dict[str, list[tuple[float, str]]] = {}
    for run in _runs(~spread.holds):
        low, high = at[run[0]], at[run[-1]]
        otherwise = "not-held" if spread.is_free[run].mean() > 0.5 else "near-singular"
        place = next((place for place in special if low <= place <= high), float(low + high) / 2)
        where = f"from {low:.4g}{unit} to {high:.4g}{unit}" if high > low else f"at {low:.4g}{unit}"
        found.setdefault(special.get(place, otherwise), []).append((place, where))
    for code, ranges in found.items():
        message = f"no first-order figure holds {_some([where for _, where in ranges])}: {_REASONS[code]}"
        advice = "tighten them, or " * (code == "near-singular") + "set drive.range to stay clear of that"
        yield Finding("error", code, f"{message}; {advice}", ranges[0][0])


def _some(words: list[str]) -> str:
    return listed(words if len(words) <= _MOST_NAMED else [*words[: _MOST_NAMED - 1], "more"])


def _runs(flags: Array) -> list[Array]:
    indices = np.flatnonzero(flags)
    return np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1)
