"""The command line."""

import io
import os
import sys
import traceback
from pathlib import Path

from cadmech.cli import authoring, sweeping, synthesizing, tuning  # noqa: F401 (They add their commands.)
from cadmech.cli.commands import app
from cadmech.errors import CadmechError, InputError

BAD_INPUT, FAULT = 2, 3


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="cadmech")
    except CadmechError as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAULT)
    except Exception as error:
        if os.environ.get("CADMECH_DEBUG"):
            traceback.print_exc()
        place = traceback.extract_tb(error.__traceback__)[-1]
        print(
            f"error: a fault in cadmech or a plugin: {type(error).__name__}: {error}\n"
            f"It arose in {Path(*Path(place.filename).parts[-2:])}, line {place.lineno}. "
            "Set CADMECH_DEBUG=1 to see the calls that led there.",
            file=sys.stderr,
        )
        sys.exit(FAULT)
