"""The arguments that commands share, and what they stand for."""

import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from cadmech.design import Design, load, make
from cadmech.errors import InputError, PluginError, suggest
from cadmech.host.registry import Registry, installed, load_plugin
from cadmech.spec.settings import parse_settings
from cadmech.spec.spelling import meant
from cadmech.spec.units import ANGLE, LENGTH, Quantity

SpecArgument = Annotated[str, typer.Argument(metavar="SPEC", help="A spec file, or a mechanism's name.")]
NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="A mechanism's name, from 'cadmech list'.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a parameter, or a key such as drive.speed."),
]
At = Annotated[str | None, typer.Option(metavar="X", help="The drive's position, in degrees or mm.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
Size = Annotated[str | None, typer.Option(metavar="WxH", help="Of a picture or video, in pixels.")]
View = Annotated[str | None, typer.Option(metavar="A,E", help="The eye's azimuth and elevation, in degrees.")]
Traces = Annotated[bool, typer.Option("--traces", help="Draw the paths of the tracing points.")]


def load_plugins(files: list[str] | None) -> None:
    for file in files or ():
        with suppress(PluginError):  # `registry` warns of it, and the job may not need it.
            load_plugin(file)


PluginFiles = Annotated[
    list[str] | None,
    typer.Option(
        "--plugin",
        metavar="FILE",
        help="Run this .py file as a plugin. May be repeated.",
        callback=load_plugins,
        expose_value=False,
    ),
]


def file_option(meaning: str) -> Any:
    return typer.Option("--output", "-o", metavar="FILE", help=meaning)


def registry() -> Registry:
    """With a warning for each plugin that is left out."""
    for problem in installed().problems:
        print(f"warning: {problem}", file=sys.stderr)
    return installed()


def design_of(spec: str, settings: list[str] | None) -> Design:
    mechanisms, overrides = registry().mechanisms, parse_settings(settings or ())
    if os.path.isfile(spec):  # noqa: PTH113 (Path.is_file raises for a name that is too long.)
        return load(spec, **overrides)
    if meant(spec, mechanisms) in mechanisms:
        return make(spec, **overrides)
    if Path(spec).suffix or len(Path(spec).parts) > 1:
        return load(spec, **overrides)
    problem = f"'{spec}' is neither a spec file nor a mechanism; {suggest(spec, sorted(mechanisms))}"
    raise installed().unknown(spec, mechanisms, problem)


def position_of(design: Design, text: str | None) -> float | None:
    turns = design._pipeline.travel.skeleton.turns
    return None if text is None else quantity("--at", text, ANGLE if turns else LENGTH)


def quantity(flag: str, text: str, kind: Quantity) -> float:
    try:
        return kind.parse(text)
    except ValueError as error:
        raise InputError(f"{flag} {text}: {error}") from None


def export_options(size: str | None, view: str | None, traces: bool, **counts: int | None) -> dict[str, Any]:
    """Only those that were given."""
    options = {
        "size": _pair("--size", size, int, "800x600"),
        "view": _pair("--view", view, float, "30,45"),
        "traces": traces or None,
    }
    return {name: value for name, value in (options | counts).items() if value is not None}


def _pair(flag: str, text: str | None, number: Callable[[str], Any], example: str) -> Any:
    if text is None:
        return None
    try:
        first, second = map(number, re.split("[xX×,]", text))
    except ValueError:
        raise InputError(f"{flag} {text}: write it like {example}") from None
    return first, second
