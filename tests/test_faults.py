"""A full disk, a folder that cannot be written to, Ctrl-C and a closed pipe."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from PIL import Image

from cadmech.cad.mesh import closed_facets
from cadmech.cli import commands, main
from cadmech.export.files import write_together
from cadmech.export.film.encode import Film, encode_mp4
from tests.catalog import design_of

resource = pytest.importorskip("resource")

_FILM = "--size 96x64 --frames 4"
WRITERS = [
    "build four-bar -o out --parts all",
    *(f"export four-bar -o out/a.{suffix}" for suffix in ("step", "glb", "html", "csv", "xml", "urdf")),
    "export four-bar -o out/a.png --size 96x64",
    *(f"animate four-bar -o out/a.{suffix} {_FILM}" for suffix in ("gif", "mp4")),
    "plot four-bar -o out/a.pdf --skeleton",
    "optimize four-bar -o out/a.toml --vary crank=39:40 --step crank=1 --maximize rocker_swing",
    "synthesize four-bar crank-rocker -o out --count 1",
    "tolerances four-bar --point C -o out/a.csv",
]
_ONE_LAYER = "layout.layers={crank=1, coupler=1, rocker=1}"
NOBODY = 65534


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Runs a command in an empty folder: (exit status, standard error)."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CADMECH_DEBUG", raising=False)

    def run(command):
        monkeypatch.setattr(sys, "argv", ["cadmech", *command.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, capsys.readouterr().err

    return run


def everything(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


@contextmanager
def room_for(size):
    """No file can grow past `size`, in this process or its children."""
    before, sys.dont_write_bytecode = sys.dont_write_bytecode, True  # Python would keep half of it.
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        sys.dont_write_bytecode = before


@contextmanager
def read_only(folder):
    """Root may write anywhere, so it becomes another user."""
    user = os.geteuid()
    Path.cwd().chmod(0o755)
    Path(folder).chmod(0o555)
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)
        Path(folder).chmod(0o755)


@pytest.mark.parametrize("command", WRITERS)
def test_a_full_disk_or_a_read_only_folder_changes_nothing(run, command, monkeypatch):
    monkeypatch.setattr(commands, "design_of", lambda name, _: design_of(name))  # Its meshes are kept.
    assert run(command) == (0, "")
    before = everything(".")
    with room_for(max(len(data) for data in before.values() if data) - 10):
        cause = "the STEP writer failed; the disk may be full" if ".step" in command else "File too large"
        assert run(command) == (2, f"error: out: cannot be written to: {cause}\n")
    with read_only("out"):
        assert run(command) == (2, "error: out: cannot be written to: Permission denied\n")
    assert everything(".") == before


@pytest.mark.parametrize("command", ["export four-bar -o new/out/a.csv", "plugin new zork -o new/out"])
def test_a_failure_leaves_no_new_folder(run, command):
    with room_for(100):
        assert run(command) == (2, "error: new/out: cannot be written to: File too large\n")
    with read_only("."):
        assert run(command) == (2, "error: new/out: cannot be written to: Permission denied\n")
    assert everything(".") == {}


def test_a_mesh_that_the_disk_cuts_short_is_noticed():
    """The kernel hands a mesh over as an STL file, of 84 bytes and 50 for each triangle."""
    solid = design_of("four-bar")._pipeline.solids.shapes["crank"]
    size = 84 + 50 * len(closed_facets(solid, 0.05).corners)
    with room_for(size - 50), pytest.raises(OSError, match="the disk may be full"):
        closed_facets(solid, 0.05)


def test_a_sweep_keeps_its_whole_rows_on_a_full_disk(run, monkeypatch):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    command, table = "sweep four-bar --vary crank=38:40:3 -j 1 -o a.csv", Path("a.csv")
    assert run(command)[0] == 0
    whole = table.read_bytes().splitlines(keepends=True)
    table.write_bytes(b"".join(whole[:2]))
    with room_for(len(b"".join(whole)) - 10):
        status, said = run(command)
    assert (status, said.splitlines()[-1]) == (2, "error: a.csv: cannot be written to: File too large")
    assert everything(".") == {table: b"".join(whole[:3])}


@pytest.mark.parametrize(
    ("holder", "step", "left"), [(tempfile, "mkdtemp", "old"), (os, "replace", "new"), (os, "unlink", "new")]
)
def test_ctrl_c_cannot_cut_the_renaming_or_the_tidying_short(tmp_path, monkeypatch, holder, step, left):
    def write(text):
        write_together(tmp_path, dict.fromkeys(("a", "b"), lambda path: path.write_text(text)))

    def interrupted(*given, **options):
        result = usual(*given, **options)
        signal.raise_signal(signal.SIGINT)
        return result

    usual = getattr(holder, step)
    write("old")
    with monkeypatch.context() as patch:
        patch.setattr(holder, step, interrupted)
        with pytest.raises(KeyboardInterrupt):
            write("new")
    assert everything(tmp_path) == {tmp_path / name: left.encode() for name in "ab"}


def test_ctrl_c_ends_ffmpeg_too(tmp_path, monkeypatch):
    def picture(frame):
        if frame == 3:
            signal.raise_signal(signal.SIGINT)
        return Image.new("RGB", (64, 64))

    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    with pytest.raises(KeyboardInterrupt):
        encode_mp4(tmp_path / "a.mp4", Film((64, 64), 10, picture))
    assert started[-1].returncode == -signal.SIGKILL


def _as_another_error():
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None


def _in_a_destructor():
    class Doomed:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    Doomed()
    for _ in range(1000):
        time.sleep(0.01)


@pytest.mark.parametrize("way", [_as_another_error, _in_a_destructor])
def test_ctrl_c_stops_a_command_though_a_library_hides_it(run, monkeypatch, way):
    monkeypatch.setattr(commands, "design_of", lambda *_: way())
    assert run("check four-bar") == (130, "Stopped.\n")


def start(*arguments, **streams):
    return subprocess.Popen([sys.executable, *arguments], stderr=subprocess.PIPE, text=True, **streams)


def test_ctrl_c_while_cadmech_loads():
    code = """
import runpy, signal, sys
sys.addaudithook(lambda event, given: (event, *given[:1]) == ("import", "numpy") and signal.raise_signal(2))
runpy.run_module("cadmech")
"""
    process = start("-c", code, "list")
    assert (process.communicate()[1], process.returncode) == ("Stopped.\n", 130)


def test_ctrl_c_while_a_build_writes(tmp_path):
    (tmp_path / "assembly.step").write_text("old")
    before = everything(tmp_path)
    process = start("-m", "cadmech", "build", "gear-train", "-o", tmp_path, "--parts", "all")
    while process.poll() is None and not any(tmp_path.glob(".cadmech-*/assembly.step")):
        time.sleep(0.005)
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == ("Stopped.\n", 130)
    assert everything(tmp_path) == before


@pytest.mark.parametrize(("options", "status"), [(["--json"], 0), (["--set", _ONE_LAYER], 1)])
def test_a_closed_pipe_leaves_the_verdict(options, status):
    reader, writer = os.pipe()
    os.close(reader)
    process = start("-m", "cadmech", "check", "four-bar", *options, stdout=writer)
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == ("", status)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_output_that_is_lost_is_an_error():
    with Path("/dev/full").open("w") as full:
        process = start("-m", "cadmech", "list", "--json", stdout=full)
    said = "error: standard output: cannot be written to: No space left on device\n"
    assert (process.communicate()[1], process.returncode) == (said, 2)
