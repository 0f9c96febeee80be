"""A design's plots, side by side."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cadmech.analysis.charts import Chart

_PANEL = 4.2, 3.0  # Inches.
_DEGREE_STEPS = [1, 1.8, 3, 4.5, 9, 10]


def plot_sheet(name: str, charts: Sequence[Chart], drive_unit: str, at: float | None) -> Figure:
    columns = 2 if len(charts) == 4 else min(len(charts), 3)
    rows, scale = math.ceil(len(charts) / columns), 1.5 if len(charts) == 1 else 1.0
    figure = Figure((scale * columns * _PANEL[0], scale * rows * _PANEL[1] + 0.3), layout="constrained")
    figure.suptitle(name, fontweight="bold")
    for index, chart in enumerate(charts, 1):
        axes = figure.add_subplot(rows, columns, index, polar=chart.kind == "polar")
        lines = [axes.plot(*_coordinates(chart, values))[0] for values in chart.curves.values()]
        if at is not None:
            start, length = chart.at[0], chart.at[-1] - chart.at[0]
            within = at if start <= at <= chart.at[-1] else start + (at - start) % length
            for line in lines:
                spot = (np.interp(within, chart.at, np.asarray(row, float)) for row in line.get_data())
                axes.plot(*spot, "o", color=line.get_color(), markersize=4)
        if list(chart.curves) != [chart.title.lower()]:
            axes.legend(lines, list(chart.curves), fontsize="small", framealpha=0.7)
        axes.set_title(chart.title + (f" ({chart.unit})" if chart.unit else ""))
        axes.grid(color="0.9")
        _scale(axes, chart, drive_unit)
    return figure


def _coordinates(chart: Chart, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if chart.kind == "path":
        return values[:, 0], values[:, 1]
    return np.radians(chart.at) if chart.kind == "polar" else chart.at, values


def _scale(axes: Axes, chart: Chart, drive_unit: str) -> None:
    low, high = chart.span
    room = 0.05 * (high - low)
    if chart.kind == "path":
        axes.set(xlabel="x", ylabel="y")
        axes.set_aspect("equal", adjustable="datalim")
    elif chart.kind == "polar":
        axes.set_ylim(min(low, 0), 1.05 * high)
        axes.yaxis.set_major_locator(MaxNLocator(3))
    else:
        axes.set(xlim=chart.at[[0, -1]], ylim=(low - room, high + room), xlabel=f"at ({drive_unit.strip()})")
        if drive_unit == "°":
            axes.xaxis.set_major_locator(MaxNLocator(8, steps=_DEGREE_STEPS))
    if chart.limit is not None:
        axes.axhline(chart.limit, color="tab:red", linestyle="--", linewidth=1)
