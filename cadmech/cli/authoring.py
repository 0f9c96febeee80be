"""The commands for plugin authors."""

import os
import shlex
import sys
import textwrap
import traceback
from pathlib import Path
from typing import Annotated

import typer

from cadmech.cli import display
from cadmech.cli.arguments import AsJson, registry
from cadmech.cli.commands import app
from cadmech.design import make
from cadmech.errors import InputError, PluginError, listed, suggest
from cadmech.host import blame
from cadmech.host.plugin import Plugin
from cadmech.host.registry import SWITCH, installed, load_plugin, problems_of
from cadmech.model.plain import to_json

plugin_app = typer.Typer(help="Write, test and list plugins.", no_args_is_help=True, rich_markup_mode=None)
app.add_typer(plugin_app, name="plugin")

_LISTED = ("name", "status", "origin", "source", "version", "mechanisms", "exporters", "checks", "problems")
_MOST_LINES = 5


@plugin_app.command()
def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Of its mechanism, such as toggle-clamp.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="The package's folder. Default: cadmech-NAME."),
    ] = None,
) -> None:
    """Write a package with a small working mechanism, its test and a README."""
    from cadmech.host.scaffold import write_plugin

    registry()
    folder = output or Path(f"cadmech-{name}")
    display.files(write_plugin(name, folder))
    # pip takes a bare name for one to fetch.
    install = [sys.executable, "-m", "pip", "install", "-e", os.path.join(os.curdir, folder)]  # noqa: PTH118
    print(f"\nNext\n  {shlex.join(install)}\n  cadmech plugin test {name}")


@plugin_app.command("list")
def list_plugins(as_json: AsJson = False) -> None:
    """List the plugins, with what each adds and why any has failed."""
    plugins = installed().plugins
    if as_json:
        sys.stdout.write(to_json([{key: getattr(one, key) for key in _LISTED} for one in plugins]))
        return

    def adds(one: Plugin) -> str:
        return ", ".join([*one.mechanisms, *one.exporters, *(f"check '{name}'" for name in one.checks)])

    rows = [(one.name, one.status, one.origin, adds(one)) for one in plugins]
    display.table(rows, ("name", "status", "origin", "adds"))
    if problems := installed().problems:
        print("", *problems, sep="\n")


@plugin_app.command("test")
def run_tests(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="A mechanism; or a plugin, its module or its .py file.")
    ],
) -> None:
    """Run the generic tests on a mechanism, or on all those of a plugin."""
    plugin, mechanisms = _under_test(name)
    failed = [mechanism for mechanism in mechanisms if not _passes(plugin, mechanism)]
    print(f"FAIL  {listed(failed)}" if failed else f"PASS  {listed(mechanisms)}")
    if len(mechanisms) < len(plugin.mechanisms):
        print(f"To test all {len(plugin.mechanisms)} mechanisms of its plugin, name {plugin.source}")
    if plugin.problems:
        raise PluginError("\n".join(problems_of(plugin)))
    raise typer.Exit(1 if failed else 0)


def _under_test(name: str) -> tuple[Plugin, list[str]]:
    """A mechanism goes before a plugin of the same name. So does a plugin with problems, lest they hide."""
    if name.endswith(".py") and not any(one.name == name for one in installed().plugins):
        load_plugin(name)
        name = str(Path(name).resolve())
    plugins = registry().plugins
    named = sorted((one for one in plugins if one.is_called(name)), key=lambda one: not one.problems)
    owner = next((one for one in plugins if name in one.mechanisms), None)
    if owner and not (named and named[0].problems):
        return owner, [name]
    if not named:
        known = sorted({*installed().mechanisms, *(one.name for one in plugins)})
        problem = f"'{name}' is neither a mechanism nor a plugin; {suggest(name, known)}"
        raise installed().unknown(name, known, problem)
    if (plugin := named[0]).mechanisms:
        return plugin, plugin.mechanisms
    if plugin.problems:
        raise PluginError("\n".join(problems_of(plugin)))
    why = f"is turned off by {SWITCH}" if plugin.status == "off" else "has no mechanism to test"
    raise InputError(f"the plugin '{plugin.name}' {why}")


def _passes(plugin: Plugin, mechanism: str) -> bool:
    from cadmech.testing import FURTHER_TESTS, TESTS

    print(mechanism, flush=True)
    try:
        design = make(mechanism)
    except Exception as error:
        _show("FAIL", "has_working_defaults", plugin, error)
        return False
    passes = True
    for test in TESTS + FURTHER_TESTS:
        try:
            test(design)
        except Exception as error:
            passes &= test in FURTHER_TESTS
            _show("note" if test in FURTHER_TESTS else "FAIL", test.__name__, plugin, error)
        else:
            print(f"  ok    {test.__name__}", flush=True)
    return passes


def _show(verdict: str, test: str, plugin: Plugin, error: Exception) -> None:
    if os.environ.get("CADMECH_DEBUG"):
        traceback.print_exception(error)
    is_worded = isinstance(error, AssertionError | InputError) and not blame.own_line(plugin, error)
    text = str(error) if is_worded or isinstance(error, blame.PluginFault) else blame.reason(plugin, error)
    lines = text.splitlines()
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [f"and {len(lines) - _MOST_LINES + 1} more"]
    print(f"  {verdict}  {test}", textwrap.indent("\n".join(lines), " " * 10), sep="\n", flush=True)
