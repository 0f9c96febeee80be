"""The scaffold and the tutorial, followed as a newcomer would."""

import re
import runpy
import subprocess
import sys
import tomllib

import cadquery as cq
import numpy as np
import pytest

import cadmech
from cadmech import kit, testing
from cadmech.host.registry import load_plugin
from cadmech.testing import solids
from tests.catalog import ROOT, design_from, own_registry
from tests.solids import posed_solids


def test_a_new_package_works_once_installed(run, install, tmp_path):
    status, out, _ = run("plugin new toggle-clamp")
    assert status == 0
    assert re.search(r"pip install -e '?\.[/\\]cadmech-toggle-clamp", out)
    folder = tmp_path / "cadmech-toggle-clamp"
    project = tomllib.loads((folder / "pyproject.toml").read_text())["project"]
    assert (project["dependencies"], project["optional-dependencies"]) == ([], {"test": ["pytest"]})
    assert re.findall("pip install (.*)", (folder / "README.md").read_text()) == ['-e ".[test]"']

    install(folder, project["entry-points"]["cadmech"])
    assert "toggle-clamp" in run("list")[1]
    assert "taken" in run("plugin new toggle_clamp")[2]
    status, out, _ = run("plugin test toggle-clamp")
    assert (status, out.count("  ok  ")) == (0, len(testing.TESTS + testing.FURTHER_TESTS))
    own = runpy.run_path(folder / "tests" / "test_toggle_clamp.py")
    with own_registry():
        own["test_the_arm_turns_back_where_crank_and_rod_are_in_line"]()
        own["test_a_crank_that_is_too_long_is_refused"]()


@pytest.mark.parametrize(
    "name", ["", "Wiper", "3d", "a b", "../up", "a--b", "a" * 41, "geneva", "cam", "all"]
)
def test_a_bad_or_taken_name_is_refused(run, tmp_path, name):
    status, _, err = run(f"plugin new '{name}'")
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert f"'{name}'" in err


@pytest.mark.parametrize("file", ["README.md", "tests"])
def test_nothing_is_written_over_or_left_half_done(run, tmp_path, file):
    (tmp_path / file).write_text("mine")
    assert run("plugin new wiper -o .")[0] == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(file, "mine")]


def test_the_generic_tests_need_no_pytest():
    block = "import sys; sys.modules['pytest'] = None"
    code = f"{block}; import cadmech.testing; cadmech.testing.TESTS[0](cadmech.make('four-bar'))"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_tutorial(run, tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    for code, file in re.findall(r"```python\n(# (\w+\.py)\n.*?)```", page, re.DOTALL):
        (tmp_path / file).write_text(code, encoding="utf-8")
    lines = re.findall(r"^cadmech ([^#\n]+)(# Exit status 1)?", page, re.MULTILINE)
    assert len(lines) > 5
    for line, fails in lines:
        status, out, err = run(line)
        assert (status, err, "  note  " in out) == (bool(fails), "", False), out
    assert (tmp_path / "out" / "fan" / "assembly.step").exists()
    with own_registry():
        load_plugin("wiper.py")
        same = cadmech.make("four-bar", ground=120, crank=25, coupler=120, rocker=60)
        assert cadmech.make("wiper").summary["sweep"] == pytest.approx(same.summary["rocker_swing"])


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"lengths": {"A-b": 120}}, "lengths.A-b = 120: must join two points of one link"),
        ({"tracers": {"P": ("arn", (9, 0))}}, "tracers.P: 'arn' is no link; did you mean 'arm'"),
    ],
)
def test_a_slip_in_a_sketch_is_named(change, problem):
    points = {"O": (0, 0), "G": (120, 0), "A": (0, 25), "B": (120, 60)}
    links = {"frame": "OG", "crank": "OA", "rod": "AB", "arm": "GB"}
    with pytest.raises(cadmech.InputError, match=problem):
        kit.linkage(kit.Sketch(points, links, "crank", **change))


def spinning(parts, link="wheel"):
    def poses(at):
        level = kit.Pose().placed(kit.Placement(z_axis=kit.X, x_axis=kit.Y))
        return {link: level.turned(kit.Jet(np.radians(at), 1.0, 0.0))}

    skeleton = kit.SpatialSkeleton((kit.Joint("O", ("wheel", "frame")),), "wheel", 50)
    return design_from(kit.Parameters, lambda _: kit.spatial(skeleton, poses, parts, pin_diameter=5))


@pytest.mark.parametrize("way", [1, -1])
def test_a_mounted_solid_is_held_and_clears_the_base(way):
    lopsided = cq.Workplane().center(20, 0).box(60, 12, 8)
    design = spinning(lambda bench: bench.mount("bar", "wheel", lopsided, way))
    assert design.check().ok
    solids.links_are_held(design)
    placed = posed_solids(design, 0)
    assert placed["handwheel"].Center().x * way > 4
    assert -60 < placed["base"].BoundingBox().zmax < -np.hypot(50, 6)


def test_a_slip_in_space_is_named():
    with pytest.raises(cadmech.PluginError, match="poses gives no Pose for wheel"):
        spinning(print, link="weel").motion()
    with pytest.raises(cadmech.PluginError, match="bar is of type NoneType"):
        spinning(lambda bench: bench.add("bar", "wheel", None)).check()
    with pytest.raises(cadmech.InputError, match="pin_diameter = 5 leaves bar no hub"):
        spinning(lambda bench: bench.mount("bar", "wheel", cq.Workplane().box(40, 2, 8))).check()


def test_only_a_flat_fitting_reaches_down():
    with pytest.raises(cadmech.PluginError, match="pad must lie flat to reach down to crank"):
        kit.Fitting("pad", "wheel", (), kit.Placement(z_axis=kit.X, x_axis=kit.Y), down_to="crank")
