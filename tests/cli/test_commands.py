import json
import subprocess
import sys
from importlib import metadata

import pytest
from PIL import Image

import cadmech
from cadmech.cli import main
from tests.catalog import MECHANISMS, ROOT

BAD_LAYERS = "layout.layers={crank=2, coupler=1, rocker=2}"


@pytest.fixture
def run(monkeypatch, capfd, tmp_path):
    """Runs a command in an empty folder: (exit status, standard output, standard error)."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CADMECH_DEBUG", raising=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["cadmech", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return (stop.value.code, *capfd.readouterr())

    return run


def fresh_process(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


def test_the_version_is_the_installed_one(run):
    assert run("--version") == (0, f"cadmech {metadata.version('cadmech')}\n", "")


def test_build_gives_a_verdict_and_four_files(run, tmp_path):
    status, out, err = run("build", ROOT / "assemblies" / "four_bar.toml")
    assert (status, err) == (0, "")
    assert out.startswith("PASS  Crank-rocker")
    for text in ("rocker_swing", "61.885°", "Tightest gaps", "0.150 mm", "assembly.step"):
        assert text in out
    folder = tmp_path / "out" / "four_bar"
    assert {path.name for path in folder.iterdir()} == {
        "assembly.step",
        "assembly.glb",
        "report.json",
        "report.html",
    }
    printed = run("check", ROOT / "assemblies" / "four_bar.toml", "--json")[1]
    assert json.loads((folder / "report.json").read_text()) == json.loads(printed)


def test_a_failing_design_exits_1_and_is_still_written(run, tmp_path):
    status, out, _ = run("build", "four-bar", "-o", "here", "--set", BAD_LAYERS)
    assert status == 1
    assert "error: coupler and shaft_A overlap by 5 mm" in out
    assert json.loads((tmp_path / "here" / "report.json").read_text())["ok"] is False
    assert run("check", "four-bar", "--set", BAD_LAYERS)[0] == 1
    assert run("analyze", "four-bar", "--set", BAD_LAYERS)[0] == 0


def test_options_reach_the_files(run, tmp_path):
    status, out, _ = run("build", "four-bar", "-o", "here", "--parts", "STL, dxf", "--kerf", "0.01 cm")
    assert (status, "files" in out) == (0, True)
    assert {"coupler.stl", "coupler.dxf", "bom.csv"} <= {
        path.name for path in (tmp_path / "here/parts").iterdir()
    }
    assert run("export", "four-bar", "-o", "x.csv", "--steps", 4)[0] == 0
    assert len((tmp_path / "x.csv").read_text().splitlines()) == 6
    assert (
        run("animate", "four-bar", "-o", "x.gif", "--frames", 3, "--size", "64x48", "--view=-20,35")[0] == 0
    )
    with Image.open(tmp_path / "x.gif") as film:
        assert (film.size, film.n_frames) == ((64, 48), 3)
    assert run("plot", "four-bar", "-o", "x.svg", "--only", "Coupler curve", "--at", "1 rad")[0] == 0
    assert "Transmission" not in (tmp_path / "x.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "animate four-bar -o x.step",
            "cannot animate '.step' files; end the name in .gif, .glb, .html, .mp4",
        ),
        (
            "export four-bar -o x.step --traces",
            "traces is no option of .step files; it is for .gif, .mp4 and .png",
        ),
        ("export four-bar -o x.png --size 800", "--size 800: write it like 800x600"),
        ("build four-bar --parts sdl", "did you mean 'stl'"),
        ("build four-bar --parts dxf --kerf wide", "--kerf wide: must be a number"),
        ("plot four-bar -o x.gif", "cannot plot to '.gif' files"),
    ],
)
def test_bad_options_are_refused_and_nothing_is_written(run, tmp_path, arguments, message):
    status, _, err = run(*arguments.split())
    assert (status, message in err) == (2, True), err
    assert list(tmp_path.iterdir()) == []


def test_json_has_the_documented_keys(run):
    analysis = json.loads(run("analyze", "four-bar", "--at=-0.5 rad", "--set", "drive.speed=60", "--json")[1])
    assert [
        *analysis
    ] == "format mechanism at links points joints contacts instant_centers values summary".split()  # noqa: SIM905
    assert analysis["links"]["crank"] == pytest.approx({"angle": -28.64789, "omega": 6.283185, "alpha": 0})
    report = json.loads(run("check", "four-bar", "--json")[1])
    assert report.keys() >= {"format", "mechanism", "ok", "parameters", "summary", "findings", "clearance"}
    assert report["clearance"]["pairs"][0].keys() == {"parts", "kind", "gap", "at"}


def test_list_has_every_mechanism(run):
    assert sorted(row["name"] for row in json.loads(run("list", "--json")[1])) == MECHANISMS
    assert set(MECHANISMS) <= set(run("list")[1].split())


@pytest.mark.parametrize("name", MECHANISMS)
def test_catalog_commands(run, tmp_path, name):
    assert next(iter(type(cadmech.make(name).parameters).model_fields)) in run("show", name)[1]
    (tmp_path / "new.toml").write_text(run("new", name)[1], encoding="utf-8")
    status, out, _ = run("analyze", "new.toml")
    assert (status, out) == (0, run("analyze", name)[1])
    assert "rubbing speed" in out


def test_new_and_schema_write_files_and_new_keeps_an_old_one(run, tmp_path):
    assert run("new", "Four_Bar", "-o", "a.toml")[0] == 0
    assert run("new", "watt", "-o", "a.toml")[0] == 2
    assert cadmech.load("a.toml").mechanism == "four-bar"
    assert run("schema", "-o", "a.json")[0] == 0
    assert json.loads((tmp_path / "a.json").read_text()) == json.loads(run("schema")[1])


def test_export_writes_one_file(run, tmp_path):
    assert run("export", "slider-crank", "-o", "a/b.glb", "--at", "10")[0] == 0
    assert (tmp_path / "a" / "b.glb").read_bytes().startswith(b"glTF")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "for-bar"], "did you mean 'four-bar'?"),
        (["check", "missing.toml"], "missing.toml: cannot be read"),
        (["check", "four-bar", "--set", "ground=400", "--json"], "must be between 30 and 270"),
        (["analyze", "four-bar", "--at", "5 mm"], "--at 5 mm: 'mm' is not a unit of angle"),
        (["analyze", "four-bar", "--at", "nan"], "--at nan: must be a number"),
        (["analyze", "four-bar", "--set", "crank=100", "--at", "180"], "out of reach"),
        (["export", "four-bar", "-o", "a.obj"], "cannot write '.obj' files"),
        (["show", "nothing"], "is not known"),
        (["check", "four-bar", "--no-such-flag"], "No such option"),
    ],
)
def test_bad_input_exits_2(run, tmp_path, arguments, message):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert message in err
    assert not any(tmp_path.iterdir())


def test_a_fault_exits_3_without_a_traceback(run, monkeypatch):
    monkeypatch.setattr(cadmech.Design, "check", lambda _: 1 / 0)
    status, _, err = run("check", "four-bar")
    assert status == 3
    assert "ZeroDivisionError" in err
    assert "Traceback" not in err


@pytest.mark.parametrize(
    "command", ["--help", "list", "analyze four-bar", "check slider-crank", "analyze end-cam"]
)
def test_only_solids_load_the_kernel(command):
    block = "import sys, runpy; sys.modules['OCP'] = sys.modules['cadquery'] = None"
    done = fresh_process(f"{block}; sys.argv[1:] = {command.split()}; runpy.run_module('cadmech')")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_missing_libgl_is_one_clear_line(tmp_path):
    (tmp_path / "OCP.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    arguments = ["export", "four-bar", "-o", str(tmp_path / "a.step")]
    done = fresh_process(
        f"import sys, runpy; sys.path.insert(0, {str(tmp_path)!r}); sys.argv[1:] = {arguments}; "
        "runpy.run_module('cadmech')"
    )
    (line,) = done.stderr.splitlines()
    assert "apt-get install libgl1" in line
