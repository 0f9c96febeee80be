"""Runs a command, and turns how it ends into a message and an exit status."""

import os
import sys
import traceback
from importlib import metadata
from pathlib import Path
from typing import Annotated, Any

import typer

from cadmech.cli import authoring, sweeping, synthesizing, tuning  # noqa: F401 (They add their commands.)
from cadmech.cli.arguments import PluginFiles
from cadmech.cli.commands import app
from cadmech.cli.interrupts import Interrupts
from cadmech.cli.plain_text import spell_out_what_the_console_lacks
from cadmech.cli.streams import guarded_streams
from cadmech.errors import CadmechError, InputError
from cadmech.host import blame
from cadmech.host.registry import SWITCH, installed

FAILS_A_CHECK, BAD_INPUT, FAULT = 1, 2, 3


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"cadmech {metadata.version('cadmech')}")
        raise typer.Exit


_Version = Annotated[
    bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
]


@app.callback()
def _options_before_a_command(plugin: PluginFiles = None, version: _Version = False) -> None:
    pass


def run(interrupts: Interrupts) -> None:
    try:
        with guarded_streams():
            spell_out_what_the_console_lacks()
            root = typer.main.get_command(app)
            _hand_down(root)
            with interrupts.unmasked():
                root(prog_name="cadmech")
    except InputError as error:
        _say(str(error))
        sys.exit(BAD_INPUT)
    except SystemExit as stop:
        if stop.code == FAILS_A_CHECK and installed().faults:
            _say("\n".join([*installed().faults, f"to do without an installed plugin, name it in {SWITCH}"]))
            sys.exit(FAULT)
        if not (installed.cache_info().currsize and installed().culprit(stop)):
            raise
        _report_fault(stop)
    except MemoryError:
        _say("there is not enough memory for this job; make it smaller, or free some")
        sys.exit(FAULT)
    except Exception as error:
        _report_fault(error)


def _hand_down(group: Any) -> None:
    """Gives each command the options of its group, so that they may stand before or after its name."""
    for command in getattr(group, "commands", {}).values():
        command.params += [option for option in group.params if option.name == "plugin"]
        _hand_down(command)


def _say(problem: str) -> None:
    for line in problem.splitlines():
        print(f"error: {line}", file=sys.stderr)


def _report_fault(error: BaseException) -> None:
    if os.environ.get("CADMECH_DEBUG"):
        traceback.print_exception(error)
    loaded = installed.cache_info().currsize  # Loading may be what failed.
    if loaded and blame.needs_a_name(error) and (plugin := installed().culprit(error)):
        error = blame.fault(plugin, error)
    if isinstance(error, CadmechError):
        _say(str(error))
    else:
        place = traceback.extract_tb(error.__traceback__)[-1]
        print(
            f"error: a fault in cadmech or a plugin: {type(error).__name__}: {error}\n"
            f"It arose in {Path(*Path(place.filename).parts[-2:])}, line {place.lineno}. "
            "Set CADMECH_DEBUG=1 to see the calls that led there.",
            file=sys.stderr,
        )
    sys.exit(FAULT)
