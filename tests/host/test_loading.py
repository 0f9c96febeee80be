"""Outside plugins as a user meets them: loaded, turned off, and failing."""

import json

import pytest

import cadmech
from cadmech.host.registry import SWITCH, installed, load_plugin
from tests.catalog import own_registry

PLUGIN = """
import sys
from pydantic import field_validator
from cadmech import kit

print("chatter")

def trouble(where, result=None):
    if where == "{where}":
        {deed}
    return result

trouble("import")

class Given(kit.Parameters):
    crank: kit.Length = 25

    @field_validator("crank")
    @classmethod
    def _checked(cls, crank):
        return trouble("validator", crank)

def build(given):
    sketch = kit.Sketch(
        points=dict(O=(0, 0), G=(120, 0), A=(0, given.crank), B=(120, 60)),
        links=dict(frame="OG", crank="OA", rod="AB", arm="GB"),
        driver="crank",
    )
    mechanism = kit.linkage(
        sketch,
        values=lambda motion: trouble("values", {{}}),
        summary=lambda study: trouble("summary", {{}}),
        findings=lambda study: trouble("findings", []),
        shape=lambda plan, sizes: trouble("parts", plan),
    )
    return trouble("build", mechanism)

@kit.hookimpl
def cadmech_mechanisms():
    return trouble("hook", [kit.MechanismType("{name}", "trial", "A trial.", Given, build)])

@kit.hookimpl
def cadmech_exporters():
    return [kit.Exporter(".{name}", lambda design, path, at: trouble("exporter", path.write_text)("new"))]

@kit.hookimpl
def cadmech_checks():
    return [kit.Check("{name}", lambda design: trouble("check", []))]
"""


def write(path, where="", deed="pass", name="mine"):
    path.parent.mkdir(exist_ok=True)
    path.write_text(PLUGIN.format(where=where, deed=deed, name=name))
    return path


@pytest.mark.parametrize(
    "line",
    [
        "--plugin json.py analyze mine --json",
        "analyze --plugin=json.py mine --json",
        "--plugin json.py check mine --json --plugin ./json.py",
    ],
)
def test_a_file_is_loaded_before_or_after_the_command(run, tmp_path, line):
    write(tmp_path / "json.py")
    status, out, err = run(line)
    assert (status, json.loads(out)["mechanism"], err) == (0, "mine", "chatter\n")
    assert [path.name for path in tmp_path.iterdir()] == ["json.py"]


def test_every_command_takes_a_file(run):
    commands = [line.split()[0] for line in run("--help")[1].split("Commands:\n")[1].splitlines()]
    assert len(commands) > 10
    for command in [*commands, "plugin new", "plugin test", "plugin list"]:
        assert "--plugin FILE" in run(f"{command} --help")[1], command


@pytest.mark.parametrize(
    ("file", "problem"), [("no.py", "cannot read the plugin no.py"), (".", "no .py file")]
)
def test_a_missing_file_is_bad_input(run, file, problem):
    status, _, err = run(f"list --plugin {file}")
    assert status == 2
    assert problem in err


def test_load_plugin_keeps_only_the_files_that_work(tmp_path):
    with own_registry():
        with pytest.raises(cadmech.PluginError, match=r"'a\.py' is left out: ZeroDivisionError.*line 10"):
            load_plugin(write(tmp_path / "a.py", "import", "1 / 0"))
        assert installed().files == ()
        load_plugin(write(tmp_path / "a.py", "values", "1 / 0"))
        assert (installed().files, installed().problems) == ((tmp_path / "a.py",), [])
        with pytest.raises(cadmech.PluginError, match=r"'a\.py' failed in the values of mine"):
            cadmech.make("mine").analyze()


@pytest.mark.parametrize(
    "spec",
    [
        'mechanism = "mine"',
        'mechanism = "mine.py"',
        'mechanism = "mine:build"',
        'mechanism = "four-bar"\nplugin = "mine.py"',
        'mechanism = "four-bar"\nplugins = ["mine.py"]',
    ],
)
def test_a_spec_file_loads_no_code(run, tmp_path, monkeypatch, spec):
    monkeypatch.syspath_prepend(tmp_path)
    write(tmp_path / "mine.py", "import", "open('ran', 'w').close()")
    (tmp_path / "spec.toml").write_text(spec)
    assert run("analyze spec.toml")[0] == run("analyze mine.py")[0] == 2
    assert not (tmp_path / "ran").exists()
    run("list --plugin mine.py")
    assert (tmp_path / "ran").exists()


@pytest.mark.parametrize("deed", ["raise KeyError('oops')", "sys.exit('oops')"])
@pytest.mark.parametrize(
    ("where", "line"),
    [
        *((where, "analyze mine") for where in ("import", "hook", "validator", "build", "values", "summary")),
        *((where, "check mine") for where in ("findings", "parts", "check")),
        *((where, "export four-bar -o old.mine") for where in ("import", "exporter")),
    ],
)
def test_a_fault_is_named_and_the_others_keep_working(run, tmp_path, where, line, deed):
    write(tmp_path / "bad.py", where, deed)
    write(tmp_path / "good.py", name="other")
    (tmp_path / "old.mine").write_text("old")
    status, _, err = run(f"--plugin bad.py --plugin good.py {line}")
    assert status == 3
    for text in ("error: the plugin 'bad.py'", "oops", "(bad.py, line 10)"):
        assert text in err
    assert "Traceback" not in err
    assert (tmp_path / "old.mine").read_text() == "old"
    assert run("--plugin bad.py --plugin good.py export other -o old.other")[0] == 0


@pytest.mark.parametrize(
    ("where", "deed", "line", "status", "problem"),
    [
        ("build", "return None", "analyze mine", 3, "build of mine: it gave None in place of a Mechanism"),
        ("values", "return 5", "analyze mine", 3, "values of mine: it gave 5 in place of a Mapping"),
        ("check", "return [kit.Finding('fatal', '', '')]", "check mine", 3, "severity = 'fatal'"),
        ("exporter", "return str", "export mine -o a.mine", 3, "it wrote nothing"),
        ("exporter", "open('template')", "export mine -o a.mine", 3, "'a.py' failed in its exporter"),
        ("exporter", "raise OSError(28, 'No space')", "export mine -o a.mine", 2, "written: No space"),
        ("build", "raise kit.InputError('too long')", "analyze mine", 2, "error: too long"),
        ("import", "1 / 0", "analyze four-barr", 2, "did you mean 'four-bar'"),
        ("import", "1 / 0", "plugin test a.py", 3, "error: the plugin 'a.py' is left out"),
        ("import", "1 / 0", "analyze four-bar", 0, "warning: the plugin 'a.py' is left out"),
    ],
)
def test_the_status_tells_whose_fault_it_is(run, tmp_path, where, deed, line, status, problem):
    write(tmp_path / "a.py", where, deed)
    found, _, err = run(f"{line} --plugin a.py")
    assert found == status
    assert problem in err


def test_a_check_that_raises_leaves_the_rest_of_the_report(run, tmp_path):
    write(tmp_path / "a.py", "check", "1 / 0")
    status, out, _ = run("check four-bar --json --plugin a.py")
    report = json.loads(out)
    assert (status, report["ok"], [one["code"] for one in report["findings"]]) == (3, False, ["plugin-fault"])
    assert report["clearance"]["pairs"]


def test_installed_plugins_are_listed_and_turned_off(run, install, tmp_path, monkeypatch):
    write(tmp_path / "site" / "a_good.py")
    write(tmp_path / "site" / "a_thief.py", name="four-bar")
    write(tmp_path / "site" / "a_broken.py", "import", "sys.exit('oops')")
    install(tmp_path / "site", {name: f"a_{name}" for name in ("good", "thief", "broken")})

    def listed():
        return {one["name"]: one for one in json.loads(run("plugin list --json")[1])}

    def states():
        plugins = listed()
        return [plugins[name]["status"] for name in ("four-bar", "good", "thief", "broken")]

    assert states() == ["ok", "ok", "partial", "failed"]
    assert (listed()["good"]["mechanisms"], listed()["good"]["version"]) == (["mine"], "1.2")
    for problem in ("'broken' is left out: SystemExit: oops", "'thief' offers 'four-bar', which is taken"):
        assert problem in run("plugin list")[1]
    assert "rocker" in run("show four-bar")[1]
    assert run("plugin test thief")[0] == 3

    monkeypatch.setenv(SWITCH, "broken, a_thief")
    assert states() == ["ok", "ok", "off", "off"]
    monkeypatch.setenv(SWITCH, "1")
    assert states() == ["ok", "off", "off", "off"]
    assert run("list")[::2] == (0, "")
    status, _, err = run("analyze mine")
    assert status == 2
    assert f"{SWITCH} turns off broken, good and thief" in err
    assert run("analyze mine --plugin site/a_good.py")[0] == 0
