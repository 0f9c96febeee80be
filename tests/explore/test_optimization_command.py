import json

import cadmech
from tests.cli.test_commands import run  # noqa: F401 (A fixture.)

SEARCH = ("optimize", "slider-crank", "--vary", "crank=2cm:60", "--step", "crank=5", "--maximize", "stroke")


def test_it_writes_a_spec(run):  # noqa: F811
    status, out, err = run(*SEARCH, "--limit", "stroke<100", "--set", "rod=150", "-o", "best.toml")
    assert (status, err) == (0, "")
    assert "90 mm" in out
    assert cadmech.load("best.toml").spec["parameters"] == {"rod": 150, "crank": 45}


def test_with_no_design_it_says_how_near_it_came_and_writes_nothing(run, tmp_path):  # noqa: F811
    (tmp_path / "best.toml").write_text("earlier")
    status, out, _ = run(*SEARCH, "--limit", "stroke>=200", "-o", "best.toml", "--json")
    assert status == 1
    (finding,) = json.loads(out)["findings"]
    assert (
        finding["message"] == "stroke >= 200 mm is not met: the nearest design has 120 mm, which is 80 mm off"
    )
    assert (tmp_path / "best.toml").read_text() == "earlier"
    assert run(*SEARCH, "-o", "best.txt")[0] == 2
