"""One file of plots, or of diagrams."""

from collections.abc import Sequence
from pathlib import Path

from cadmech.analysis.charts import Chart
from cadmech.errors import InputError, suggest
from cadmech.motion.planar import PlanarTravel
from cadmech.pipeline import Pipeline

# What to leave out of each kind of file, so that the same design gives the same bytes.
_UNDATED = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.hashsalt": "cadmech",
    "axes.formatter.useoffset": False,
}


def require_sheet(suffix: str) -> None:
    if suffix.lower() not in _UNDATED:
        raise InputError(f"cannot plot to '{suffix}' files; end the name in {', '.join(_UNDATED)}")


def write_sheet(
    pipeline: Pipeline, path: Path, at: float | None, only: Sequence[str], skeleton: bool
) -> None:
    """`at` is marked on the plots, or is where the `skeleton` is drawn."""
    if skeleton and only:
        raise InputError(
            "only chooses among the plots, and the skeleton's sheet has none; leave one of them out"
        )
    if skeleton and not isinstance(pipeline.travel, PlanarTravel):
        raise InputError(f"{pipeline.name} moves in space, so it has no plane skeleton; leave skeleton out")
    charts = [] if skeleton else _chosen(pipeline, only)

    import matplotlib.style

    from cadmech.export.sheets.diagrams import diagram_sheet
    from cadmech.export.sheets.plots import plot_sheet

    with matplotlib.style.context(["default", _STYLE]):
        unit = pipeline.travel.skeleton.drive_unit
        if skeleton:
            figure = diagram_sheet(pipeline, pipeline.position(at))
        else:
            figure = plot_sheet(pipeline.name, charts, unit, at)
        figure.savefig(path, dpi=150, metadata=_UNDATED[path.suffix.lower()])


def _chosen(pipeline: Pipeline, only: Sequence[str]) -> list[Chart]:
    """The gaps are measured only if they are asked for."""
    charts = {chart.title.lower(): chart for chart in pipeline.motion_charts()}
    wanted = [title.lower().replace("_", " ") for title in ([only] if isinstance(only, str) else only)]
    if not wanted or not charts.keys() >= set(wanted):
        try:
            charts |= {chart.title.lower(): chart for chart in pipeline.gap_charts()}
        except InputError:  # Its parts cannot be made, but its motion can still be plotted.
            if "gap" in wanted:
                raise
    for title in wanted:
        if title not in charts:
            raise InputError(f"only = '{title}': {pipeline.name} has no such plot; {suggest(title, charts)}")
    return [charts[title] for title in wanted or charts]
