"""Sweeps of four-bars on two cores, against `python -c "import cadquery"` and against each other."""

import csv
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil

from tests.benchmarks.timing import ROOT, Row, best_times, python, share

DESIGNS = 1000
# The two peaks are of different runs, and the allocator's own scatter is about 1 %.
SCATTER = 1.02


def rows(designs=DESIGNS):
    (import_time,) = best_times(partial(python, "-c", "import cadquery"), rounds=3)
    (short, small), (long, large) = _sweep(designs), _sweep(10 * designs)
    yield share(f"`sweep`, {designs:,} four-bars, against the import", short, import_time, 30)
    yield share(f"`sweep`, {10 * designs:,} four-bars, against {designs:,}", long, short, 11)
    figures = (f"{large:.0f} MB", f"{small:.0f} MB", f"{large / small:.2f} × as much")
    yield Row("Peak memory of those, with their workers", *figures, f"≤ {SCATTER}", large <= SCATTER * small)


def _sweep(designs):
    """The time, and the peak memory of all of its processes together in MB."""
    grid = ("crank=30:50:10", "rocker=70:100:5", f"coupler=130:160:{designs // 50}")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "rows.csv")
        command = ["sweep", "four-bar", *(f"--vary={one}" for one in grid), "--jobs=2", f"--output={file}"]
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(
            [sys.executable, "-m", "cadmech", *command],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            cwd=ROOT,
        )
        while process.poll() is None:
            peak = max(peak, _memory(process))
            time.sleep(0.2)
        seconds = time.perf_counter() - start
        with file.open(encoding="utf-8") as lines:
            checked = sum(row["least_gap"] != "" for row in csv.DictReader(lines))
    if process.returncode or checked != designs:
        raise RuntimeError(f"the sweep checked {checked} designs of {designs}")
    return seconds, peak / 1e6


def _memory(process):
    with suppress(psutil.NoSuchProcess):
        # A child that has not yet started its own program shows its parent's memory again.
        workers = [child for child in process.children() if child.cmdline() != process.cmdline()]
        return sum(one.memory_info().rss for one in (process, *workers))
    return 0
