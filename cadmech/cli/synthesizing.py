"""The `synthesize` command."""

import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from cadmech.cli import display
from cadmech.cli.arguments import AsJson, NameArgument, registry
from cadmech.cli.commands import app
from cadmech.host.hooks import Synthesis
from cadmech.model.plain import JSON_FORMAT, plain, to_json
from cadmech.spec.describe import entries, inline
from cadmech.spec.settings import parse_settings


@app.command()
def synthesize(
    name: NameArgument,
    method: Annotated[str | None, typer.Argument(metavar="[METHOD]", help="Left out: list them.")] = None,
    task: Annotated[
        Path | None, typer.Argument(metavar="[TASK]", help="A TOML or JSON file of the method's parameters.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: out/ and NAME.")
    ] = None,
    count: Annotated[int, typer.Option(metavar="N", help="The most designs to give.")] = 5,
    as_json: AsJson = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Set a parameter of the task.")
    ] = None,
) -> None:
    """Find dimensions for a task, and write them as ranked spec files."""
    from cadmech.explore.synthesis import candidates_for, fault_of, method_of, methods_of
    from cadmech.explore.synthesis_files import figures_of, write_candidates

    registry()
    if method is None:
        _list_methods(methods_of(name).values(), as_json)
        return
    synthesis = method_of(name, method)
    with display.progress() as doing:
        doing("Searching, and checking what is found")
        found = candidates_for(synthesis, task, parse_settings(settings or ()), count)
    files = write_candidates(output or Path("out", name), synthesis, found)
    faults = [fault_of(candidate) for candidate in found]
    ranks = list(enumerate(zip(found, files, faults, strict=True), 1))
    if as_json:
        rows = [
            {"rank": rank, "file": str(file), "ok": not fault, "fault": fault}
            | {"at": one.at, "figures": one.figures, "spec": one.design.spec}
            for rank, (one, file, fault) in ranks
        ]
        result = {"format": JSON_FORMAT, "mechanism": name, "method": method, "candidates": rows}
        sys.stdout.write(to_json(plain(result)))
    else:
        figures = [dict(figures_of(synthesis, candidate)) for candidate in found]
        table = [(label, *(own.get(label, "") for own in figures)) for label in figures[0]]
        table.append(("Check", *("FAIL" if fault else "PASS" for fault in faults)))
        for start in range(1, len(found) + 1, 5):
            heads = [f"rank {rank}" for rank, _ in ranks[start - 1 : start + 4]]
            display.table(((row[0], *row[start : start + 5]) for row in table), ("", *heads))
        for rank, fault in enumerate(faults, 1):
            if fault:
                display.console().print(f"  rank {rank}: {fault}", style="red", soft_wrap=True)
        display.files(files)
    raise typer.Exit(1 if faults[0] else 0)


def _list_methods(methods: Iterable[Synthesis], as_json: bool) -> None:
    if as_json:
        rows = [
            {"name": one.name, "summary": one.summary, "parameters": [*map(asdict, entries(one.task))]}
            for one in methods
        ]
        sys.stdout.write(to_json(rows))
        return
    for method in methods:
        display.heading(f"{method.name}: {method.summary}")
        table = [
            (
                entry.name,
                "" if entry.default is None else inline(entry.default),
                entry.unit,
                entry.description,
            )
            for entry in entries(method.task)
        ]
        display.table(table, ("parameter", "default", "unit", "meaning"))
