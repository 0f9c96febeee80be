"""Whole sweeps, with real processes."""

import csv
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import cadmech
from cadmech.cli import main
from cadmech.explore.sweep import pool
from cadmech.explore.sweep.outcome import outcome_of
from cadmech.explore.sweep.run import sweep
from cadmech.explore.sweep.worker import Needs

# Design `n` notes its process and that one's parent, and waits while a file "hold-n" is there.
PLUGIN = """
import os, time
from pathlib import Path

from cadmech import kit

HERE = Path(__file__).parent


class Moody(kit.Parameters):
    n: int = 0
    mood: str = "calm"


def build(given):
    print("chatter")
    with (HERE / f"began-{given.n}").open("a") as note:
        print(os.getpid(), os.getppid(), file=note)
    while (HERE / f"hold-{given.n}").exists():
        time.sleep(0.02)
    if given.mood == "dies":
        os._exit(7)
    if given.mood == "raises":
        raise ZeroDivisionError("a slip")
    if given.mood == "refuses":
        raise kit.InputError(f"not {given.n}")
    sketch = kit.Sketch(
        points={"O": (0, 0), "G": (120, 0), "A": (0, 25), "B": (115, 60)},
        links={"frame": ["O", "G"], "crank": ["O", "A"], "rod": ["A", "B"], "arm": ["G", "B"]},
        driver="crank",
    )
    return kit.linkage(sketch, summary=lambda study: {given.mood: [given.n]})


@kit.hookimpl
def cadmech_mechanisms():
    return [kit.MechanismType("moody", "test", "Ends as it is told to.", Moody, build)]
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def began(folder, n):
    """For each time that design `n` was begun, its process and that one's parent."""
    note = folder / f"began-{n}"
    return [tuple(map(int, line.split())) for line in note.read_text().splitlines()] if note.exists() else []


def has_ended(pid):
    import psutil

    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def start(tmp_path):
    """Starts a sweep of the plugin as a command."""
    (tmp_path / "moody.py").write_text(PLUGIN)
    started = []

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "cadmech",
            "sweep",
            "moody",
            "--plugin",
            "moody.py",
            "-o",
            "rows.csv",
        ]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen([*command, *arguments], cwd=tmp_path, **pipes))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


def test_rows_are_what_check_gives(tmp_path, monkeypatch):
    workers, told = [], []
    monkeypatch.setattr(pool, "DESIGNS_OF_A_WORKER", 4)
    monkeypatch.setattr(pool, "_Worker", lambda new=pool._Worker: workers.append(new()) or workers[-1])
    design = cadmech.make("four-bar", rocker=90, stock={"fit": 0.3})
    vary = {"crank": "50cm:3cm:2", "check.clearance": [0.2, 0.3, 3]}
    verdicts = sweep(design, vary, tmp_path / "rows.csv", jobs=1, progress=lambda *both: told.append(both))
    assert verdicts == {"pass": 3, "fail": 0, "refused": 3, "error": 0, "crashed": 0}
    assert told == [(rows, 6) for rows in range(7)]
    assert [worker.process.poll() is not None for worker in workers] == [True, True]
    rows = rows_of(tmp_path / "rows.csv")
    assert "crank = 500 is too long" in rows[0]["reason"]
    for row in rows[3:]:
        report = design.with_settings(crank=30, check={"clearance": float(row["check.clearance"])}).check()
        assert row["crank"] == "30"
        assert float(row["rocker_swing"]) == pytest.approx(report.summary["rocker_swing"])
        assert float(row["least_gap"]) == pytest.approx(report.pairs[0].gap)
        assert float(row["least_free_gap"]) >= float(row["check.clearance"])


def test_a_design_that_fails_its_check_keeps_its_figures():
    spec = {"mechanism": "four-bar", "layout": {"layers": {"crank": 2, "coupler": 1, "rocker": 2}}}
    outcome = outcome_of(spec, Path())
    assert (outcome.verdict, outcome.summary["grashof"]) == ("fail", "crank-rocker")
    assert outcome.least_gap < 0
    assert outcome.reason.startswith("overlap: ")


def test_every_ending_is_a_row(start, tmp_path):
    process = start("--vary", "mood=refuses,dies,raises,calm,glad", "--set", "n=4", "--jobs", "1")
    out, err = process.communicate()
    assert process.returncode == 0
    assert out.startswith("5 designs: 2 pass, 1 refused, 1 error, 1 crashed\n")
    assert "0 of 5 designs" in err
    assert "5 of 5 designs" in err
    rows = rows_of(tmp_path / "rows.csv")
    assert [(row["verdict"], row["calm[0]"], row["glad[0]"]) for row in rows] == [
        *((verdict, "", "") for verdict in ("refused", "crashed", "error")),
        ("pass", "4", ""),
        ("pass", "", "4"),
    ]
    assert [row["reason"] for row in rows[:2]] == ["not 4", "its worker exited with status 7"]
    assert "ZeroDivisionError: a slip (moody.py, line" in rows[2]["reason"]


@posix
def test_it_goes_on_after_a_kill_and_after_ctrl_c(start, tmp_path):
    arguments, path = ("--vary", "n=1:6", "--set", "mood=refuses", "--jobs", "1"), tmp_path / "rows.csv"
    for n, stop in ((3, signal.SIGKILL), (5, signal.SIGINT)):
        (tmp_path / f"hold-{n}").touch()
        process = start(*arguments)
        wait_for(lambda n=n: len(rows_of(path)) == n - 1 and began(tmp_path, n))
        process.send_signal(stop)
        err = process.communicate(timeout=60)[1]
        wait_for(lambda n=n: has_ended(began(tmp_path, n)[0][0]))
        (tmp_path / f"hold-{n}").unlink()
        with path.open("a") as file:
            file.write(f"{n},{n},ref")
    assert process.returncode == 130
    assert err.endswith("goes on from the rows in rows.csv.\n")
    assert "Traceback" not in err
    assert start(*arguments).wait() == 0
    assert [row["reason"] for row in rows_of(path)] == [f"not {n}" for n in range(1, 7)]
    assert [len(began(tmp_path, n)) for n in range(1, 7)] == [1, 1, 2, 1, 2, 1]


@posix
def test_a_cluster_loses_no_row_with_a_worker(start, tmp_path):
    distributed = pytest.importorskip("distributed")
    path, hold = tmp_path / "rows.csv", tmp_path / "hold-6"
    hold.touch()
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # It serves its health there even so.
        local_directory=tmp_path,
    ) as local:
        process = start("--vary", "n=1:12", "--scheduler", local.scheduler_address)
        ((_, dask_worker),) = wait_for(lambda: len(rows_of(path)) >= 4 and began(tmp_path, 6))
        assert dask_worker in [nanny.pid for nanny in local.workers.values()]
        os.kill(dask_worker, signal.SIGKILL)
        wait_for(lambda: has_ended(began(tmp_path, 6)[0][0]))
        hold.unlink()
        assert process.wait(120) == 0
    assert [(row["design"], row["verdict"], row["calm[0]"]) for row in rows_of(path)] == [
        (str(n), "pass", str(n)) for n in range(1, 13)
    ]
    assert len(began(tmp_path, 6)) == 2


def test_a_worker_that_lacks_something_stops_the_sweep(tmp_path):
    workers = pool.Pool(Needs(tmp_path, (), ("four-bar",), ("weight",), (tmp_path / "box.step",)))
    with pytest.raises(cadmech.CadmechError, match=r"lacks the check 'weight' and .*box\.step"):
        workers.check({"mechanism": "four-bar"})


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("four-bar --vary crank -o a.csv", "write it as KEY=VALUES"),
        ("four-bear --vary crank=1 -o a.csv", "did you mean 'four-bar'"),
        ("none.toml --vary crank=1 -o a.csv", "cannot be read"),
        ("four-bar --vary crank=1 -o a.step", "end the name in .csv"),
        (f"four-bar --vary crank=1 -o {'a' * 300}.csv", "cannot be written to"),
        ("four-bar --vary crank=1 -o a.csv --jobs 0", "from 1 to"),
        ("four-bar --vary crank=1 -o a.csv --scheduler=", "must be an address"),
        ("four-bar --vary crank=1 -o a.csv --scheduler unused --jobs 2", "not both"),
        ("four-bar --vary crank=1 -o a.csv --scheduler unused", "pip install distributed"),
    ],
    ids=lambda text: text[:60],
)
def test_bad_input_leaves_no_file(arguments, words, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.setattr(sys, "argv", ["cadmech", "sweep", *arguments.split()])
    with pytest.raises(SystemExit) as stop:
        main()
    assert stop.value.code == 2
    assert words in capfd.readouterr().err
    assert list(tmp_path.iterdir()) == []
