"""Runs the fenced examples of a page, in order, as a reader would in an empty folder.

A block whose first line is `# name.suffix` is saved under that name for a later one. Any other is run:

- python: in one namespace for the page. A parametrized test function is run with its first case.
- sh: each `cadmech` command must end with status 0, or with N if its line has the comment `# Exit status N`.
  Only what SET_UP matches is left out.
- toml: it must pass the check; without a mechanism, as a four-bar.
- csv: it must read as a cam's table.
- text: output. Right after an sh block, each of its lines must be in what that printed.
"""

import re
import shlex
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pytest

import cadmech
from cadmech import kit
from cadmech.cli import main
from cadmech.host.registry import installed

# These install something, or run the project's own tests and tools.
SET_UP = re.compile(
    r"(python3? -m )?(venv|pip|pytest|ruff|mypy|lint-imports|tests\.\w+|docs\.generate)\b"
    r"|apt-get |git clone |cd |\.ci/run|\. \S*activate"
)


class Block(NamedTuple):
    language: str
    code: str
    after: str  # The rest of the page.


def blocks_of(text):
    found = re.finditer(r"^( *)```(.*)\n((?:.*\n)*?) *```$", text, re.MULTILINE)
    return [Block(one[2], re.sub(f"(?m)^{one[1]}", "", one[3]), text[one.end() :]) for one in found]


class Reader:
    def __init__(self, monkeypatch, capfd):
        self._monkeypatch, self._capfd, self._names = monkeypatch, capfd, {}

    def follow(self, text):
        for block in blocks_of(text):
            if file := re.match(r"# ([\w-]+\.\w+)\n", block.code):
                assert any(file[1] in later.code for later in blocks_of(block.after)), (
                    f"nothing uses {file[1]}"
                )
                Path(file[1]).write_text(block.code, encoding="utf-8")
            elif block.language != "text":
                runs = {"python": self._python, "sh": self._shell, "toml": self._spec, "csv": self._table}
                assert block.language in runs, f"a block of '{block.language}' cannot be run"
                runs[block.language](block)

    def _python(self, block):
        exec(block.code, self._names)
        for name in re.findall(r"^def (test_\w+)", block.code, re.MULTILINE):
            test = self._names[name]
            test(*(mark.args[1][0] for mark in getattr(test, "pytestmark", ())))

    def _spec(self, block):
        is_whole = re.search(r"^mechanism *=", block.code, re.MULTILINE | re.IGNORECASE)
        start = "" if is_whole else 'mechanism = "four-bar"\n'
        Path("example.toml").write_text(start + block.code, encoding="utf-8")
        report = cadmech.load("example.toml").check()
        assert report.ok, report.findings

    def _table(self, block):
        Path("example.csv").write_text(block.code, encoding="utf-8")
        angles, _ = kit.read_table("example.csv", {"angle": kit.Angle, "lift": kit.Offset})
        assert len(angles) > 1

    def _shell(self, block):
        printed = ""
        for line in block.code.replace("\\\n", "").splitlines():
            status = re.search(r"# Exit status (\d+)", line)
            for command in filter(None, re.sub(r"(^| )#.*", "", line).split("&&")):
                command = re.sub(r"^\.venv/bin/|^python3? -m (?=cadmech)", "", command.strip())
                if not SET_UP.match(command):
                    printed += self._command(command, int(status[1]) if status else 0)
        if block.after.startswith("\n\n```text\n"):
            for line in blocks_of(block.after)[0].code.splitlines():
                assert " ".join(line.split()) in " ".join(printed.split()), f"not printed: {line}\n{printed}"

    def _command(self, command, status):
        words, file = shlex.split(command), None
        assert words[0] == "cadmech", f"neither a cadmech command nor set-up: {command}"
        if words[-2:-1] == [">"]:
            *words, _, file = words
        self._capfd.readouterr()
        installed.cache_clear()  # As in a new process, the last command's --plugin is gone.
        with ExitStack() as stack:
            if "--scheduler" in words:
                words[words.index("--scheduler") + 1] = stack.enter_context(_own_cluster()).scheduler_address
            self._monkeypatch.setattr(sys, "argv", words)
            with pytest.raises(SystemExit) as stop:
                main()
        out, err = self._capfd.readouterr()
        assert (stop.value.code or 0) == status, f"{command} gave status {stop.value.code}\n{out}{err}"
        if file:
            Path(file).write_text(out, encoding="utf-8")
        return out + err


def _own_cluster():
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=Path.cwd(),
    )
