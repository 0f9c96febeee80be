"""Which positions of the drive a design has, and the errors for those it has not."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cadmech import limits
from cadmech.arrays import Array
from cadmech.errors import InputError
from cadmech.model.mechanism import Cycle, Kinematics, Mechanism
from cadmech.model.skeleton import Skeleton
from cadmech.model.spatial import SpatialSkeleton
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.spatial import SpatialTravel
from cadmech.motion.travel import Travel

# A limit printed to six figures must be accepted when it is typed back.
_ROUNDING = 1e-5


def travels(mechanism: Mechanism, used: tuple[float, float] | None) -> tuple[Travel, Travel]:
    """The travel over the mechanism's whole reach, and over the `used` range of it."""
    if (count := len(mechanism.skeleton.links)) > limits.LINKS:
        raise InputError(f"this design has {count:,} links, and {limits.LINKS} is the most")
    kinematics = mechanism.assemble(None)
    if used and _fitted(mechanism, kinematics.reach, used) is None:
        other = _put_together_at(mechanism, sum(used) / 2)
        if other is None or _fitted(mechanism, other.reach, used) is None:
            raise InputError(
                f"drive.range = [{used[0]:g}, {used[1]:g}] {_out_of(mechanism, kinematics.reach)}"
            )
        kinematics = other
    whole = travel_of(mechanism.skeleton, kinematics, kinematics.reach)
    cycle = _fitted(mechanism, kinematics.reach, used) if used else None
    return whole, travel_of(mechanism.skeleton, kinematics, cycle) if cycle else whole


def travel_of(skeleton: Skeleton | SpatialSkeleton, kinematics: Kinematics[Any], cycle: Cycle) -> Travel:
    if isinstance(skeleton, SpatialSkeleton):
        return SpatialTravel(skeleton, kinematics, cycle)
    return PlanarTravel(skeleton, kinematics, cycle)


def _fitted(mechanism: Mechanism, reach: Cycle, used: tuple[float, float]) -> Cycle | None:
    start, stop = used
    if reach.closed:
        if stop - start > limits.RANGE_CYCLES * reach.length:
            raise InputError(
                f"drive.range = [{start:g}, {stop:g}] is too long: the motion repeats every {reach.length:g}"
                f"{mechanism.skeleton.drive_unit}; use at most {limits.RANGE_CYCLES} times that"
            )
        return Cycle(start, stop, closed=(stop - start) % reach.length == 0)
    ends = _brought_within(np.array(used), reach, mechanism.skeleton.turns)
    if not abs(ends[1] - ends[0] - (stop - start)) <= 2 * _slack(reach) or ends[1] <= ends[0]:
        return None
    return Cycle(float(ends[0]), float(ends[1]), closed=False)


def positions(mechanism: Mechanism, cycle: Cycle, at: ArrayLike, is_whole: bool) -> Array:
    """`at` as a row of positions within `cycle`; angles outside it are moved by whole turns."""
    with suppress(TypeError):  # One number has no length.
        _require_few(mechanism.skeleton, len(at))  # type: ignore[arg-type]
    try:
        asked = np.array(at, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"at = {at!r}: must be a number or a list of numbers") from None
    if asked.ndim > 1 or np.count_nonzero(np.isfinite(asked)) < len(asked):
        raise InputError(
            f"at = {np.array2string(asked, threshold=6)}: must be one finite number or a row of them"
        )
    if cycle.closed:
        return asked
    within = _brought_within(asked, cycle, mechanism.skeleton.turns)
    if np.isnan(within).any():
        place = float(asked[np.isnan(within)][0])
        if not is_whole:
            raise InputError(f"at = {place:g} is outside drive.range, which is {_between(mechanism, cycle)}")
        message = f"at = {place:g} {_out_of(mechanism, cycle)}"
        if other := _put_together_at(mechanism, place):
            message += (
                f". Put together again it works {_between(mechanism, other.reach)}: set drive.range to that"
            )
        raise InputError(message)
    return within


def _require_few(skeleton: Skeleton | SpatialSkeleton, count: int) -> None:
    if isinstance(skeleton, Skeleton):
        links, points = len(skeleton.links), len(skeleton.carriers)
        most, kind = limits.MOTION_ROWS // (links + points), f"{links} links and {points} points"
    else:
        most, kind = limits.POSITIONS_IN_SPACE, "a mechanism in space"
    if count > most:
        raise InputError(f"{count:,} positions are too many at a time: {most:,} is the most for {kind}")


def _slack(cycle: Cycle) -> float:
    return _ROUNDING * max(abs(cycle.start), abs(cycle.stop))


def _brought_within(at: Array, cycle: Cycle, turns: bool) -> Array:
    """NaN where that cannot be done."""
    low, high = cycle.start - _slack(cycle), cycle.stop + _slack(cycle)
    if turns:
        at = np.where((at < low) | (at > high), low + (at - low) % 360, at)
    return np.where((at < low) | (at > high), np.nan, np.clip(at, cycle.start, cycle.stop))


def _put_together_at(mechanism: Mechanism, at: float) -> Kinematics[Any] | None:
    try:
        other = mechanism.assemble(at)
    except InputError:
        return None
    return other if other.home == at else None


def _between(mechanism: Mechanism, cycle: Cycle) -> str:
    unit = mechanism.skeleton.drive_unit
    return f"from {cycle.start:.6g}{unit} to {cycle.stop:.6g}{unit}"


def _out_of(mechanism: Mechanism, reach: Cycle) -> str:
    if isinstance(mechanism.skeleton, Skeleton) and mechanism.skeleton.lead:
        return f"is out of reach: the path runs {_between(mechanism, reach)}"
    return f"is out of reach: {mechanism.skeleton.driver} can only move {_between(mechanism, reach)}"
