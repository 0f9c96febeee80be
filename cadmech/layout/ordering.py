"""Finds the lowest whole-number heights that meet a set of either-or rules.

Branch and bound over a matrix of longest paths: entry (i, j) is the least that j is known to be above i.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array

BASE, TOP = 0, 1  # Two of the heights: the base is at 0, and the top is the one to lower.
_TRIES_TO_FIND, _TRIES_TO_IMPROVE = 20_000, 600
_MANY_CHOICES = 1000  # With more, a try takes so long that most choices are better made without one.


class Above(NamedTuple):
    """Each of the heights `upper` is at least `by` more than each of `lower`."""

    upper: tuple[int, ...]
    lower: tuple[int, ...]
    by: int


class GaveUp(Exception):
    """Neither an answer nor a proof that there is none was found in the tries allowed."""


def lowest_heights(
    count: int, fixed: Sequence[Above], choices: Sequence[tuple[Above, Above]], improve: bool = True
) -> list[int] | None:
    """Heights that meet all of `fixed` and one side of each choice, the first by preference.

    None if there are none. The top is as low as it can be, unless proving that takes too many tries.
    """
    paths = np.where(np.eye(count), 0.0, -np.inf)
    if not all(_impose(paths, rule) for rule in fixed):
        return None
    table = _Choices(choices)
    to_improve = improve * _TRIES_TO_IMPROVE * _MANY_CHOICES // max(len(choices), _MANY_CHOICES)
    best = table.in_one_go(paths.copy()) if len(choices) > _MANY_CHOICES else None
    tries = to_improve if best else _TRIES_TO_FIND
    pending: list[tuple[Array, Above | None]] = [(paths, None)]
    while pending and tries:
        tries -= 1
        paths, rule = pending.pop()
        paths = paths.copy()
        rules = ([rule] if rule else []) + ([Above((BASE,), (TOP,), 1 - best[TOP])] if best else [])
        if not (all(_impose(paths, rule) for rule in rules) and table.propagate(paths)):
            continue
        if options := table.first_broken(paths):
            pending += [(paths, option) for option in reversed(options)]
        else:
            best, tries = paths[BASE].astype(int).tolist(), to_improve
    if best is None and pending:
        raise GaveUp
    return best


def _impose(paths: Array, rule: Above) -> bool:
    """Adds the rule in place; False if it contradicts what is known."""
    into, onward = paths[:, rule.lower].max(axis=1), paths[rule.upper, :].max(axis=0)
    if (into + onward).max() + rule.by > 0:
        return False
    np.maximum(paths, into[:, None] + rule.by + onward, out=paths)
    return True


class _Choices:
    """All choices as arrays of (choice, side, member), short groups padded with their first member."""

    def __init__(self, choices: Sequence[tuple[Above, Above]]) -> None:
        self.choices = choices
        rules = [rule for choice in choices for rule in choice]
        width = max((len(group) for rule in rules for group in rule[:2]), default=1)
        padded = [[group + group[:1] * (width - len(group)) for group in rule[:2]] for rule in rules]
        self.upper, self.lower = np.array(padded, int).reshape(-1, 2, 2, width).transpose(2, 0, 1, 3)
        self.by = np.array([rule.by for rule in rules]).reshape(-1, 2)

    def propagate(self, paths: Array) -> bool:
        """Imposes each side that has become the only one possible; False if a choice has none left."""
        upper, lower = self.upper[..., None], self.lower[..., None, :]
        while True:
            possible = paths[upper, lower].max(axis=(2, 3)) + self.by <= 0
            if not possible.any(axis=1).all():
                return False
            forced = possible & ~possible[:, ::-1] & (paths[lower, upper].min(axis=(2, 3)) < self.by)
            if not forced.any():
                return True
            if not all(_impose(paths, self.choices[row][side]) for row, side in np.argwhere(forced)):
                return False

    def first_broken(self, paths: Array) -> list[Above]:
        """The sides of the choice that the lowest heights break worst, the more promising first."""
        broken, cost = self._appraised(paths, slice(None))
        if not broken.any():
            return []
        row = int(np.where(broken, cost.sum(axis=1), -np.inf).argmax())
        return [self.choices[row][side] for side in cost[row].argsort(kind="stable")]

    def in_one_go(self, paths: Array) -> list[int] | None:
        """Heights from the more promising side of each choice, never going back; None at a dead end."""
        while self.propagate(paths):
            rows = np.flatnonzero(self._appraised(paths, slice(None))[0])
            if not len(rows):
                return paths[BASE].astype(int).tolist()
            for row in rows[: len(paths)]:
                (is_broken,), (cost,) = self._appraised(paths, slice(row, row + 1))
                sides = (self.choices[row][side] for side in cost.argsort(kind="stable"))
                if is_broken and not any(_impose(paths, side) for side in sides):
                    return None
        return None

    def _appraised(self, paths: Array, rows: slice) -> tuple[Array, Array]:
        """Whether the lowest heights break each choice, and how high the top would be with each side."""
        heights, headroom, upper = paths[BASE], paths[:, TOP], self.upper[rows]
        floor = heights[self.lower[rows]].max(axis=2) + self.by[rows]
        return (heights[upper].min(axis=2) < floor).all(axis=1), floor + headroom[upper].max(axis=2)
