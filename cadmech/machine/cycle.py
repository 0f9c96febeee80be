"""The one cycle that a machine's members move on, and each one's share of it."""

from collections.abc import Sequence

import numpy as np

from cadmech.errors import InputError
from cadmech.machine.coupling import Coupled, naming
from cadmech.model.mechanism import Cycle
from cadmech.motion.drive import travels
from cadmech.motion.planar import PlanarTravel

_MOST_TURNS, _SAME, _SAMPLES = 200, 1e-6, 2881


def machine_cycle(members: Sequence[Coupled]) -> Cycle:
    """The stroke that all allow; or else the fewest turns that bring them all back together."""
    strokes = []
    for one in members:
        if not one.usual.cycle.closed and one.ratio:
            ends = np.array([one.usual.cycle.start, one.usual.cycle.stop])
            strokes.append(sorted(one.machine_home + (ends - one.phase) / one.ratio))
    if strokes:
        start, stop = max(low for low, _ in strokes), min(high for _, high in strokes)
        if stop <= start:
            raise InputError(
                "members: their phases leave no stroke that all of them can make; move them nearer home"
            )
        return Cycle(float(start), float(stop), closed=False)

    first = members[0].usual
    step = 360.0 if first.skeleton.turns else first.cycle.length
    ends = first.cycle.start + step * np.arange(_MOST_TURNS + 1)
    is_whole = np.ones(_MOST_TURNS, bool)
    for one in members:
        own = one.drive(ends).value
        gained, length = abs(own[1:] - own[0]), one.usual.cycle.length
        laps = gained / (
            length if length % step < _SAME else step
        )  # A gear train is the same at every tooth.
        rocks = gained.max() < _SAME
        is_whole &= rocks | ((abs(laps - laps.round()) < _SAME) & (gained > length - _SAME))
    if not is_whole.any():
        raise InputError(
            f"members: they do not all come back to their start within {_MOST_TURNS} turns of the drive; "
            "use tooth counts or diameters with a simpler ratio"
        )
    return Cycle(first.cycle.start, float(ends[1 + is_whole.argmax()]), closed=True)


def share_of(member: Coupled, cycle: Cycle) -> PlanarTravel:
    """Its travel over as much of its own cycle as the machine takes it through."""
    own = member.drive(np.linspace(cycle.start, cycle.stop, _SAMPLES)).value
    low, high = float(own.min()), float(own.max())
    if member.usual.cycle.closed and high - low > member.usual.cycle.length - _SAME:
        return member.usual
    if high - low < _SAME:
        raise InputError(f"members.{member.name}.driven_by names a shaft that never turns; name another")
    reach = member.whole.cycle
    if not (reach.closed or reach.start - _SAME <= low < high <= reach.stop + _SAME):
        raise InputError(
            f"members.{member.name} would be driven from {low:.6g}° to {high:.6g}°, but can only move from "
            f"{reach.start:.6g}° to {reach.stop:.6g}°; change its phase or its lengths"
        )
    with naming(member.name):
        travel = travels(member.mechanism, (low, high))[1]
    assert isinstance(travel, PlanarTravel)
    return travel
