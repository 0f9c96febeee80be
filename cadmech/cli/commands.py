"""Each command: its arguments, and the calls it makes."""

import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from cadmech.cli import display
from cadmech.cli.arguments import (
    AsJson,
    At,
    NameArgument,
    Settings,
    Size,
    SpecArgument,
    Traces,
    View,
    design_of,
    export_options,
    file_option,
    position_of,
    quantity,
    registry,
)
from cadmech.design import catalog, make
from cadmech.errors import InputError
from cadmech.export.files import write_together
from cadmech.export.parts.formats import FOLDER, FORMATS, require_workable
from cadmech.host.registry import installed
from cadmech.model.plain import to_json
from cadmech.spec.describe import starter_spec
from cadmech.spec.parameters import Parameters
from cadmech.spec.tables import Limits, Stock
from cadmech.spec.units import LENGTH

app = typer.Typer(
    help="Mechanisms that can be printed, assembled and turned.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.command()
def build(
    spec: SpecArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: out/ and the spec's name.")
    ] = None,
    at: At = None,
    parts: Annotated[
        str,
        typer.Option(metavar="FORMATS", help="Also write each part under parts/: step,stl,3mf,dxf or all."),
    ] = "",
    kerf: Annotated[
        str, typer.Option(metavar="X", help="The width of the cut that DXF files allow for.")
    ] = "0",
    settings: Settings = None,
) -> None:
    """Check a design and write assembly.step, assembly.glb, report.json and report.html."""
    formats = FORMATS if parts == "all" else parts.lower().replace(",", " ").split()
    require_workable(formats, width := quantity("--kerf", kerf, LENGTH))
    folder = output or Path("out", Path(spec).stem)
    with display.progress() as doing:
        doing("Solving the motion")
        design = design_of(spec, settings)
        position = position_of(design, at)
        doing("Laying out the parts and checking their gaps")
        report = design.check()
        doing("Making the solids and writing the files")
        files = design.build(folder, position, parts=formats, kerf=width)
    display.report(design, report)
    display.files(files, folder / FOLDER)
    raise typer.Exit(0 if report.ok else 1)


@app.command()
def check(spec: SpecArgument, as_json: AsJson = False, settings: Settings = None) -> None:
    """Check motion and clearance over the whole cycle."""
    with display.progress() as doing:
        doing("Solving the motion")
        design = design_of(spec, settings)
        doing("Laying out the parts and checking their gaps")
        report = design.check()
    if as_json:
        sys.stdout.write(to_json(report.to_dict()))
    else:
        display.report(design, report)
    raise typer.Exit(0 if report.ok else 1)


@app.command()
def analyze(spec: SpecArgument, at: At = None, as_json: AsJson = False, settings: Settings = None) -> None:
    """Give the kinematics at one position and over the cycle."""
    design = design_of(spec, settings)
    analysis = design.analyze(position_of(design, at))
    if as_json:
        sys.stdout.write(to_json(analysis))
    else:
        display.analysis(design, analysis)


@app.command()
def export(
    spec: SpecArgument,
    output: Annotated[Path, file_option("Such as a .step, .glb, .html, .png, .csv, .xml or .urdf file.")],
    at: At = None,
    size: Size = None,
    view: View = None,
    traces: Traces = False,
    steps: Annotated[int | None, typer.Option(metavar="N", help="Of a table. Default: 360.")] = None,
    settings: Settings = None,
) -> None:
    """Write one file, of the kind that its suffix names."""
    _export(spec, settings, output, at, export_options(size, view, traces, steps=steps))


@app.command()
def animate(
    spec: SpecArgument,
    output: Annotated[Path, file_option("A .gif, .mp4, .glb or .html file.")],
    at: At = None,
    size: Size = None,
    view: View = None,
    traces: Traces = False,
    frames: Annotated[
        int | None, typer.Option(metavar="N", help="Of a video. Default: to suit the motion.")
    ] = None,
    settings: Settings = None,
) -> None:
    """Write the cycle as an animation that loops."""
    installed().exporter(output.suffix, must_move=True)
    _export(spec, settings, output, at, export_options(size, view, traces, frames=frames))


def _export(
    spec: str, settings: list[str] | None, output: Path, at: str | None, options: dict[str, Any]
) -> None:
    with display.progress() as doing:
        doing(f"Making {output.name}")
        design = design_of(spec, settings)
        file = design.export(output, position_of(design, at), **options)
    display.files([file])


@app.command()
def plot(
    spec: SpecArgument,
    output: Annotated[Path, file_option("A .png, .svg or .pdf file.")],
    at: At = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="TITLE", help="Only this plot. May be repeated.")
    ] = None,
    skeleton: Annotated[
        bool,
        typer.Option("--skeleton", help="Draw the skeleton, its instant centers and its polygons instead."),
    ] = False,
    settings: Settings = None,
) -> None:
    """Draw the plots over the cycle, or the skeleton at one position."""
    with display.progress() as doing:
        doing(f"Drawing {output.name}")
        design = design_of(spec, settings)
        file = design.plot(output, position_of(design, at), only=only or (), skeleton=skeleton)
    display.files([file])


@app.command("list")
def list_mechanisms(as_json: AsJson = False) -> None:
    """List the mechanisms."""
    registry()
    rows = [{"name": kind.name, "family": kind.family, "summary": kind.summary} for kind in catalog()]
    if as_json:
        sys.stdout.write(to_json(rows))
    else:
        display.catalog(rows)


@app.command()
def show(name: NameArgument) -> None:
    """Show a mechanism's parameters."""
    display.parameters(registry().mechanism(name))


@app.command()
def new(
    name: NameArgument,
    output: Annotated[Path | None, file_option("A new .toml file. Default: standard output.")] = None,
) -> None:
    """Give a commented starter spec."""
    kind = registry().mechanism(name)
    tables: dict[str, type[Parameters]] = {
        "parameters": kind.parameters,
        "drive": type(make(name).drive),
        "stock": Stock,
        "check": Limits,
    }
    text = starter_spec(kind.name, kind.summary, tables)
    if output is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())  # TOML is always UTF-8.
    elif os.path.lexists(output):
        raise InputError(f"{output}: is there already; name a new file")
    else:
        display.files(_written(output, text))


@app.command()
def schema(output: Annotated[Path | None, file_option("Default: standard output.")] = None) -> None:
    """Give the JSON Schema of spec files, with which an editor completes and checks them."""
    from cadmech.host.schema import spec_schema

    text = to_json(spec_schema(registry()))
    if output:
        display.files(_written(output, text))
    else:
        sys.stdout.write(text)


def _written(file: Path, text: str) -> list[Path]:
    return write_together(file.parent, {file.name: lambda path: path.write_text(text, encoding="utf-8")})
