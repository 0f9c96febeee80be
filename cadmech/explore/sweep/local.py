"""This machine's cores."""

import os
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from cadmech.explore.sweep.outcome import Outcome
from cadmech.explore.sweep.pool import Pool
from cadmech.explore.sweep.worker import Needs


class Local:
    """A thread for each job, which only waits for a worker process."""

    def __init__(self, needs: Needs, jobs: int | None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._jobs = jobs or cores
        self._pool, self._threads = Pool(needs), ThreadPoolExecutor(self._jobs)

    def room(self) -> int:
        """How many designs to have in hand, so that no worker waits."""
        return 2 * self._jobs

    def submit(self, spec: Mapping[str, Any]) -> Future[Outcome]:
        return self._threads.submit(self._pool.check, spec)

    def outcome(self, future: Future[Outcome]) -> Outcome:
        return future.result()

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown(cancel_futures=True)
