"""Tries designs, each once, and ranks them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.explore.optimization.goals import Limit, Objective, figures_of
from cadmech.explore.optimization.variables import Variable, settings_of

Point: TypeAlias = tuple[float, ...]  # Each variable in its own steps: whole numbers can be made.

FINE, FAILS_CHECK, BREAKS_LIMIT, HAS_NULL, REFUSED = range(5)
_FAR = 5.0  # mm: a report lists no wider gap.


class Verdict(NamedTuple):
    """Of the check. `margin` is the gap to spare in mm, and below zero if it fails."""

    margin: float
    problem: str | None


@dataclass
class Trial:
    """`values` has the objective's figure and then each limit's. A refused design has none."""

    point: Point
    values: tuple[Any, ...] = ()
    refusal: str = ""
    verdict: Verdict | None = None

    @property
    def can_be_made(self) -> bool:
        return all(count % 1 == 0 for count in self.point)


class Trials:
    """While `checking`, a design is checked if it would be the best so far, and only then."""

    def __init__(
        self,
        design: Design,
        variables: Sequence[Variable],
        objective: Objective,
        limits: Sequence[Limit],
        progress: Callable[[str], None],
    ) -> None:
        self.design, self.variables, self.objective, self.limits = design, variables, objective, limits
        self.figures = [objective.figure, *(limit.figure for limit in limits)]
        self.tried: dict[Point, Trial] = {}
        self.faults: list[str] = []
        self.checking, self.checks = False, 0
        self._culprits: set[tuple[str, str]] = set()
        self._progress, self._leader, self._passed_cost = progress, Trial(()), math.inf

    def made(self, point: Point) -> Design:
        return self.design.with_settings(**settings_of(self.design, self.variables, point))

    def place(self, point: Point) -> str:
        pairs = zip(self.variables, point, strict=True)
        return ", ".join(f"{variable.key} = {variable.value(count):g}" for variable, count in pairs)

    def at(self, counts: Iterable[float]) -> Trial:
        pairs = zip(self.variables, counts, strict=True)
        point = tuple(float(min(max(count, one.first), one.last)) for one, count in pairs)
        trial = self.tried.get(point) or self.tried.setdefault(point, self._measured(point))
        if trial.can_be_made:
            if self.checking and self.is_worth_checking(trial):
                self.check(trial)
            self._leader = min(self._leader, trial, key=self.rank)
        self._report()
        return trial

    def is_worth_checking(self, trial: Trial) -> bool:
        return trial.verdict is None and self.rank(trial) < (FINE, self._passed_cost)

    @property
    def has_passed(self) -> bool:
        return self._passed_cost < math.inf

    def _measured(self, point: Point) -> Trial:
        try:
            with np.errstate(all="ignore"):
                figures = figures_of(self.made(point), any(one.needs_check for one in self.figures))
        except (ValueError, ArithmeticError) as error:
            return Trial(point, refusal=self._reason(point, error))
        return Trial(point, tuple(one.read(figures) for one in self.figures))

    def _reason(self, point: Point, error: Exception) -> str:
        if isinstance(error, InputError):
            return " ".join(str(error).splitlines())
        self.faults.append(f"{type(error).__name__} at {self.place(point)}: {error}")
        return f"a fault in cadmech or a plugin: {self.faults[-1]}"

    def check(self, trial: Trial) -> Verdict:
        if trial.verdict is None:
            self.checks += 1
            trial.verdict = self._verdict(trial.point)
            if trial.verdict.problem is None and trial.can_be_made and self.rank(trial)[0] == FINE:
                self._passed_cost = min(self._passed_cost, self.rank(trial)[1])
        return trial.verdict

    def _verdict(self, point: Point) -> Verdict:
        try:
            design = self.made(point)
            report = design.check()
        except (ValueError, ArithmeticError) as error:
            return Verdict(-self.design._pipeline.travel.skeleton.size, self._reason(point, error))
        # Only pairs that have failed count: the gaps that the stock sets would hide the one that closes.
        clearance = design._spec.check.clearance
        spare = {pair.parts: pair.gap - clearance for pair in report.pairs if pair.kind == "free"}
        self._culprits.update(parts for parts in spare if spare[parts] < 0)
        margin = min((spare[parts] for parts in self._culprits & spare.keys()), default=_FAR)
        if report.ok:
            return Verdict(max(margin, 0.0), None)
        return Verdict(margin if margin < 0 else -_FAR, report.findings[0].message)

    def rank(self, trial: Trial) -> tuple[int, float]:
        """Lower is better. A design that has not been checked is taken to pass."""
        if not trial.values:
            return REFUSED, 0.0
        pairs = [pair for pair in zip(self.limits, trial.values[1:], strict=True) if pair[1] is not None]
        misses = [abs(limit.margin(value)) for limit, value in pairs if not limit.is_met(value)]
        if None in trial.values:
            return HAS_NULL, sum(misses)
        if misses:
            return BREAKS_LIMIT, sum(misses)
        if trial.verdict and trial.verdict.problem:
            return FAILS_CHECK, -trial.verdict.margin
        return FINE, self.objective.cost(trial.values[0])

    def ranked(self) -> list[Trial]:
        """Those that can be made, the best first."""
        return sorted((trial for trial in self.tried.values() if trial.can_be_made), key=self.rank)

    def _report(self) -> None:
        figure, found = self.objective.figure, self.rank(self._leader)[0] == FINE
        best = f"best {figure.key} {figure.text(self._leader.values[0])}" if found else "none will do yet"
        self._progress(f"Tried {len(self.tried)} designs and checked {self.checks}: {best}")
