"""Terminal output, for people."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cadmech.design import Design
from cadmech.host.hooks import MechanismType
from cadmech.model.findings import Report
from cadmech.motion.spatial import SpatialTravel
from cadmech.spec.describe import entries, inline

if TYPE_CHECKING:
    from rich.console import Console

_MOST_FINDINGS, _GAPS_OF_A_KIND = 10, {"free": 4, "fit": 2, "contact": 3}


@cache
def _console() -> "Console":
    from rich.console import Console  # JSON output never pays for loading Rich.

    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Gives a function that says what is being done, on a terminal's standard error only."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda doing: status.update(Text(doing))


def _table(rows: Iterable[Sequence[str]], heads: Sequence[str] = (), numeric: Sequence[int] = ()) -> None:
    from rich.padding import Padding
    from rich.table import Table

    rows = list(rows)
    table = Table(box=None, show_header=bool(heads), header_style="dim", pad_edge=False)
    for column in range(len(rows[0]) if rows else 0):
        justify: Any = "right" if column in numeric else "left"
        table.add_column(heads[column] if heads else "", justify=justify, overflow="fold")
    for row in rows:
        table.add_row(*row)
    _console().print(Padding(table, (0, 0, 0, 2), expand=False))


def _heading(text: str) -> None:
    _console().print(f"\n{text}", style="bold")


def _number(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:.5g}" if abs(value) < 1e5 else f"{value:.0f}"
    return f"[{', '.join(map(_number, value))}]" if isinstance(value, list) else str(value)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(row, dict) for row in value)


def _flattened(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _flattened(f"{key}.{name}" if key else name, item)
    elif value is not None and not _is_table(value):
        yield key, value


def _figures(design: Design, figures: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in _flattened("", figures):
        unit = design._pipeline.mechanism.units.get(
            key.rpartition(".")[2]
        ) or design._pipeline.mechanism.units.get(key.partition(".")[0], "")
        yield key, _number(value) + (unit if unit == "°" else f" {unit}".rstrip())


def _summary(design: Design, summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    figures, cycle, unit = dict(summary), design.cycle, design._pipeline.travel.skeleton.drive_unit
    mobility, kutzbach, _ = (figures.pop(key) for key in ("mobility", "kutzbach", "cycle"))
    way = "and round again" if cycle.closed else "and back"
    return [
        *_figures(design, figures),
        ("mobility", f"{mobility} (Kutzbach's count: {kutzbach})"),
        ("cycle", f"{cycle.start:.6g}{unit} to {cycle.stop:.6g}{unit}, {way}"),
    ]


def _summary_tables(design: Design) -> None:
    """The parts of the summary that have a row for each gear, segment or the like."""
    units = design._pipeline.mechanism.units
    for name, rows in design.summary.items():
        if _is_table(rows):
            keys = [key for key in rows[0] if any(row[key] is not None for row in rows)]
            heads = [key.replace("_", " ") + (f" ({units[key]})" if key in units else "") for key in keys]
            _heading(name.capitalize())
            _table(([_number(row[key]) for key in keys] for row in rows), heads)


def report(design: Design, verdict: Report) -> None:
    console, unit = _console(), design._pipeline.travel.skeleton.drive_unit
    console.print(
        "PASS" if verdict.ok else "FAIL", style="bold green" if verdict.ok else "bold red", end="  "
    )
    outcome = "clear of each other over the whole cycle" if verdict.ok else "with faults"
    console.print(f"{design.name}: {len(design.parts)} parts, {outcome}")
    for finding in verdict.findings[:_MOST_FINDINGS]:
        style = "red" if finding.severity == "error" else "yellow"
        console.print(f"  {finding.severity}: {finding.message}", style=style, soft_wrap=True)
    if (more := len(verdict.findings) - _MOST_FINDINGS) > 0:
        console.print(f"  and {more} more; 'cadmech check --json' lists them all")

    _heading("Key figures")
    rows = _summary(design, verdict.summary)
    if stock := verdict.stock:
        sizes = f"{stock['thickness']:g} mm thick, {stock['pin_diameter']:g} mm pins, {stock['fit']:g} mm fit"
        rows.append(("stock", f"{stock['material']}, {sizes}"))
    if layout := verdict.layout:
        layers = sorted(layout["layers"].items(), key=lambda item: item[1])
        top = f"; a plate in {layout['top_layer']} holds {', '.join(layout['top'])}" if layout["top"] else ""
        rows.append(("layers", ", ".join(f"{name} {layer}" for name, layer in layers) + top))
    _table(rows)
    _summary_tables(design)

    _heading("Tightest gaps")
    tightest = [
        pair
        for kind, count in _GAPS_OF_A_KIND.items()
        for pair in [pair for pair in verdict.pairs if pair.kind == kind][:count]
    ]
    gaps = [
        (" / ".join(p.parts), p.kind, f"{p.gap:.{4 if p.kind == 'contact' else 3}f} mm", f"{p.at:.1f}{unit}")
        for p in tightest
    ]
    _table(gaps, ("parts", "kind", "gap", "at"), numeric=(2, 3))


def files(paths: Iterable[Path]) -> None:
    _heading("Wrote")
    for path in paths:
        _console().print(f"  {path}  ({math.ceil(path.stat().st_size / 1000):,} kB)", soft_wrap=True)


def analysis(design: Design, found: Mapping[str, Any]) -> None:
    _console().print(
        f"{design.name} at {found['at']:g}{design._pipeline.travel.skeleton.drive_unit}", style="bold"
    )
    _table(_figures(design, found["values"]))
    _heading("Links")
    links = [(name, *map(_number, link.values())) for name, link in found["links"].items()]
    _table(links, ("", "angle (°)", "omega (rad/s)", "alpha (rad/s²)"), numeric=(1, 2, 3))
    _heading("Points")
    axes = 3 if isinstance(design._pipeline.travel, SpatialTravel) else 2
    points = [(name, *(_number(v[:axes]) for v in point.values())) for name, point in found["points"].items()]
    _table(points, ("", "position (mm)", "velocity (mm/s)", "acceleration (mm/s²)"))
    _heading("Rubbing speeds (mm/s)")
    _table([(name, _number(joint["rubbing_speed"])) for name, joint in found["joints"].items()], numeric=(1,))
    if centers := found["instant_centers"]:
        _heading("Instant centers (mm)")
        _table(
            (pair, f"at infinity, along {_number(at['direction'])}" if isinstance(at, dict) else _number(at))
            for pair, at in centers.items()
        )
    _heading("Over the cycle")
    _table(_summary(design, found["summary"]))
    _summary_tables(design)


def catalog(rows: Iterable[Mapping[str, str]]) -> None:
    _table(([*row.values()] for row in rows), ("name", "family", "summary"))


def parameters(kind: MechanismType) -> None:
    _console().print(f"{kind.name}: {kind.summary}\n", style="bold")
    rows = [
        (entry.name, "" if entry.default is None else inline(entry.default), entry.unit, entry.description)
        for entry in entries(kind.parameters)
    ]
    _table(rows, ("parameter", "default", "unit", "meaning"))
