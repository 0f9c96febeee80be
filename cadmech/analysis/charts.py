"""The numbers behind a design's plots, ready to be drawn on the page or on paper."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import PluginError, suggest
from cadmech.model.mechanism import Mechanism
from cadmech.model.plots import Plot
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.motion.motion import Motion
from cadmech.motion.travel import Travel

_STEPS, _MOST_LINKS = 720, 6
_NOISE = 1e-9  # Of a curve's own size, or of 1: a change that is only rounding.


@dataclass(frozen=True)
class Chart:
    """Each curve has a value for each of `at`, or for a path a point. NaN is a break in it.

    `span` is the range of values to show, and `limit` one to mark with a line.
    """

    title: str
    kind: Literal["cycle", "polar", "path"]
    unit: str
    at: Array
    curves: Mapping[str, Array]
    span: tuple[float, float]
    limit: float | None = None


def chart_positions(travel: Travel) -> Array:
    return travel.at(np.linspace(0, 1, _STEPS + 1))


def plots_of(mechanism: Mechanism, values: Mapping[str, Array]) -> list[Plot]:
    """Those that it declares; or else its tracing points' paths, its values and its motion."""
    if mechanism.plots:
        return list(mechanism.plots)
    moving = [link for link in mechanism.skeleton.links if link != FRAME]
    paths = [Plot.of_path("Paths", *points)] if (points := traced_points(mechanism)) else []
    own = [Plot(name.replace("_", " ").capitalize(), [name]) for name in values]
    slides = (
        [one.name for one in mechanism.skeleton.slides] if isinstance(mechanism.skeleton, Skeleton) else []
    )
    along = Plot.of_slides(*slides[:_MOST_LINKS]) if slides else ()
    return [*paths, *own, *along, *Plot.of_links(*moving[-_MOST_LINKS:])]


def traced_points(mechanism: Mechanism) -> list[str]:
    """The points of its plots of paths; or if it declares no plots, the moving points that are no joint."""
    skeleton = mechanism.skeleton
    if mechanism.plots:
        points = (str(p) for plot in mechanism.plots if plot.kind == "path" for p in plot.labeled.values())
        return list(dict.fromkeys(points))
    if not isinstance(skeleton, Skeleton):
        return [point for point, (link, _) in skeleton.marks.items() if link != FRAME]
    joints = {pin.name for pin in skeleton.pins} | {slide.point for slide in skeleton.slides}
    return [point for point in skeleton.moving_points if point not in joints]


def charts_of(
    plots: list[Plot], motion: Motion, values: Mapping[str, Array], units: Mapping[str, str], jams: bool
) -> Iterator[Chart]:
    """`jams` says that the cycle ends at a dead center, where rates are infinite."""
    paths = {name: point.position for name, point in motion.points.items()}
    for plot in plots:
        named, curves = paths if plot.kind == "path" else values, {}
        for label, curve in plot.labeled.items():
            if isinstance(curve, str) and curve not in named:
                raise PluginError(f"the plot '{plot.title}' asks for '{curve}'; {suggest(curve, named)}")
            rows = named[curve] if isinstance(curve, str) else np.broadcast_to(curve(motion), motion.at.shape)
            curves[label] = np.where(np.isfinite(rows), rows, np.nan)
        first = next(iter(plot.labeled.values()), None)
        unit = units.get(first, "") if plot.unit is None and isinstance(first, str) else plot.unit or ""
        span = span_of(np.ravel([*curves.values()]), jams and plot.kind != "path")
        yield Chart(plot.title, plot.kind, unit, motion.at, curves, span)


def span_of(values: Array, has_poles: bool = False) -> tuple[float, float]:
    """Without the peaks at any poles, which would flatten all the rest."""
    values = values[np.isfinite(values)]
    if not len(values):
        return -1.0, 1.0
    low, high = float(values.min()), float(values.max())
    if has_poles:
        least, most = np.percentile(values, [15, 85])
        low, high = max(low, least - (most - least)), min(high, most + (most - least))
    size = max(abs(low), abs(high))
    if high - low > _NOISE * max(size, 1.0):
        return low, high
    room = 0.1 * size if size > _NOISE else 1.0
    return low - room, high + room
