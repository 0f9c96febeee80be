"""Each command: its arguments, and the calls it makes."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from cadmech.cli import display
from cadmech.design import Design, load, make
from cadmech.errors import InputError, suggest
from cadmech.host.registry import Registry, installed
from cadmech.model.plain import to_json
from cadmech.spec.describe import starter_spec
from cadmech.spec.reader import parse_settings
from cadmech.spec.tables import Limits, Parameters, Stock
from cadmech.spec.units import ANGLE, LENGTH

app = typer.Typer(
    help="Mechanisms that can be printed, assembled and turned.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

SpecArgument = Annotated[str, typer.Argument(metavar="SPEC", help="A spec file, or a mechanism's name.")]
NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="A mechanism's name, from 'cadmech list'.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a parameter, or a key such as drive.speed."),
]
At = Annotated[str | None, typer.Option(metavar="X", help="The drive's position, in degrees or mm.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]


@app.command()
def build(
    spec: SpecArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: out/ and the spec's name.")
    ] = None,
    at: At = None,
    settings: Settings = None,
) -> None:
    """Check a design and write assembly.step, assembly.glb and report.json."""
    with display.progress() as doing:
        doing("Solving the motion")
        design = _design(spec, settings)
        position = _position(design, at)
        doing("Laying out the parts and checking their gaps")
        report = design.check()
        doing("Making the solids and writing the files")
        files = design.build(output or Path("out", Path(spec).stem), position)
    display.report(design, report)
    display.files(files)
    raise typer.Exit(0 if report.ok else 1)


@app.command()
def check(spec: SpecArgument, as_json: AsJson = False, settings: Settings = None) -> None:
    """Check motion and clearance over the whole cycle."""
    with display.progress() as doing:
        doing("Solving the motion")
        design = _design(spec, settings)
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
    design = _design(spec, settings)
    analysis = design.analyze(_position(design, at))
    if as_json:
        sys.stdout.write(to_json(analysis))
    else:
        display.analysis(design, analysis)


@app.command()
def export(
    spec: SpecArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="A .step or .glb file.")],
    at: At = None,
    settings: Settings = None,
) -> None:
    """Write one file, of the kind that its suffix names."""
    with display.progress() as doing:
        doing(f"Making {output.name}")
        design = _design(spec, settings)
        file = design.export(output, _position(design, at))
    display.files([file])


@app.command("list")
def catalog(as_json: AsJson = False) -> None:
    """List the mechanisms."""
    kinds = sorted(_registry().mechanisms.values(), key=lambda kind: (kind.family, kind.name))
    rows = [{"name": kind.name, "family": kind.family, "summary": kind.summary} for kind in kinds]
    if as_json:
        sys.stdout.write(to_json(rows))
    else:
        display.catalog(rows)


@app.command()
def show(name: NameArgument) -> None:
    """Show a mechanism's parameters."""
    display.parameters(_registry().mechanism(name))


@app.command()
def new(name: NameArgument) -> None:
    """Print a commented starter spec, to be saved as a .toml file."""
    kind = _registry().mechanism(name)
    tables: dict[str, type[Parameters]] = {
        "parameters": kind.parameters,
        "drive": type(make(name).drive),
        "stock": Stock,
        "check": Limits,
    }
    sys.stdout.flush()
    sys.stdout.buffer.write(starter_spec(name, kind.summary, tables).encode())  # TOML is always UTF-8.


def _registry() -> Registry:
    registry = installed()
    for problem in registry.problems:
        print(f"warning: {problem}", file=sys.stderr)
    return registry


def _design(spec: str, settings: list[str] | None) -> Design:
    mechanisms, overrides = _registry().mechanisms, parse_settings(settings or ())
    if os.path.isfile(spec):  # noqa: PTH113 (Path.is_file raises for a name that is too long.)
        return load(spec, **overrides)
    if spec in mechanisms:
        return make(spec, **overrides)
    if Path(spec).suffix or len(Path(spec).parts) > 1:
        return load(spec, **overrides)
    raise InputError(f"'{spec}' is neither a spec file nor a mechanism; {suggest(spec, sorted(mechanisms))}")


def _position(design: Design, text: str | None) -> float | None:
    try:
        return (
            None
            if text is None
            else (ANGLE if design._pipeline.travel.skeleton.turns else LENGTH).parse(text)
        )
    except ValueError as error:
        raise InputError(f"--at {text}: {error}") from None
