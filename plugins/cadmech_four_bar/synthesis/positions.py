"""Two or three positions of the coupler.

Crank and rocker are found apart. Each is a pin of the coupler, and a pivot that is equally far from all that
pin's places. Seen from the coupler it is the pivot that moves, so either one gives the other.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cadmech.kit import Array, Candidate, Design, InputError
from cadmech_four_bar.synthesis.given import columns, place, spread
from cadmech_four_bar.synthesis.linkages import Linkages, turning
from cadmech_four_bar.synthesis.ranking import Goal, ranked, traced
from cadmech_four_bar.synthesis.tasks import Positions

_SAMPLES = 30_000
_EXACT = 1e-3  # mm
_LEAST_SIZE = 60.0  # mm: a coupler that hardly moves still needs links that can be made.


@dataclass(frozen=True)
class _Moves:
    """The places of P, and the coupler's turn since the first."""

    points: Array
    turns: Array

    def carried(self, pin: Array) -> Array:
        places: Array = self.points + self.turns * (pin - self.points[0])
        return places

    def seen(self, pivot: Array) -> Array:
        """Where a fixed point would lie if the coupler stayed in its first position."""
        places: Array = self.points[0] + (pivot - self.points) / self.turns
        return places


def propose(task: Positions) -> Iterator[Candidate]:
    x, y, angles = columns(task, "positions", (2, 3), "x", "y", "angle")
    moves = _Moves(x + 1j * y, np.exp(1j * np.radians(angles - angles[0])))
    for i, j in combinations(range(len(x)), 2):
        if abs(moves.points[i] - moves.points[j]) < _EXACT and abs(moves.turns[i] - moves.turns[j]) < 1e-6:
            raise InputError(
                f"positions[{j}] = [{x[j]:g}, {y[j]:g}, {angles[j]:g}] repeats positions[{i}]; move it"
            )
    keys = ("crank_pivot", "crank_pin", "rocker_pivot", "rocker_pin")
    given = {key: complex(*point) for key in keys if (point := getattr(task, key))}
    size = max(spread(np.append(moves.points, [*given.values()])), _LEAST_SIZE)

    random = np.random.default_rng(0)
    with np.errstate(all="ignore"):
        (a, b), (d, c) = (_dyads(link, given, moves, size, random) for link in ("crank", "rocker"))
        ways = [Linkages.of(a, b, c, d, moves.points, turning(b - a, way), np.zeros(1)) for way in (1, -1)]
        # Of two positions either way round may work: the better comes first, or else the shorter.
        merits = [
            (np.ptp(way.at, axis=1) < 2 * np.pi) * (1 + way.transmission(False))
            - np.ptp(way.at, axis=1) / 1e3
            for way in ways
        ]
    linkages = ways[0]._replace(at=np.where((merits[0] >= merits[1])[:, None], ways[0].at, ways[1].at))

    def error(design: Design, at: Array) -> float:
        """Of P, and of a point of the coupler that is `size` away."""
        turned = np.radians(design.motion(at).links["coupler"].angle)
        twist = abs(np.exp(1j * (turned - turned[0])) - moves.turns).max()
        return float(max(abs(traced(design, at) - moves.points).max(), size * twist))

    named = ", ".join(f"{key} = {place(point)}" for key, point in given.items())
    goal = Goal(
        subject="these positions" + f" and pivots ({named})" * bool(given),
        advice="move a pivot or pin, or leave one free" if given else "move or turn one of the positions",
        error=error,
        tolerance=max(_EXACT, 1e-6 * size),
        transmission_angle=task.transmission_angle,
        full_turn=task.full_turn,
        size=1.5 * size,
    )
    return ranked(linkages, goal)


def _dyads(
    link: str, given: dict[str, complex], moves: _Moves, size: float, random: np.random.Generator
) -> tuple[Array, Array]:
    """Rows of a link's fixed pivot, and of its pin's places."""
    pivot, pin = (given.get(f"{link}_{end}") for end in ("pivot", "pin"))
    scatter = (
        size * random.uniform(0.3, 1.5, (_SAMPLES, 1)) * (random.normal(size=(_SAMPLES, 2)) @ [[1], [1j]])
    )
    if pivot is None:
        places = moves.carried(moves.points[0] + scatter if pin is None else np.array([[pin]]))
        return _center(places, random.permutation(scatter)), places
    if pin is None:
        return np.array([[pivot]]), moves.carried(_center(moves.seen(np.array([[pivot]])), scatter))

    places = moves.carried(np.array([[pin]]))
    if np.ptp(abs(places - pivot)) > _EXACT / 2:
        nearest = complex(_center(places, pivot - places[:, :1])[0, 0])
        advice = f"move the pivot to {place(nearest)}, or " if np.isfinite(nearest) else ""
        raise InputError(
            f"{link}_pivot = {place(pivot)} is not equally far from {link}_pin = {place(pin)} in every "
            f"position; {advice}leave one of them out"
        )
    return np.array([[pivot]]), places


def _center(places: Array, wish: Array) -> Array:
    """Of a circle through each row. If that leaves a choice, the nearest to `wish` from the first place.

    A point that the coupler turns about between two positions has the same place in both, which counts once.
    """
    repeats = np.tril(abs(places[0] - places[0, :, None]) < _EXACT / 4, -1).any(axis=1)
    first, *others = places.T[~repeats, :, None]
    center: Array = first + wish
    if others:
        chord = others[0] - first
        aside = (wish / chord).imag
        if len(others) == 2:
            third = (others[1] - first) / chord
            aside = (abs(third) ** 2 - third.real) / (2 * third.imag)
        center = first + chord * (0.5 + 1j * aside)
    return center
