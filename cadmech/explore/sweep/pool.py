"""Worker processes, lent to whichever thread has a design to check."""

import os
import pickle
import platform
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from cadmech.errors import CadmechError
from cadmech.explore.sweep.outcome import Outcome
from cadmech.explore.sweep.worker import Needs

_SERVE = "from cadmech.explore.sweep.worker import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Then a worker is replaced, so that no plugin's cache or kernel's leak grows with the grid.
DESIGNS_OF_A_WORKER = 500


class _DiedError(Exception):
    """Its text says how the worker ended."""


class _Worker:
    """A fresh interpreter, not `multiprocessing`'s: that runs the user's script again, and a Dask worker,
    being a daemon, may not use it."""

    def __init__(self) -> None:
        path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        self.designs = 0
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_ONE_THREAD | dict(os.environ) | {"PYTHONPATH": path},
            start_new_session=True,  # Ctrl-C is for the sweep alone.
        )

    def ask(self, question: object) -> Any:
        assert self.process.stdin
        assert self.process.stdout
        try:
            self.process.stdin.write(pickle.dumps(question))
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(5)
            raise _DiedError(_ending(self.process.returncode)) from None

    def end(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # Closes the pipes and waits.
            pass


def _ending(status: int | None) -> str:
    if status is not None and status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return "stopped answering" if status is None else f"exited with status {status}"


class Pool:
    """Each worker has one design at a time, so a crash is laid to the design that caused it."""

    def __init__(self, needs: Needs) -> None:
        self._needs, self._lock, self._is_closed = needs, threading.Lock(), False
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()

    def check(self, spec: Mapping[str, Any]) -> Outcome:
        """A worker may be killed from outside, so a design has crashed only if a new one dies of it too."""
        with suppress(_DiedError):
            return self._attempt(spec, is_last=False)
        try:
            return self._attempt(spec, is_last=True)
        except _DiedError as ending:
            return Outcome("crashed", reason=f"its worker {ending}")

    def _attempt(self, spec: Mapping[str, Any], is_last: bool) -> Outcome:
        with self._lock:
            if self._is_closed:
                raise CadmechError("the sweep has ended")
            try:
                worker = self._idle.pop() if self._idle and not is_last else _Worker()
            except OSError as error:
                raise CadmechError(f"a worker cannot start: {error}; try fewer jobs") from None
            self._busy.add(worker)
        is_kept = False
        try:
            if not worker.designs:
                self._prepare(worker, is_last)
            outcome = worker.ask(spec)
            worker.designs += 1
            is_kept = worker.designs < DESIGNS_OF_A_WORKER
            return outcome
        finally:
            with self._lock:
                self._busy.remove(worker)
                # After a crash elsewhere there may be one too many.
                is_kept = is_kept and not self._is_closed and not (is_last and self._idle)
                self._idle += [worker] * is_kept
            if not is_kept:
                worker.end()

    def _prepare(self, worker: _Worker, is_last: bool) -> None:
        try:
            lack = worker.ask(self._needs)
        except _DiedError as ending:
            if not is_last:
                raise
            lack = f"it {ending}"
        if lack:
            raise CadmechError(f"a worker on {platform.node()} cannot start: {lack}")

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._busy:
                worker.process.kill()  # The thread that holds it tidies up.
            while self._idle:
                self._idle.pop().end()
