"""A process that checks designs. Pickles come on its standard input and go back on its standard output."""

import os
import pickle
import signal
import sys
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO, NamedTuple

from cadmech.errors import listed
from cadmech.explore.sweep.outcome import outcome_of
from cadmech.host.registry import installed, load_plugin


class Needs(NamedTuple):
    """What a worker must have. One that lacks any would give wrong verdicts."""

    folder: Path
    plugins: tuple[Path, ...]
    mechanisms: tuple[str, ...]
    checks: tuple[str, ...]
    files: tuple[Path, ...]


def serve() -> None:
    """Answers its `Needs` with what it lacks, or with empty text; and then each spec with its outcome."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a plugin or the CAD kernel reads or prints must not touch the pickles.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, inbox), daemon=True).start()
    needs = inbox.get()
    answer: object = _lack(needs)
    while True:
        sys.stdout.flush()
        try:
            outgoing.write(pickle.dumps(answer))
            outgoing.flush()
        except OSError:
            os._exit(0)
        answer = outcome_of(inbox.get(), needs.folder)


def _listen(incoming: BinaryIO, inbox: "SimpleQueue[Any]") -> None:
    """Ends the process when the sweep has gone, even in the middle of a design."""
    try:
        while True:
            inbox.put(pickle.load(incoming))
    finally:
        os._exit(0)


def _lack(needs: Needs) -> str:
    try:
        for plugin in needs.plugins:
            load_plugin(plugin)
        for name in needs.mechanisms:
            installed().mechanism(name)
    except Exception as error:
        return str(error) or type(error).__name__
    lacking = [f"the check '{name}'" for name in needs.checks if name not in installed().checks]
    lacking += [str(file) for file in needs.files if not os.path.isfile(file)]  # noqa: PTH113
    return f"it lacks {listed(lacking)}" if lacking else ""
