"""The positions and times of an animation that loops without a jump."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from cadmech.arrays import Array
from cadmech.model.placement import inverted
from cadmech.model.skeleton import FRAME
from cadmech.motion.travel import Travel

_SHORTEST, _LONGEST = 2.0, 20.0  # Seconds. A loop outside these is hard to watch.
_MOST_CYCLES, _MOST_KEYFRAMES = 6, 30_000  # Two cycles are always allowed: there and back costs as much.
_SAME = 1e-6  # Radians, or of the mechanism's size.

LooksSame: TypeAlias = Callable[[str, Array], bool]
"""Whether a link looks as before after a rigid motion, (4, 4), in its own coordinates."""


class Keyframes(NamedTuple):
    """`matrices` holds each link's axes: (links, times, 4, 4)."""

    times: Array
    matrices: Array


class Loop(NamedTuple):
    """From the phase `first` over `span` phases, and then, if it `returns`, back again."""

    first: float
    span: int
    returns: bool = False

    def phases(self, progress: Array) -> Array:
        """`progress` runs from 0 to 1, evenly in time."""
        return self.first + self.span * (np.sin(np.pi * progress) ** 2 if self.returns else progress)


def loop_of(travel: Travel, at: float, speed: float, looks_same: LooksSame | None = None) -> Loop:
    """The shortest way from `at`, as the drive runs, after which every link is back or `looks_same`."""
    first, way = travel.phase(at), -1 if speed < 0 else 1
    if not travel.cycle.closed:
        return Loop(first, 2 * way)  # Past phase 1 it runs back again.
    most = np.clip(_MOST_KEYFRAMES // len(travel.samples), 2, _MOST_CYCLES)
    matrices = travel.matrices(first + way * np.arange(most + 1.0))
    moves = inverted(matrices[:, :1]) @ matrices
    is_same = abs(moves - np.eye(4)) < _SAME * np.array([1, 1, 1, travel.skeleton.size])
    is_same[_rollers(travel), ..., :2] = True  # Their X and Y axes may point anywhere.
    is_back = is_same.all(axis=(2, 3))
    for cycles in range(1, most + 1):
        away = (link for link, index in travel.link_index.items() if not is_back[index, cycles])
        if all(looks_same and looks_same(link, moves[travel.link_index[link], cycles]) for link in away):
            return Loop(first, way * cycles)
    return Loop(first, way, returns=True)


def _rollers(travel: Travel) -> list[int]:
    """A follower's roller is round, and would never be back: its cam must not run backwards for that."""
    skeleton = travel.skeleton
    shafts = {link for joint in skeleton.joints if FRAME in joint.links for link in joint.links}
    rolling = (contact.links[1] for contact in skeleton.contacts if contact.rolls)
    return [travel.link_index[link] for link in rolling if link not in shafts]


def fine_progress(travel: Travel, loop: Loop) -> Array:
    """From 0 to 1, at the travel's own samples, which keep every link to a few degrees a step."""
    if travel.cycle.closed:
        phases = np.add.outer(range(abs(loop.span)), travel.samples).ravel()
    else:
        phases = np.concatenate([travel.samples, 2 - travel.samples])
    shares = (phases - loop.first) / loop.span % 1
    if loop.returns:
        there = np.append(np.arcsin(np.sqrt(shares)) / np.pi, 0.5)
        shares = np.concatenate([there, 1 - there])
    inner = np.unique(shares.round(6))
    return np.concatenate([[0.0], inner[(inner > 0) & (inner < 1)], [1.0]])


def keyframes(travel: Travel, at: float, speed: float) -> Keyframes:
    """One loop from `at`. `speed` is in radians or mm a second."""
    cycle, loop = travel.cycle, loop_of(travel, at, speed)
    progress = fine_progress(travel, loop)
    cycles = abs(loop.span) * (2 if loop.returns else 1)
    distance = cycles * (math.radians(cycle.length) if travel.skeleton.turns else cycle.length)
    duration = min(max(distance / abs(speed), _SHORTEST), _LONGEST) if speed else _SHORTEST
    return Keyframes(duration * progress, travel.matrices(loop.phases(progress)))


def quaternions(matrices: Array) -> Array:
    """(x, y, z, w) for a row of rigid motions, with signs that never jump."""
    turn = matrices[:, :3, :3]
    trace, skew = np.trace(turn, axis1=1, axis2=2), (turn - turn.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]]
    # Each row of this table is the quaternion times one of its own entries.
    table = np.empty((len(turn), 4, 4))
    table[:, :3, :3] = turn + turn.swapaxes(1, 2) + (1 - trace)[:, None, None] * np.eye(3)
    table[:, 3, :3], table[:, :3, 3], table[:, 3, 3] = skew, skew, 1 + trace
    rows = table[np.arange(len(turn)), table.diagonal(axis1=1, axis2=2).argmax(axis=1)]
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    rows[1:] *= np.cumprod(np.where(np.vecdot(rows[1:], rows[:-1]) < 0, -1, 1))[:, None]
    return rows
