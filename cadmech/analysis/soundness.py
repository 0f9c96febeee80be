"""Checks on the motion itself, and the figures that every mechanism's summary has."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cadmech.model.findings import Finding
from cadmech.motion.constraints import mobility
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.travel import Travel

_JOINT_TOLERANCE = 1e-5  # Of the mechanism's size.
_ODD_PHASES = np.array([0.137, 0.419, 0.773])  # So that not all are change points.
_NEARLY_FREE = 1e-3  # A singular value. It is loose, since a change point's place is rounded.


def general_summary(travel: Travel) -> dict[str, Any]:
    return {
        "mobility": travel.mobility(travel.at(_ODD_PHASES)),
        "kutzbach": travel.skeleton.kutzbach,
        "cycle": {"start": travel.cycle.start, "stop": travel.cycle.stop, "closed": travel.cycle.closed},
    }


def motion_findings(travel: Travel) -> Iterator[Finding]:
    skeleton, cycle, reach = travel.skeleton, travel.cycle, travel.kinematics.reach
    unit, at = skeleton.drive_unit, travel.at(travel.samples)
    apart, index, (a, b) = travel.worst_joint(at)
    if apart > _JOINT_TOLERANCE * skeleton.size:
        message = f"the joint between {a} and {b} comes apart by {apart:.3g} mm at {at[index]:.2f}{unit}"
        yield Finding("error", "joint-apart", message, float(at[index]))

    if ends := [end for end in travel.kinematics.dead_centers if end in (cycle.start, cycle.stop)]:
        message = (
            f"{skeleton.driver} can only move from {reach.start:.6g}{unit} to {reach.stop:.6g}{unit}, and "
            "the links may jam at those limits; set drive.range to stop short of them"
        )
        yield Finding("warning", "dead-center", message, ends[0])

    for place in travel.kinematics.change_points:
        if reach.closed:
            place = cycle.start + (place - cycle.start) % reach.length
        if cycle.start <= place <= cycle.stop and _can_fold(travel, place):
            message = (
                f"at {place:.6g}{unit} the links can also fold another way; real ones need momentum or "
                "a further link to carry on as shown"
            )
            yield Finding("warning", "change-point", message, place)


def _can_fold(travel: Travel, at: float) -> bool:
    """Whether the whole linkage gains a freedom there. A redundant link may hold one that a dyad gains."""
    if not isinstance(travel, PlanarTravel):
        return True
    place = np.array([at])
    freedoms = mobility(travel.skeleton, travel.kinematics.tracks(place), place, _NEARLY_FREE)
    return freedoms > travel.mobility(travel.at(_ODD_PHASES))
