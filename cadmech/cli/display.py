"""Terminal output, for people."""

import math
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cadmech.design import Design
from cadmech.export import figures
from cadmech.export.figures import number
from cadmech.host.hooks import MechanismType
from cadmech.model.findings import Report
from cadmech.motion.spatial import SpatialTravel
from cadmech.spec.describe import entries, inline

if TYPE_CHECKING:
    from rich.console import Console

_MOST_FINDINGS, _GAPS_OF_A_KIND = 10, {"free": 4, "fit": 2, "contact": 3}


@cache
def console() -> "Console":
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


def table(rows: Iterable[Sequence[str]], heads: Sequence[str] = (), numeric: Sequence[int] = ()) -> None:
    from rich.padding import Padding
    from rich.table import Table

    rows = list(rows)
    grid = Table(box=None, show_header=bool(heads), header_style="dim", pad_edge=False)
    for column in range(len(rows[0]) if rows else 0):
        justify: Any = "right" if column in numeric else "left"
        grid.add_column(heads[column] if heads else "", justify=justify, overflow="fold")
    for row in rows:
        grid.add_row(*row)
    console().print(Padding(grid, (0, 0, 0, 2), expand=False))


def heading(text: str) -> None:
    console().print(f"\n{text}", style="bold")


def _summary_tables(design: Design) -> None:
    for title, heads, rows in figures.summary_tables(design.summary, design._pipeline.units):
        heading(title)
        table(rows, heads)


def report(design: Design, verdict: Report) -> None:
    unit = design._pipeline.travel.skeleton.drive_unit
    console().print(
        "PASS" if verdict.ok else "FAIL", style="bold green" if verdict.ok else "bold red", end="  "
    )
    console().print(f"{design.name}: {figures.verdict(verdict, len(design.parts))}")
    for finding in verdict.findings[:_MOST_FINDINGS]:
        style = "red" if finding.severity == "error" else "yellow"
        console().print(f"  {finding.severity}: {finding.message}", style=style, soft_wrap=True)
    if (more := len(verdict.findings) - _MOST_FINDINGS) > 0:
        console().print(f"  and {more} more; 'cadmech check --json' lists them all")

    heading("Key figures")
    table([*figures.key_figures(design._pipeline, verdict.summary), *figures.choices(verdict)])
    _summary_tables(design)

    heading("Tightest gaps")
    tightest = figures.tightest(verdict, _GAPS_OF_A_KIND)
    gaps = [(" / ".join(p.parts), p.kind, figures.gap_text(p), f"{p.at:.1f}{unit}") for p in tightest]
    table(gaps, ("parts", "kind", "gap", "at"), numeric=(2, 3))


def files(paths: Iterable[Path], gathered: Path | None = None) -> None:
    """Those in the folder `gathered` share a line."""
    paths = list(paths)
    lines = {str(path): [path] for path in paths if path.parent != gathered}
    if rest := [path for path in paths if path.parent == gathered]:
        lines[f"{gathered}{os.sep}, {len(rest)} files"] = rest
    heading("Wrote")
    for label, own in lines.items():
        size = math.ceil(sum(path.stat().st_size for path in own) / 1000)
        console().print(f"  {label}  ({size:,} kB)", soft_wrap=True)


def analysis(design: Design, found: Mapping[str, Any]) -> None:
    console().print(
        f"{design.name} at {found['at']:g}{design._pipeline.travel.skeleton.drive_unit}", style="bold"
    )
    table(figures.named_figures(found["values"], design._pipeline.units))
    heading("Links")
    links = [(name, *map(number, link.values())) for name, link in found["links"].items()]
    table(links, ("", "angle (°)", "omega (rad/s)", "alpha (rad/s²)"), numeric=(1, 2, 3))
    heading("Points")
    axes = 3 if isinstance(design._pipeline.travel, SpatialTravel) else 2
    points = [(name, *(number(v[:axes]) for v in point.values())) for name, point in found["points"].items()]
    table(points, ("", "position (mm)", "velocity (mm/s)", "acceleration (mm/s²)"))
    _joints(found["joints"], found["contacts"], design._pipeline.has_forces)
    if centers := found["instant_centers"]:
        heading("Instant centers (mm)")
        table(
            (pair, f"at infinity, along {number(at['direction'])}" if isinstance(at, dict) else number(at))
            for pair, at in centers.items()
        )
    heading("Over the cycle")
    table(figures.key_figures(design._pipeline, found["summary"]))
    _summary_tables(design)


def _joints(joints: Mapping[str, Any], contacts: Mapping[str, Any], has_forces: bool) -> None:
    def force(one: Mapping[str, Any]) -> str:
        if one["force"] is None and one.get("shared") is not None:
            return f"undetermined; {number(one['shared'])} if shared evenly"
        return number(one["force"])

    heading("Joints")
    rows = [
        (name, number(one.get("rubbing_speed")), force(one)) for name, one in {**joints, **contacts}.items()
    ]
    columns = 2 + has_forces
    table(
        (row[:columns] for row in rows), ("", "rubbing speed (mm/s)", "force (N)")[:columns], numeric=(1, 2)
    )


def catalog(rows: Iterable[Mapping[str, str]]) -> None:
    table(([*row.values()] for row in rows), ("name", "family", "summary"))


def parameters(kind: MechanismType) -> None:
    console().print(f"{kind.name}: {kind.summary}\n", style="bold")
    rows = [
        (entry.name, "" if entry.default is None else inline(entry.default), entry.unit, entry.description)
        for entry in entries(kind.parameters)
    ]
    table(rows, ("parameter", "default", "unit", "meaning"))
