"""`cadmech animate` in a fresh process: its time against `python -c "import cadquery"`, and its memory."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial

import psutil

from tests.benchmarks.timing import ROOT, Row, best_times, python, share

SUFFIXES = ("gif", "mp4")
FEW, MANY = 72, 720
GROWTH = 1.1


def rows():
    with tempfile.TemporaryDirectory() as folder:

        def command(suffix, frames):
            return "-m", "cadmech", "animate", "four-bar", "-o", f"{folder}/a.{suffix}", f"--frames={frames}"

        jobs = [partial(python, *command(suffix, FEW)) for suffix in SUFFIXES]
        import_time, *times = best_times(partial(python, "-c", "import cadquery"), *jobs, rounds=3)
        for suffix, ours in zip(SUFFIXES, times, strict=True):
            yield share(
                f"`animate`, {FEW} frames of {suffix.upper()}, against the import", ours, import_time, 5
            )

        for suffix in SUFFIXES:
            few, many = (_peak_with_ffmpeg(*command(suffix, frames)) for frames in (FEW, MANY))
            job = f"Peak memory with ffmpeg's, {MANY} frames of {suffix.upper()} against {FEW}"
            figures = (f"{many:.0f} MB", f"{few:.0f} MB", f"{many / few:.2f} × as much")
            yield Row(job, *figures, f"≤ {GROWTH}", many <= GROWTH * few)


def _peak_with_ffmpeg(*arguments):
    """The most MB that the process and its ffmpeg hold together."""
    process, peak = psutil.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, cwd=ROOT), 0
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            if encoders := [child for child in process.children() if "ffmpeg" in child.name()]:
                peak = max(peak, sum(one.memory_info().rss for one in (process, *encoders)))
        time.sleep(0.05)
    if process.returncode or not peak:
        raise RuntimeError(f"{arguments} failed")
    return peak / 1e6
