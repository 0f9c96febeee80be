"""From many linkages to a few that are sound, unlike each other, and proved by the host's solver."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from cadmech.kit import Array, Candidate, Design, InputError
from cadmech_four_bar.plain import POOR_TRANSMISSION
from cadmech_four_bar.synthesis.linkages import Linkages

MOST_LINK_RATIO = 100.0
_GOOD_TRANSMISSION = 60.0
_UNLIKE = 0.3  # Some pin of two candidates must lie this many of the longest link apart.
_DECIMALS = 6
_MOST_TRIED = 400
_CLOCKWISE = -30  # rpm


@dataclass(frozen=True)
class Goal:
    """What linkages are held to. `error(design, at)` is the greatest miss, by the host's solver.

    `subject` and `advice` start and end the message if none will do. `size` is that of the task, in mm.
    """

    subject: str
    advice: str
    error: Callable[[Design, Array], float]
    tolerance: float
    transmission_angle: float
    full_turn: bool
    size: float
    figures: tuple[str, ...] = ()


def ranked(linkages: Linkages, goal: Goal) -> Iterator[Candidate]:
    with np.errstate(all="ignore"):
        linkages = _sound(linkages, goal)
        linkages = linkages.where(_cost(linkages, goal).argsort(kind="stable"))
    pins = np.hstack([linkages.a, linkages.b[:, :1], linkages.c[:, :1], linkages.d])
    longest, left, found = linkages.lengths.max(axis=0)[:, 0], np.ones(len(pins), bool), False
    for _ in range(_MOST_TRIED):
        if not left[row := left.argmax()]:
            break
        left[row] = False
        if candidate := _proved(linkages.where(np.array([row])), goal):
            left &= abs(pins - pins[row]).max(axis=1) > _UNLIKE * np.maximum(longest, longest[row])
            found = True
            yield candidate
    if not found:
        raise InputError(f"{goal.subject}: no four-bar was found that the solver confirms; {goal.advice}")


def _sound(linkages: Linkages, goal: Goal) -> Linkages:
    """Those without a defect. The error names the demand that the last of them fell to."""

    def keep(rows: Array, problem: str, can_allow: bool = False) -> Linkages:
        if not rows.any():
            raise InputError(f"{problem}; {'allow that, or ' * can_allow}{goal.advice}")
        return linkages.where(rows)

    lengths, subject = linkages.lengths[..., 0], goal.subject
    linkages = keep(
        lengths.max(axis=0) < MOST_LINK_RATIO * lengths.min(axis=0),
        f"{subject}: a link would have no length, or be over {MOST_LINK_RATIO:g} times as long as another",
    )
    linkages = keep(
        abs(linkages.sides.sum(axis=1)) == linkages.at.shape[1],
        f"{subject}: the linkage would have to be taken apart, or pass a dead center, on the way "
        "(a branch defect)",
    )
    linkages = keep(
        (np.ptp(linkages.at, axis=1) <= 2 * np.pi + 1e-9) & (linkages.transmission(False) > 0),
        f"{subject}: the crank cannot pass them in that order (an order or circuit defect)",
    )
    angle = linkages.transmission(goal.full_turn)
    if not angle.any():
        raise InputError(f"full_turn = true: the crank would only rock; set it to false, or {goal.advice}")
    linkages = keep(
        angle >= goal.transmission_angle,
        f"transmission_angle = {goal.transmission_angle:g} cannot be kept with {subject}: the best found is "
        f"{math.floor(angle.max() * 10) / 10:g}°",
        can_allow=bool(angle.max() >= 1),
    )
    error = linkages.error[:, 0]
    return keep(
        error <= goal.tolerance,
        f"tolerance = {goal.tolerance:.4g} cannot be kept with {subject}: the best found misses by "
        f"{1.01 * error.min():.3g}",
        can_allow=True,
    )


def _cost(linkages: Linkages, goal: Goal) -> Array:
    """One unit is ten times the error, a transmission angle of 35°, or links of 10 to 1."""
    turns = _turns_well(linkages, goal)
    angle = np.where(turns, linkages.transmission(True), linkages.transmission(False))
    lengths = linkages.lengths[..., 0]
    arm = np.maximum(abs(linkages.p - linkages.b), abs(linkages.p - linkages.c))[:, 0]
    longest = np.maximum(lengths.max(axis=0), arm)
    cost: Array = (
        np.log10(np.maximum(linkages.error[:, 0] / goal.tolerance, 1e-3))
        + (np.maximum(_GOOD_TRANSMISSION - angle, 0) / 25) ** 2
        + np.log10(longest / lengths.min(axis=0)) ** 4
        + np.log(np.maximum(longest / goal.size, 1)) ** 2 / 2
        + 0.5 * ~turns
        + 0.3 * (turns & (lengths.argmin(axis=0) == 0))  # A double-crank needs a second plate.
    )
    return cost


def _turns_well(linkages: Linkages, goal: Goal) -> Array:
    """Any other is driven only from the first position to the last."""
    least = 0 if goal.full_turn else max(POOR_TRANSMISSION, goal.transmission_angle)
    return linkages.transmission(True) > least


def _proved(linkage: Linkages, goal: Goal) -> Candidate | None:
    """The design as it will be written, if its own motion does the task."""
    at = np.degrees(linkage.at[0]).round(_DECIMALS) + 0.0
    if not ((np.diff(at) > 0).all() or (np.diff(at) < 0).all()):
        return None
    drive: dict[str, Any] = {"speed": _CLOCKWISE} if at[-1] < at[0] else {}
    if not _turns_well(linkage, goal)[0]:
        drive["range"] = [float(at.min()), float(at.max())]
    # A change point between the home position and the first turns one circuit into the other.
    for circuit in ("open", "crossed")[:: int(linkage.sides[0, 0])]:
        spec = {"mechanism": "four-bar", "parameters": _parameters(linkage, circuit)}
        try:
            design = Design(spec | {"drive": drive} if drive else spec)
            error = goal.error(design, at)
        except InputError:
            continue
        if not error <= goal.tolerance or not (design.cycle.closed or "range" in drive):
            continue
        summary = design.summary
        low, high = summary["transmission_angle_min"], summary["transmission_angle_max"]
        if min(low, 180 - high) >= goal.transmission_angle - 1e-3:  # So no dead center lies on the way.
            shown = (*goal.figures, "transmission_angle_min", "transmission_angle_max", "grashof")
            ratio = float(linkage.lengths.max() / linkage.lengths.min())
            figures = {"error": error, **{key: summary[key] for key in shown}, "link_ratio": ratio}
            return Candidate(design, tuple(at.tolist()), figures)
    return None


def _parameters(linkage: Linkages, circuit: str) -> dict[str, Any]:
    def rounded(*numbers: float) -> list[float]:
        return [round(float(number), _DECIMALS) + 0.0 for number in numbers]

    a, b, c, d, p = (complex(point[0, 0]) for point in linkage[:5])
    tracer = (p - b) * abs(c - b) / (c - b)
    return {
        **dict(zip(("ground", "crank", "coupler", "rocker"), rounded(*linkage.lengths.flat), strict=True)),
        "circuit": circuit,
        "coupler_point": rounded(tracer.real, tracer.imag),
        "origin": rounded(a.real, a.imag),
        "ground_angle": rounded(float(np.angle(d - a, deg=True)))[0],
    }


def traced(design: Design, at: Array) -> Array:
    """Where the host's solver has P."""
    return design.motion(at).points["P"].position @ np.array([1, 1j, 0])
