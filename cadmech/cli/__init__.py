"""The command line."""

import atexit
import gc

from cadmech.cli.interrupts import Interrupts


def main() -> None:
    # Imports make a million objects that last. Searching them for garbage, and again at exit, is a fifth of
    # a run.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    interrupts = Interrupts()
    with interrupts.watched():
        from cadmech.cli.running import run  # Slow enough to be interrupted.

        run(interrupts)
