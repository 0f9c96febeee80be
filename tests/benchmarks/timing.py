"""Ways to time things side by side, and the row that each comparison gives."""

import os
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]


class Row(NamedTuple):
    job: str
    ours: str
    reference: str
    result: str
    target: str
    is_met: bool


def duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:,.{0 if seconds >= 100 * size else 2}f} {unit}"
    return f"{seconds * 1e6:.0f} µs"


def best_times(*jobs, rounds, repeats=1):
    """The jobs take turns of `repeats` calls, so that a slow spell of the machine falls on all alike."""
    best = [float("inf")] * len(jobs)
    for _, (index, job), _ in product(range(rounds), enumerate(jobs), range(repeats)):
        start = time.perf_counter()
        job()
        best[index] = min(best[index], time.perf_counter() - start)
    return best


def faster(job, ours, reference, target):
    ratio = reference / ours
    result = f"{ratio:,.{0 if ratio > 100 else 1}f} × as fast"
    return Row(job, duration(ours), duration(reference), result, f"≥ {target:,}", ratio >= target)


def share(job, ours, reference, target):
    ratio = ours / reference
    return Row(
        job, duration(ours), duration(reference), f"{ratio:.2f} × as long", f"≤ {target}", ratio <= target
    )


def python(*arguments):
    """Runs a fresh interpreter, and gives its peak memory in MB."""
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, cwd=ROOT)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"{arguments} failed")
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
