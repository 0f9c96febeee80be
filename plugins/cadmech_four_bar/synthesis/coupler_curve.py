"""A coupler curve through given points: many random linkages, of which the best are fitted."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadmech.kit import Array, Candidate, Design, InputError
from cadmech_four_bar.synthesis.curve_fit import Fit, Trials
from cadmech_four_bar.synthesis.given import columns, one_way, place, spread
from cadmech_four_bar.synthesis.linkages import Linkages, coupler_direction, transmission_cosines
from cadmech_four_bar.synthesis.ranking import Goal, ranked, traced
from cadmech_four_bar.synthesis.tasks import MOST_ROWS, CouplerCurve

_SHAPES = 40_000
_SEARCH_POINTS = 16
_ROUNDS = ((500, 8), (160, 25))  # How many linkages are kept, and the steps that they then take.
_PREFERRED_TRANSMISSION, _PREFERRED_LENGTH = 42.0, 2.5  # Degrees, and spreads of the points.
_LONGEST = 12.0


def propose(task: CouplerCurve) -> Iterator[Candidate]:
    points, angles = _given(task)
    middle, size = points.mean(), spread(points)
    timing = "free" if angles is None else "relative" if task.relative else "fixed"
    fit = Fit((points - middle) / size, timing, task.full_turn, task.transmission_angle + 0.5, _LONGEST)
    with np.errstate(all="ignore"):
        found = _search(fit, angles)
    a, b, c, d, p = (middle + size * point for point in found[:5])

    def error(design: Design, at: Array) -> float:
        return float(abs(traced(design, at) - points).max())

    advice = {
        "free": "give fewer points",
        "relative": "leave out the crank angles",
        "fixed": "set relative = true",
    }
    limits = task.tolerance or 0.02 * size, task.transmission_angle, task.full_turn
    goal = Goal("these points", advice[timing], error, *limits, size=2 * size)
    return ranked(Linkages(a, b, c, d, p, found.at, size * found.error), goal)


def _given(task: CouplerCurve) -> tuple[Array, Array | None]:
    x, y, *timed = columns(task, "points", (3, MOST_ROWS), "x", "y", timed=True)
    points = x + 1j * y
    if len(repeats := np.flatnonzero(abs(np.diff(points)) < 1e-6) + 1):
        raise InputError(
            f"points[{repeats[0]}] = {place(points[repeats[0]])} repeats the one before; leave it out"
        )
    if task.crank_angles is None:
        return points, one_way(str(task.file), timed[0]) if timed else None
    if timed:
        raise InputError(f"crank_angles are given, and are also in {task.file}; leave one out")
    if len(task.crank_angles) != len(points):
        raise InputError(
            f"crank_angles: has {len(task.crank_angles)}; give one for each of {len(points)} points"
        )
    return points, one_way("crank_angles", np.array(task.crank_angles))


def _search(fit: Fit, angles: Array | None) -> Linkages:
    """On a few of the points: once among good proportions only, and once among all that are allowed."""
    count = len(fit.points)
    few = np.linspace(0, count - 1, min(count, _SEARCH_POINTS)).round().astype(int)
    loose = replace(fit, points=fit.points[few])
    least = max(_PREFERRED_TRANSMISSION, fit.transmission_angle)
    strict = replace(loose, transmission_angle=least, longest=_PREFERRED_LENGTH)
    starts, finalists = _starts(loose, None if angles is None else angles[few]), []
    for search in (strict, loose):
        trials = starts
        for kept, steps in _ROUNDS:
            trials = search.improved(search.best(trials, kept), steps)
        trials = search.improved(search.distinct(trials, 40), 40)
        finalists += [trials, loose.improved(loose.distinct(trials, 20), 120)]
    trials = Trials(*(np.concatenate(parts) for parts in zip(*finalists, strict=True)))
    if count > len(few):
        trials = loose.distinct(trials, max(8, 4000 // count))
        if angles is None:
            trials = trials._replace(at=np.array([np.interp(np.arange(count), few, at) for at in trials.at]))
        else:
            trials = trials._replace(at=trials.at[:, :1] + angles - angles[0])
        trials = fit.improved(trials, 25)
    return fit.linkages(trials)


def _starts(fit: Fit, angles: Array | None) -> Trials:
    """Random proportions and timing. P = A + z₁ e^iθ + z₂ e^iφ is then linear in A, z₁ and z₂."""
    random = np.random.default_rng(0)
    lengths = np.exp(random.uniform(0, np.log(7), (4, _SHAPES, 1)))
    if fit.full_turn:  # The shortest link is then the crank, or less often the ground.
        lengths[np.where(random.random(_SHAPES) < 0.8, 1, 0), np.arange(_SHAPES)] = 1
    heading, sides = random.uniform(-np.pi, np.pi, (_SHAPES, 1)), random.choice([-1, 1], (_SHAPES, 1))
    at = _timings(fit.points, random) if angles is None else np.tile(angles, (_SHAPES, 1))
    closes = (
        abs(transmission_cosines(lengths, None if fit.full_turn else at - heading)).max(axis=0)[:, 0] < 0.97
    )
    lengths, heading, sides, at = lengths[:, closes], heading[closes], sides[closes], at[closes]

    def inner(first: Array, second: Array) -> Array:
        product: Array = (first.conj() * second).sum(axis=-1, keepdims=True)
        return product

    crank = np.exp(1j * at)
    diagonal = lengths[0] * np.exp(1j * heading) - lengths[1] * crank
    coupler = coupler_direction(diagonal, lengths[2], lengths[3], sides)
    u, v = (turn - turn.mean(axis=1, keepdims=True) for turn in (crank, coupler))
    across = u - v * inner(v, u) / inner(v, v)
    first = inner(across, fit.points) / inner(across, across)
    first = abs(first.real) if fit.timing == "fixed" else first
    second = inner(v, fit.points - first * u) / inner(v, v)
    a = (fit.points - first * crank - second * coupler).mean(axis=1, keepdims=True)
    turn = np.angle(first)
    tracer, logs = second * np.exp(-1j * turn), np.log(lengths * abs(first) / lengths[1])
    return Trials(
        np.hstack([a.real, a.imag, heading + turn, tracer.real, tracer.imag, *logs]), at + turn, sides
    )


def _timings(points: Array, random: np.random.Generator) -> Array:
    """Steps from even ones to those of a steady speed, either way, over a whole turn or a part of one."""
    chords = abs(np.diff(points, append=points[:1])) + 1e-3
    steps = chords ** random.random((_SHAPES, 1)) * np.exp(0.15 * random.normal(size=(_SHAPES, len(points))))
    share = np.minimum(random.uniform(0.15, 1.7, (_SHAPES, 1)), 1) * random.choice([-1, 1], (_SHAPES, 1))
    at: Array = 2 * np.pi * share * (steps.cumsum(axis=1) - steps) / steps.sum(axis=1, keepdims=True)
    return at
