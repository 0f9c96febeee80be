"""A Dask cluster. Its threads use worker processes too, so a design cannot bring a Dask worker down."""

import logging
import threading
import time
import uuid
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from cadmech.errors import CadmechError, InputError
from cadmech.explore.sweep.outcome import Outcome
from cadmech.explore.sweep.pool import Pool
from cadmech.explore.sweep.worker import Needs

CONNECT_SECONDS, _RECOUNT_SECONDS, _IDLE_SECONDS = 10, 2, 15


class Cluster:
    """Dask gives the designs of a worker that is lost to the others."""

    def __init__(self, needs: Needs, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install distributed") from None
        self._needs, self._address, self._sweep = needs, address, uuid.uuid4().hex
        self._killed = distributed.KilledWorker
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self._threads, self._counted = 0, -float("inf")

    def room(self) -> int:
        """How many designs to have in hand. Workers may come and go."""
        if self._client.status != "running":
            raise self._lost()
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception:
                raise self._lost() from None
            self._counted = time.monotonic()
        return 4 * max(self._threads, 1)

    def submit(self, spec: Mapping[str, Any]) -> Future[Outcome]:
        try:
            return self._executor.submit(_check_design, _Task(self._sweep, self._needs, spec))
        except Exception:
            raise self._lost() from None

    def outcome(self, future: Future[Outcome]) -> Outcome:
        if future.cancelled():
            raise self._lost()
        error = future.exception()
        if isinstance(error, self._killed):
            return Outcome("crashed", reason="every Dask worker that took it was lost")
        if error and not isinstance(error, CadmechError):
            raise CadmechError(
                f"the cluster cannot check designs: {type(error).__name__}: {error}\n"
                "Its scheduler and workers need the same cadmech as this machine."
            )
        return future.result()

    def _lost(self) -> CadmechError:
        return CadmechError(f"the scheduler at {self._address} is lost; run the sweep again to go on")

    def close(self) -> None:
        # Dask logs a traceback for each design that is dropped.
        loggers = [logging.getLogger(name) for name in ("distributed.client", "tornado.application")]
        were_disabled = [logger.disabled for logger in loggers]
        for logger in loggers:
            logger.disabled = True
        try:
            self._client.close()
        finally:
            for logger, was_disabled in zip(loggers, were_disabled, strict=True):
                logger.disabled = was_disabled


class _Task:
    """Of a class of its own, since Dask looks into lists, tables and dataclasses for tasks."""

    def __init__(self, sweep: str, needs: Needs, spec: Mapping[str, Any]) -> None:
        self.sweep, self.needs, self.spec = sweep, needs, spec


@dataclass
class _Lease:
    pool: Pool
    started: int = 0
    ended: int = 0


_leases: dict[str, _Lease] = {}
_lock = threading.Lock()


def _check_design(task: _Task) -> Outcome:
    """Runs on a Dask worker. Each sweep has a pool of its own there, and so its own plugins."""
    with _lock:
        if task.sweep not in _leases:
            _leases[task.sweep] = _Lease(Pool(task.needs))
            threading.Thread(target=_close_when_idle, args=(task.sweep,), daemon=True).start()
        lease = _leases[task.sweep]
        lease.started += 1
    try:
        return lease.pool.check(task.spec)
    finally:
        with _lock:
            lease.ended += 1


def _close_when_idle(sweep: str) -> None:
    """A sweep that is killed cannot say that it is over."""
    lease, seen = _leases[sweep], -1
    while True:
        time.sleep(_IDLE_SECONDS)
        with _lock:
            if lease.started == seen:
                del _leases[sweep]
                break
            seen = lease.ended
    lease.pool.close()
