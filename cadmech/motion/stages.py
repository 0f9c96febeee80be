"""A linkage's motion as a chain of stages, each adding links to those already known."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cadmech.arrays import Array, rotation
from cadmech.model.mechanism import Cycle
from cadmech.model.skeleton import FRAME
from cadmech.model.track import Ground, Jet, Track, Tracks
from cadmech.motion.dyads import Pivot, Rail


class Stage(Protocol):
    def solve(self, known: Tracks, at: Array) -> dict[str, Track]: ...


def run(stages: Sequence[Stage], at: Array) -> dict[str, Track]:
    tracks: dict[str, Track] = {FRAME: Ground()}
    # Rates are rightly infinite at a dead center.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for stage in stages:
            tracks.update(stage.solve(tracks, at))
    return tracks


class Growing:
    """The stages so far, as one. Each new one is traced at much the same positions as the last was, so the
    tracks there are kept: else a chain would take the square of its length."""

    def __init__(self, first: Stage) -> None:
        self.stages = [first]
        self._kept: dict[bytes, tuple[int, dict[str, Track]]] = {}
        self._asked: set[bytes] = set()

    def add(self, stage: Stage) -> None:
        self.stages.append(stage)
        if self._asked:
            self._kept, self._asked = {key: self._kept[key] for key in self._asked}, set()

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        self._asked.add(key := at.tobytes())
        done, tracks = self._kept.get(key) or (0, dict(known))
        for stage in self.stages[done:]:
            tracks.update(stage.solve(tracks, at))
        self._kept[key] = len(self.stages), tracks
        return tracks


def into_cycle(at: Array, cycle: Cycle) -> Array:
    return cycle.start + (at - cycle.start) % cycle.length if cycle.closed else at


@dataclass(frozen=True)
class Crank:
    pivot: Pivot

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        center = known[FRAME].point(self.pivot.place)
        return {self.pivot.link: Track(rotation(at, math.pi / 180), 1.0, 0.0, {self.pivot.own: center})}


@dataclass(frozen=True)
class Ram:
    """A sliding driver: `at` is how far its point `own` is along the guide's direction."""

    rail: Rail
    own: complex

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        path = Jet(self.rail.start(self.own) + at * self.rail.direction, self.rail.direction, 0j)
        return {self.rail.link: self.rail.track(known[FRAME], self.own, path)}


@dataclass(frozen=True)
class Carried:
    """A redundant link, pinned at two points whose motion is already known."""

    a: Pivot
    b: Pivot

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        p, q = known[self.a.holder].point(self.a.place), known[self.b.holder].point(self.b.place)
        span = q.value - p.value
        turn = span / (self.b.own - self.a.own)
        rate, accel = np.divide(q.first - p.first, span).imag, np.divide(q.second - p.second, span).imag
        return {self.a.link: Track(np.divide(turn, abs(turn)), rate, accel, {self.a.own: p})}
