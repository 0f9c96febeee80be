"""The error of a point over the cycle, from length tolerances and the joints' play."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from cadmech.arrays import Array, zoom_to_minima
from cadmech.design import Design
from cadmech.errors import InputError, suggest
from cadmech.explore.tolerances.doubts import doubts, special_places
from cadmech.explore.tolerances.sizes import sizes_of
from cadmech.explore.tolerances.sources import Sources
from cadmech.explore.tolerances.spread import SIGMAS, Spread
from cadmech.export.files import write_together
from cadmech.export.text import csv_text
from cadmech.model.findings import Finding
from cadmech.model.plain import JSON_FORMAT, plain
from cadmech.motion.planar import PlanarTravel

AXES = ("x", "y", "size")
ASSUMPTIONS = (
    "Errors add to first order. Links are rigid; the drive, and any cam or tooth profile, is exact.",
    "Worst case: each length is at an end of its tolerance, and each joint at its worst within its play.",
    f"Statistics: lengths are independent and normal, with the tolerance at {SIGMAS} standard deviations. "
    "A pin bears in any direction alike, and a slider on either side, without rocking. "
    "The deviation in size is the root mean square distance.",
)
_STEPS, _CANDIDATES = 360, 3


@dataclass(frozen=True)
class PointError:
    """How far `point` may be from where it should be, in mm.

    `worst_case` and `deviation` have a row for each of `at`: x, y and size, or NaN where no figure holds.
    `summary` has the greatest of each over the cycle, and each tolerance's part in it; None unless `ok`.
    """

    point: str
    at: Array
    worst_case: Array
    deviation: Array
    summary: Mapping[str, Any] | None
    lengths: Mapping[str, float]
    plays: Mapping[str, float]
    findings: tuple[Finding, ...]

    @property
    def ok(self) -> bool:
        return self.summary is not None

    def to_dict(self) -> dict[str, Any]:
        """As `cadmech tolerances --json` gives it."""
        return plain(
            {"format": JSON_FORMAT, "point": self.point, "ok": self.ok}
            | {"lengths": self.lengths, "plays": self.plays}
            | dict(self.summary or {"worst_case": None, "deviation": None})
            | {"findings": [vars(finding) for finding in self.findings], "assumptions": ASSUMPTIONS}
        )

    def save(self, path: str | PathLike[str]) -> Path:
        """Writes the rows as a .csv file."""
        if (file := Path(path)).suffix.lower() != ".csv":
            raise InputError(f"{file}: the errors are written as a table; end the name in .csv")
        heads = ["at", *(f"{name}.{axis} (mm)" for name in ("worst_case", "deviation") for axis in AXES)]
        rows = plain(np.column_stack([self.at, self.worst_case, self.deviation]).round(9))
        write = partial(Path.write_text, data=csv_text([heads, *rows]), encoding="utf-8")
        return write_together(file.parent, {file.name: write})[0]


def point_error(
    design: Design,
    point: str,
    *,
    length: float | str = 0.1,
    play: float | str | None = None,
    lengths: Mapping[str, float | str] | None = None,
    plays: Mapping[str, float | str] | None = None,
) -> PointError:
    """Every dimension is within ± `length`, and every hole `play` wider than its pin; left out, by the fit.

    `lengths` and `plays` give single ones, by a dimension's name such as "A-B", or a joint's.
    """
    pipeline, travel = design._pipeline, design._pipeline.travel
    if not isinstance(travel, PlanarTravel):
        raise InputError(f"{design.name} moves in space; tolerances are worked out only in the plane")
    if point not in (moving := travel.skeleton.moving_points):
        raise InputError(f"'{point}' is no moving point of {design.name}; {suggest('', moving)}")
    sources = Sources(travel, point)
    sizes = sizes_of(pipeline, sources, "length", length, lengths or {})
    sizes |= sizes_of(pipeline, sources, "play", play, plays or {})
    spread_at = partial(Spread, sources, sizes)

    at = np.linspace(travel.cycle.start, travel.cycle.stop, _STEPS + 1)
    fine = spread_at(np.unique([*at, *travel.at(travel.samples), *special_places(travel)]))
    findings, rows = tuple(doubts(fine)), np.searchsorted(fine.at, at)
    summary = (
        None
        if not fine.holds.all()
        else {name: _peaks(fine, spread_at, name) for name in ("worst_case", "deviation")}
    )
    worst_case, deviation = (
        np.where(fine.holds[:, None], totals.T, np.nan)[rows]
        for totals in (fine.worst_case.sum(axis=2), np.sqrt(fine.variance.sum(axis=2)))
    )
    given = [
        {name: size for (own, name), size in sizes.items() if own == kind} for kind in ("length", "play")
    ]
    return PointError(point, at, worst_case, deviation, summary, given[0], given[1], findings)


def _peaks(fine: Spread, spread_at: Callable[[Array], Spread], measure: str) -> dict[str, Any]:
    """For each axis: the greatest error, where it is, and each tolerance's share of it or of its square."""

    def parts(spread: Spread) -> Array:
        return spread.worst_case if measure == "worst_case" else spread.variance

    def negated(at: Array) -> Array:
        totals = parts(spread_at(at)).sum(axis=2).reshape(len(AXES), len(AXES), -1)
        return -totals.diagonal().T.ravel()

    tops = np.concatenate([_highest_tops(row) for row in parts(fine).sum(axis=2)])
    low, high = fine.at[np.maximum(tops - 1, 0)], fine.at[np.minimum(tops + 1, len(fine.at) - 1)]
    places, depths = (one.reshape(len(AXES), -1) for one in zoom_to_minima(negated, low, high, 3, 17))
    at = places[np.arange(len(AXES)), depths.round(12).argmin(axis=1)]
    peaks = {}
    for axis, place, own in zip(AXES, at, parts(spread_at(at)).diagonal().T, strict=True):
        shares: dict[str, dict[str, float]] = {"lengths": {}, "plays": {}}
        for (kind, name), part in zip(fine.sizes, own, strict=True):
            shares[f"{kind}s"][name] = part / own.sum() if own.sum() > 1e-20 else 0.0
        error = own.sum() if measure == "worst_case" else np.sqrt(own.sum())
        peaks[axis] = {"error": error, "at": place, "shares": shares}
    return plain(peaks)


def _highest_tops(values: Array) -> Array:
    padded = np.pad(values, 1, constant_values=-np.inf)
    tops = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    return np.resize(tops[np.argsort(-values[tops], kind="stable")], _CANDIDATES)
