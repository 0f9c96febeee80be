"""Finds the parameters that make one figure best, under limits on others and a passing check."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cadmech.design import Design
from cadmech.errors import InputError, suggest
from cadmech.explore.optimization.goals import limit_of, objective_of
from cadmech.explore.optimization.keys import look_up
from cadmech.explore.optimization.trials import FINE, Point, Trial, Trials
from cadmech.explore.optimization.variables import Variable, validated, variable_of
from cadmech.limits import EFFORT
from cadmech.model.findings import Finding
from cadmech.model.plain import JSON_FORMAT, plain


@dataclass(frozen=True)
class Optimum:
    """The best design found. Unless `ok`, `design` is None and the rest tell of the nearest miss.

    `values` has what was varied, and `figures` the objective and what is limited, each by its key.
    """

    design: Design | None
    values: Mapping[str, float]
    figures: Mapping[str, Any]
    findings: tuple[Finding, ...]
    tried: int
    checked: int

    @property
    def ok(self) -> bool:
        return self.design is not None

    def to_dict(self) -> dict[str, Any]:
        """As `cadmech optimize --json` gives it."""
        fields = {name: value for name, value in vars(self).items() if name != "design"}
        findings = [vars(finding) for finding in self.findings]
        return plain({"format": JSON_FORMAT, "ok": self.ok} | fields | {"findings": findings})


def optimize(
    design: Design,
    vary: Mapping[str, Sequence[Any]],
    *,
    maximize: str | None = None,
    minimize: str | None = None,
    target: tuple[str, Any] | None = None,
    limits: Iterable[str] = (),
    steps: Mapping[str, Any] | None = None,
    seed: int = 0,
    effort: int = 1,
    progress: Callable[[str], None] | None = None,
) -> Optimum:
    """`vary` gives two bounds for each key, and `steps` what its value is to be a multiple of.

    A limit is text such as "time_ratio<=1.2". The same `seed` gives the same result.
    """
    from cadmech.explore.optimization.search import Search  # SciPy is slow to load.

    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"seed = {seed!r}: must be a whole number, 0 or more")
    if not isinstance(effort, int) or not 1 <= effort <= EFFORT:
        raise InputError(f"effort = {effort!r}: must be a whole number from 1 to {EFFORT}")
    variables = _variables(design, vary, steps or {})
    objective = objective_of(design, maximize, minimize, target)
    bounds = [limit_of(design, text) for text in ([limits] if isinstance(limits, str) else limits)]
    trials = Trials(design, variables, objective, bounds, progress or (lambda _: None))
    best = Search(trials, seed, effort).best(_start(design, variables))

    found = trials.made(best.point) if trials.rank(best)[0] == FINE else None
    findings = [*found.check().findings, *_missed(trials, best)] if found else [*_unmet(trials, best)]
    if trials.faults:
        message = f"cadmech or a plugin failed on {len(trials.faults)} designs, such as {trials.faults[0]}"
        findings.append(Finding("warning", "fault", message))
    values = {one.key: one.value(count) for one, count in zip(variables, best.point, strict=True)}
    figures = {one.key: value for one, value in zip(trials.figures, best.values, strict=False)}
    return Optimum(found, values, figures, tuple(findings), len(trials.tried), trials.checks)


def _variables(design: Design, vary: Mapping[str, Sequence[Any]], steps: Mapping[str, Any]) -> list[Variable]:
    if not vary:
        raise InputError("name something to vary, and its bounds")
    for key in steps.keys() - vary.keys():
        raise InputError(f"'{key}' has a step but is not varied; {suggest(key, vary)}")
    variables = [variable_of(design, key, bounds, steps.get(key)) for key, bounds in vary.items()]
    if len({one.path for one in variables}) < len(variables):
        raise InputError(f"two of {', '.join(vary)} are the same; vary each once")
    return variables


def _start(design: Design, variables: Sequence[Variable]) -> Point | None:
    """The design as it is given, unless it leaves a variable out."""
    try:
        return tuple(round(look_up(validated(design), one.path) / one.step) for one in variables)
    except (LookupError, TypeError):
        return None


def _missed(trials: Trials, best: Trial) -> Iterator[Finding]:
    """If the target is off by more than a thousandth."""
    figure, target = trials.objective.figure, trials.objective.target
    if target is not None and (off := abs(best.values[0] - target)) > 1e-3 * (abs(target) or 1.0):
        message = f"{figure.key} misses its target of {figure.text(target)} by {figure.text(off)}"
        yield Finding("warning", "target-missed", message)


def _unmet(trials: Trials, best: Trial) -> Iterator[Finding]:
    if not best.values:
        yield Finding(
            "error", "refused", f"every design was refused; at {trials.place(best.point)}: {best.refusal}"
        )
        return
    if best.values[0] is None:
        yield Finding(
            "error", "no-figure", f"{trials.objective.figure.key} has no value in the nearest design"
        )
    for column, limit in enumerate(trials.limits, 1):
        if limit.is_met(value := best.values[column]):
            continue
        message = f"{limit} is not met: the nearest design has {limit.figure.text(value)}"
        if isinstance(limit.bound, float) and value is not None:
            message += f", which is {limit.figure.text(abs(value - limit.bound))} off"
        if any(trial.values and limit.is_met(trial.values[column]) for trial in trials.ranked()):
            message += "; it can be met, but not with the rest"
        yield Finding("error", "limit", message)
    if best.verdict and best.verdict.problem:
        message = f"no design within the limits passes the check; in the nearest, {best.verdict.problem}"
        yield Finding("error", "check", message)
