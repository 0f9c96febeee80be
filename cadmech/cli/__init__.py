"""The command line."""

from cadmech.cli.interrupts import Interrupts


def main() -> None:
    interrupts = Interrupts()
    with interrupts.watched():
        from cadmech.cli.running import run  # Slow enough to be interrupted.

        run(interrupts)
