"""Function generation by Freudenstein's equation.

With the crank at φ and the rocker at ψ from AD, k₁ cos ψ − k₂ cos φ + k₃ = cos(φ − ψ), where k₁ is
ground / crank and k₂ is ground / rocker. That is linear: three pairs fix it, and more are fitted.
"""

from collections.abc import Iterator

import numpy as np

from cadmech.kit import Array, Candidate, Design, InputError
from cadmech_four_bar.synthesis.given import columns, one_way
from cadmech_four_bar.synthesis.linkages import Linkages, coupler_direction
from cadmech_four_bar.synthesis.ranking import MOST_LINK_RATIO, Goal, ranked
from cadmech_four_bar.synthesis.tasks import MOST_ROWS, Function

_FREE = "set relative = true if only the changes of angle count"
_MOST_VALUES = 200_000  # Pairs times starts tried.


def propose(task: Function) -> Iterator[Candidate]:
    cranks, rockers = columns(task, "pairs", (3, MOST_ROWS), "crank", "rocker")
    crank, rocker = one_way("pairs", cranks)[None], np.radians(rockers)[None]
    with np.errstate(all="ignore"):
        if task.relative:
            linkages = _from_any_start(task, crank, rocker)
        else:
            _require_forward(_ratios(task, crank, rocker)[:, 0, 0])
            linkages = _fitted(task, crank, rocker)

    def error(design: Design, at: Array) -> float:
        misses = np.exp(1j * (np.radians(design.motion(at).links["rocker"].angle) - rocker[0]))
        return float(abs(np.angle(misses / misses.sum() if task.relative else misses, deg=True)).max())

    advice = "ask for less travel, or a smoother function" if task.relative else _FREE
    limits = task.tolerance, task.transmission_angle, task.full_turn
    return ranked(linkages, Goal("these pairs", advice, error, *limits, size=1.5 * task.ground))


def _ratios(task: Function, crank: Array, rocker: Array) -> Array:
    """k₁, k₂ and k₃, each as a column."""
    phi, psi = crank - np.radians(task.ground_angle), rocker - np.radians(task.ground_angle)
    terms = np.stack([np.cos(psi), -np.cos(phi), np.ones_like(phi)], axis=-1)
    ratios: Array = (np.linalg.pinv(terms, 1e-10) @ np.cos(phi - psi)[..., None]).swapaxes(0, 1)
    # Equal angles fit a parallelogram of any width, and the least-norm answer has links without end.
    ratios[:, abs(np.sin((phi - psi) / 2)).max(axis=1) < 1e-9] = [[[2.5]], [[2.5]], [[1.0]]]
    return ratios


def _require_forward(ratios: Array) -> None:
    links = zip(("crank", "rocker"), ratios, strict=False)
    if backward := " and ".join(link for link, ratio in links if ratio < -1 / MOST_LINK_RATIO):
        raise InputError(
            f"these pairs: the {backward} would have to point the opposite way; add 180 to each {backward} "
            f"angle, or {_FREE}"
        )


def _fitted(task: Function, crank: Array, rocker: Array) -> Linkages:
    first, second, third = _ratios(task, crank, rocker)
    a = np.array([[complex(*task.origin)]])
    d = a + task.ground * np.exp(1j * np.radians(task.ground_angle))
    crank_length, rocker_length = (np.where(k > 0, task.ground / k, np.nan) for k in (first, second))
    coupler = np.sqrt(
        task.ground**2 + crank_length**2 + rocker_length**2 - 2 * crank_length * rocker_length * third
    )
    b, wanted = a + crank_length * np.exp(1j * crank), d + rocker_length * np.exp(1j * rocker)
    sides = np.sign(((wanted - b) * (d - b).conj()).imag)
    c = b + coupler * coupler_direction(d - b, coupler, rocker_length, sides)
    error = abs(np.angle((c - d) / (wanted - d), deg=True)).max(axis=1, keepdims=True)
    # Where the links cannot meet, C above is not on the rocker's circle, and the first place gives lengths.
    c[:, :1] = np.where(abs(abs(c[:, :1] - d) / rocker_length - 1) < 1e-9, c[:, :1], wanted[:, :1])
    return Linkages.of(a, b, c, d, (b + c) / 2, crank, error)


def _from_any_start(task: Function, crank: Array, rocker: Array) -> Linkages:
    """Starts from all round both circles, and then ever closer to those that fit best."""
    random, count = np.random.default_rng(0), min(_MOST_VALUES // crank.size, 6000)
    starts, rounds = random.uniform(-np.pi, np.pi, (2, count, 1)), []
    starts[1, : count // 30] = starts[0, : count // 30]  # Only so can a parallelogram be found.
    for reach in 0.1 * 0.4 ** np.arange(6):
        found = _fitted(task, crank - crank[0, 0] + starts[0], rocker - rocker[0, 0] + starts[1])
        rounds.append(found)
        works = found.transmission(task.full_turn) >= task.transmission_angle
        works &= abs(found.sides.sum(axis=1)) == crank.size
        best = np.where(works, found.error[:, 0], np.inf).argsort(kind="stable")[: count // 60]
        starts = np.repeat(starts[:, best], 20, axis=1)
        starts += reach * random.normal(size=starts.shape)
    return Linkages(*(np.concatenate(parts) for parts in zip(*rounds, strict=True)))
