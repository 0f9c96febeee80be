"""The search: evolution over the whole box, a local solver, and a walk among the sizes that can be made."""

import math
import warnings
from itertools import combinations, islice, product

import numpy as np
from scipy.optimize import differential_evolution, minimize
from scipy.spatial.distance import cdist

from cadmech.arrays import Array
from cadmech.explore.optimization.trials import BREAKS_LIMIT, FAILS_CHECK, FINE, Point, Trial, Trials

_GENERATIONS, _STARTS, _MOST_CORNERS, _MOST_DRAWS = 6, 3, 32, 6
_BARRIER = 10.0  # What a local solver is told of a design without figures. Its others are near 1.


class Search:
    def __init__(self, trials: Trials, seed: int, effort: int) -> None:
        self.trials, self.effort, self.random = trials, effort, np.random.default_rng(seed)
        self.low, self.high = np.array([(one.first, one.last) for one in trials.variables], float).T
        self.smooth = np.array([not one.whole for one in trials.variables])
        self.population = (6 + 4 * len(self.low)) * effort

    def best(self, start: Point | None) -> Trial:
        """By the summary alone at first. Only if that design fails the check does the check join in."""
        trials = self.trials
        given = [trials.at(start)] if start else []
        if (self.high - self.low + 1).prod() <= self.population * _GENERATIONS:
            for point in product(*(range(one.first, one.last + 1) for one in trials.variables)):
                trials.at(point)
            while trials.rank(leader := trials.ranked()[0])[0] == FINE and not leader.verdict:
                trials.check(leader)
            return leader
        self._evolve(self._drawn())
        for trial in self._apart(trials.ranked(), _STARTS * self.effort):
            if self.smooth.any() and trials.rank(trial)[0] <= BREAKS_LIMIT:
                self._round(self._solve(trial))
        self._walk(trials.ranked()[0])
        leader = trials.ranked()[0]
        if trials.rank(leader)[0] != FINE or not trials.check(leader).problem:
            return leader
        return self._best_that_passes(given)

    def _best_that_passes(self, given: list[Trial]) -> Trial:
        trials = self.trials

        def leader() -> Trial:
            return next(trial for trial in trials.ranked() if trial.verdict)

        self._probe(given)
        if np.count_nonzero(self.smooth) > 1:
            self._round(self._solve(leader()))
        self._walk(leader())
        return leader()

    def _probe(self, given: list[Trial]) -> None:
        """Checks a few designs that would be the best if they passed, each far from those that failed."""
        trials, span = self.trials, self.high - self.low
        self._drawn()
        trials.checking = True
        for trial in given:
            trials.at(trial.point)
        for count in range(_MOST_DRAWS * self.population // 2):
            hopeful = [trial.point for trial in trials.ranked() if trials.is_worth_checking(trial)]
            if not hopeful or (trials.has_passed and count >= self.population // 2):
                return
            failed = [trial.point for trial in trials.ranked() if trials.rank(trial)[0] == FAILS_CHECK]
            trials.at(hopeful[cdist(hopeful / span, failed / span).min(axis=1).argmax()])

    def _drawn(self) -> list[Trial]:
        """A first population, from a Latin hypercube; and from more, while no design has its figures."""
        drawn, count = self.trials.ranked()[:2], 2 * self.population
        for _ in range(_MOST_DRAWS):
            strata = np.column_stack([self.random.permutation(count) for _ in self.low])
            shares = (strata + self.random.random(strata.shape)) / count
            drawn += map(self.trials.at, np.floor(self.low + shares * (self.high - self.low + 1)))
            drawn.sort(key=self.trials.rank)
            if self.trials.rank(drawn[0])[0] <= BREAKS_LIMIT:
                break
        return drawn[: self.population]

    def _evolve(self, drawn: list[Trial]) -> None:
        def energy(counts: Array) -> float:
            tier, amount = self.trials.rank(self.trials.at(np.round(counts)))
            return 4 * tier + math.atan(amount)

        differential_evolution(
            energy,
            list(zip(self.low - 0.49, self.high + 0.49, strict=True)),
            init=np.array([trial.point for trial in drawn]),
            maxiter=_GENERATIONS + 2 * (self.effort - 1),
            recombination=0.9,
            tol=0,
            polish=False,
            seed=self.random,
        )

    def _apart(self, ranked: list[Trial], count: int) -> list[Trial]:
        """The best few that are not neighbors, so that they may lead to different optima."""
        chosen: list[Trial] = []
        near = np.where(self.smooth, (self.high - self.low) / 4, 0)
        for trial in ranked:
            if all((abs(np.subtract(trial.point, other.point)) > near).any() for other in chosen):
                chosen.append(trial)
        return chosen[:count]

    def _solve(self, start: Trial) -> Trial:
        """The best that a local solver meets, with sizes unrounded and whole numbers held."""
        trials, smooth, seen = self.trials, self.smooth, [start]
        low, span = self.low[smooth], (self.high - self.low)[smooth]
        measured = [trial for trial in trials.tried.values() if trials.rank(trial)[0] <= BREAKS_LIMIT]
        costs = [trials.objective.cost(trial.values[0]) for trial in measured]
        origin, scale = trials.objective.cost(start.values[0]), np.ptp(np.percentile(costs, [10, 90])) or 1.0

        def measures(shares: Array) -> Array:
            """The cost, and then what must not be below zero."""
            counts = np.array(start.point)
            counts[smooth] = np.round(low + np.nan_to_num(shares) * span, 9)
            seen.append(trial := trials.at(counts))
            if trials.rank(trial)[0] > BREAKS_LIMIT:
                return np.array([_BARRIER, *[-1.0] * (len(trials.limits) + 1)])
            margins = [
                limit.margin(value) for limit, value in zip(trials.limits, trial.values[1:], strict=True)
            ]
            spare = trials.check(trial).margin / _BARRIER if trials.checking else 1.0
            return np.array([(trials.objective.cost(trial.values[0]) - origin) / scale, *margins, spare])

        # A gap is known only to a fiftieth of a millimeter, which is too rough for differences.
        method, options = (
            ("COBYLA", {"rhobeg": 0.05, "tol": 0.5 / span.max(), "maxiter": 12 * len(span) * self.effort})
            if trials.checking
            else ("SLSQP", {"eps": 1e-5, "ftol": 1e-6, "maxiter": 15})
        )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = minimize(
                lambda shares: measures(shares)[0],
                (np.array(start.point)[smooth] - low) / span,
                method=method,
                bounds=[(0, 1)] * len(span),
                constraints={"type": "ineq", "fun": lambda shares: measures(shares)[1:]},
                options=options,
            )
        # It ends on its limits, perhaps a hair outside them.
        return seen[-1] if measures(found.x)[1:].min() > -1e-3 else min(seen, key=trials.rank)

    def _round(self, trial: Trial) -> None:
        """Tries the sizes on either side, the nearest first."""
        sides = [dict.fromkeys((round(x), math.floor(x + 1e-6), math.ceil(x - 1e-6))) for x in trial.point]
        corners = [self.trials.at(corner) for corner in islice(product(*sides), _MOST_CORNERS)]
        if self.trials.rank(nearest := min(corners, key=self.trials.rank))[0] != FINE:
            self._walk(nearest, 1)

    def _walk(self, trial: Trial, stride: int | None = None) -> None:
        """Steps downhill in ever shorter strides. It only compares designs, so it can go up to a jump."""
        axes = np.eye(len(self.low))
        singles = [*axes, *-axes]
        pairs = [a + b for a, b in combinations(singles, 2) if (a + b).any()]
        stride = stride or 4 ** int(math.log((self.high - self.low).max() / 16 + 1, 4))
        for _ in range(60 * self.effort):
            for move in singles if stride > 4 else singles + pairs:
                if (ahead := self._along(trial, stride * move)) is not trial:
                    trial = ahead
                    break
            else:
                if not (stride := stride // 4):
                    return

    def _along(self, trial: Trial, move: Array) -> Trial:
        """Goes on in doubling moves for as long as that helps."""
        while self.trials.rank(ahead := self.trials.at(trial.point + move)) < self.trials.rank(trial):
            trial, move = ahead, 2 * move
        return trial
