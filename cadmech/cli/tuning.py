"""The `optimize` and `tolerances` commands."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cadmech.cli import display
from cadmech.cli.arguments import AsJson, Settings, SpecArgument, design_of, file_option
from cadmech.cli.commands import app
from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.export.figures import named_figures
from cadmech.model.findings import Finding
from cadmech.model.plain import to_json
from cadmech.spec.writer import spec_text

if TYPE_CHECKING:
    from cadmech.explore.optimization import Optimum
    from cadmech.explore.tolerances import PointError


def _option(flag: str, form: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=form, help=meaning)


@app.command()
def optimize(
    spec: SpecArgument,
    output: Annotated[Path, file_option("The .toml or .json spec file to write.")],
    vary: Annotated[list[str], _option("--vary", "KEY=LOW:HIGH", "A key as for --set. May be repeated.")],
    maximize: Annotated[str | None, _option("--maximize", "KEY", "A figure of the summary.")] = None,
    minimize: Annotated[str | None, _option("--minimize", "KEY", "A figure of the summary.")] = None,
    target: Annotated[
        str | None, _option("--target", "KEY=VALUE", "A figure, and what it should be.")
    ] = None,
    limits: Annotated[
        list[str] | None, _option("--limit", "KEY>=VALUE", "Or <=, <, > or =. May be repeated.")
    ] = None,
    steps: Annotated[
        list[str] | None, _option("--step", "KEY=SIZE", "Round to a multiple of it. Default: 0.1 mm or 0.1°.")
    ] = None,
    seed: Annotated[int, _option("--seed", "N", "Another seed gives another search.")] = 0,
    effort: Annotated[int, _option("--effort", "N", "Search so many times as widely.")] = 1,
    as_json: AsJson = False,
    settings: Settings = None,
) -> None:
    """Find the parameters that make a figure best, within limits and with a passing check."""
    from cadmech.explore import optimization

    bounds = {key: text.split(":") for key, text in _pairs("--vary", vary, "crank=20:60").items()}
    aim = next(iter(_pairs("--target", [target], "stroke=80").items())) if target else None
    spec_text({}, output.suffix)  # A wrong suffix is better found before the search.
    with display.progress() as doing:
        design = design_of(spec, settings)
        found = optimization.optimize(
            design,
            bounds,
            maximize=maximize,
            minimize=minimize,
            target=aim,
            limits=limits or (),
            steps=_pairs("--step", steps or (), "crank=0.5"),
            seed=seed,
            effort=effort,
            progress=doing,
        )
    goal = f"greatest {maximize}" if maximize else f"least {minimize}" if minimize else f"target {target}"
    comment = [f"Optimized for the {goal}.", f"Varied: {', '.join(vary)}"]
    comment += [f"Limits: {', '.join(limits)}"] if limits else []
    files = [found.design.save(output, "\n".join(comment))] if found.design else []
    if as_json:
        sys.stdout.write(to_json(found.to_dict()))
    else:
        _show_optimum(design, found, files)
    raise typer.Exit(0 if found.ok else 1)


@app.command()
def tolerances(
    spec: SpecArgument,
    point: Annotated[str, _option("--point", "NAME", "The point whose error is wanted.")],
    length: Annotated[
        list[str] | None, _option("--length", "[A-B=]X", "± on all dimensions, or on one. Default: 0.1 mm.")
    ] = None,
    play: Annotated[
        list[str] | None,
        _option("--play", "[JOINT=]X", "Hole less pin diameter, in all joints or one. Default: the fit."),
    ] = None,
    output: Annotated[Path | None, file_option("A .csv file, with a row for each position.")] = None,
    as_json: AsJson = False,
    settings: Settings = None,
) -> None:
    """Give a point's worst-case and statistical error over the cycle."""
    from cadmech.explore.tolerances import point_error

    given: dict[str, Any] = {}
    for name, texts, example in (("length", length or (), "A-B=0.02"), ("play", play or (), "B=0.02")):
        given[f"{name}s"] = _pairs(f"--{name}", (text for text in texts if "=" in text), example)
        given.update((name, text) for text in texts if "=" not in text)
    design = design_of(spec, settings)
    found = point_error(design, point, **given)
    files = [found.save(output)] if output else []
    if as_json:
        sys.stdout.write(to_json(found.to_dict()))
    else:
        _show_error(design, found, files)
    raise typer.Exit(0 if found.ok else 1)


def _pairs(flag: str, texts: Iterable[str], example: str) -> dict[str, str]:
    pairs = {}
    for text in texts:
        key, _, value = (part.strip() for part in text.partition("="))
        if not (key and value):
            raise InputError(f"{flag} {text}: write it like {example}")
        if key in pairs:
            raise InputError(f"{flag} {text}: {key} is given twice")
        pairs[key] = value
    return pairs


def _show_verdict(ok: bool, text: str, findings: Iterable[Finding]) -> None:
    console = display.console()
    console.print(text, style="bold" if ok else "bold red", soft_wrap=True)
    for finding in findings:
        style = "red" if finding.severity == "error" else "yellow"
        console.print(f"  {finding.severity}: {finding.message}", style=style, soft_wrap=True)


def _show_optimum(design: Design, found: "Optimum", files: list[Path]) -> None:
    outcome = "the best passes the check" if found.ok else "none will do, so nothing is written"
    _show_verdict(found.ok, f"{design.name}: of {found.tried} designs tried, {outcome}", found.findings)
    display.heading("Best" if found.ok else "Nearest")
    values = [(key, f"{value:.10g}") for key, value in found.values.items()]
    figures = {key: value for key, value in found.figures.items() if key not in found.values}
    display.table([*values, *named_figures(figures, design._pipeline.units)])
    if files:
        display.files(files)


def _show_error(design: Design, found: "PointError", files: list[Path]) -> None:
    from cadmech.explore.tolerances import ASSUMPTIONS, AXES

    outcome = "the error of" if found.ok else "there is no figure for the error of"
    _show_verdict(found.ok, f"{design.name}: {outcome} {found.point} over the cycle", found.findings)
    if found.summary:
        worst, usual = found.summary["worst_case"], found.summary["deviation"]
        unit = design._pipeline.travel.skeleton.drive_unit

        def cells(peak: dict[str, Any]) -> tuple[str, str]:
            return f"{peak['error']:.4f} mm", f"{peak['at']:.1f}{unit}"

        rows = [(axis, *cells(worst[axis]), *cells(usual[axis])) for axis in AXES]
        display.table(rows, ("", "worst case", "at", "standard deviation", "at"), numeric=(1, 2, 3, 4))
        display.heading("Shares of the size, where it is greatest")
        heads = ("", "tolerance", "worst case", "share", "of the variance")
        display.table(_share_rows(found, worst["size"], usual["size"]), heads, numeric=(1, 2, 3, 4))
        display.heading("Assumed")
        display.table((line,) for line in ASSUMPTIONS)
    if files:
        display.files(files)


def _share_rows(found: "PointError", worst: dict[str, Any], usual: dict[str, Any]) -> list[list[str]]:
    """The greatest first."""
    rows = []
    for kind, label, sign in (("lengths", "", "±"), ("plays", "play in ", "")):
        for name, size in getattr(found, kind).items():
            share, variance = worst["shares"][kind][name], usual["shares"][kind][name]
            cells = [
                f"{sign}{size:g} mm",
                f"{share * worst['error']:.4f} mm",
                f"{share:.0%}",
                f"{variance:.0%}",
            ]
            rows.append((-share, [label + name, *cells]))
    return [cells for _, cells in sorted(rows)]
