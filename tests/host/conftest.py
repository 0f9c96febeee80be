import shlex
import sys

import pytest

from cadmech.cli import main
from cadmech.host.registry import SWITCH
from tests.catalog import own_registry


@pytest.fixture
def run(monkeypatch, capfd, tmp_path):
    """Runs a command line in an empty folder, with plugins loaded anew: (exit status, output, errors)."""
    monkeypatch.chdir(tmp_path)
    for variable in ("CADMECH_DEBUG", SWITCH):
        monkeypatch.delenv(variable, raising=False)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["cadmech", *shlex.split(line)])
        with own_registry(), pytest.raises(SystemExit) as stop:
            main()
        return (stop.value.code, *capfd.readouterr())

    return run


@pytest.fixture
def install(monkeypatch, tmp_path):
    """Makes the modules in a folder look installed, with these entry points."""
    modules = []

    def install(folder, points):
        (info := folder / "outside-1.2.dist-info").mkdir(parents=True)
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: outside\nVersion: 1.2\n")
        lines = [f"{name} = {module}" for name, module in points.items()]
        (info / "entry_points.txt").write_text("\n".join(["[cadmech]", *lines]))
        monkeypatch.syspath_prepend(folder)
        modules.extend(points.values())

    yield install
    for module in modules:
        sys.modules.pop(module, None)
