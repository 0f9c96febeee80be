"""The `sweep` command."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from cadmech.cli import display
from cadmech.cli.arguments import Settings, SpecArgument, design_of, file_option, registry
from cadmech.cli.commands import app
from cadmech.errors import InputError
from cadmech.spec.reader import read_spec
from cadmech.spec.settings import override, parse_settings
from cadmech.spec.spelling import meant

_INTERRUPTED, _SECONDS_A_LINE = 130, 5


@app.command()
def sweep(
    spec: SpecArgument,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=VALUES",
            help="A range such as crank=30:50:11, or a list such as circuit=open,crossed. May be repeated.",
        ),
    ],
    output: Annotated[Path, file_option("A .csv file. If it holds part of this sweep, the rest is added.")],
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", help="Designs at a time. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
    ] = None,
    settings: Settings = None,
) -> None:
    """Check every design of a grid, and write a row for each."""
    from cadmech.explore.sweep.grid import Grid
    from cadmech.explore.sweep.run import sweep_grid

    grid = Grid(*_unbuilt(spec, settings), map(_key_and_values, vary))
    try:
        with _progress() as progress:
            verdicts = sweep_grid(grid, output, jobs, scheduler, progress)
    except KeyboardInterrupt:
        print(f"Stopped. The same command goes on from the rows in {output}.", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None
    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in verdicts.items() if count)
    print(f"{grid.size:,} design{'s' * (grid.size > 1)}: {counts}")
    display.files([output])


def _unbuilt(spec: str, settings: list[str] | None) -> tuple[dict[str, Any], Path]:
    """The spec and its folder. It need not make a design until its keys are varied."""
    speller, overrides = registry().speller(), parse_settings(settings or ())
    if os.path.isfile(spec):  # noqa: PTH113 (Path.is_file raises for a name that is too long.)
        return override(read_spec(Path(spec)), overrides, speller), Path(spec).parent
    if (name := meant(spec, speller.mechanisms)) not in speller.mechanisms:
        design_of(spec, None)  # That says what is wrong.
    return override({"mechanism": name}, overrides, speller), Path()


def _key_and_values(text: str) -> tuple[str, str]:
    key, equals, values = (part.strip() for part in text.partition("="))
    if not (key and equals):
        raise InputError(f"--vary {text}: write it as KEY=VALUES, such as crank=30:50:11")
    return key, values


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and elsewhere a line now and then."""
    if not sys.stderr.isatty():
        yield _progress_lines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (BarColumn(), MofNCompleteColumn(), "designs", TimeRemainingColumn(), "left")
    with ExitStack() as stack:
        bar = Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4)

        def show(rows: int, size: int) -> None:
            if not bar.task_ids:  # Rows of an earlier run must not count toward the speed.
                stack.enter_context(bar).add_task("", total=size, completed=rows)
            bar.update(bar.task_ids[0], completed=rows)

        yield show


def _progress_lines() -> Callable[[int, int], None]:
    due = 0.0

    def show(rows: int, size: int) -> None:
        nonlocal due
        if time.monotonic() >= due or rows == size:
            due = time.monotonic() + _SECONDS_A_LINE
            print(f"{rows:,} of {size:,} designs", file=sys.stderr)

    return show
