"""Runs the benchmarks and prints their table. With --write, it also goes into docs/performance.md."""

import argparse
import re
import subprocess
import sys
from importlib import import_module

from tests.benchmarks.timing import ROOT

GROUPS = ("commands", "films", "sweeps", "housings", "large", "kinematics", "forces", "clearance", "families")
HEAD = "| Job | cadmech | Reference | Result | Target |\n|---|--:|--:|--:|---|\n"
PAGE = ROOT / "docs" / "performance.md"


def print_rows(group):
    for *cells, is_met in import_module(f"tests.benchmarks.{group}").rows():
        print(f"| {' | '.join(cells)}{'' if is_met else ', missed'} |", flush=True)


def run(group):
    """In a process of its own: a child's peak memory counts what its parent held when it forked."""
    code = f"from tests.benchmarks.__main__ import print_rows; print_rows({group!r})"
    command = [sys.executable, "-X", "utf8", "-c", code]
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", cwd=ROOT, check=True).stdout


def write(group, rows):
    marked = rf"(<!-- {group} -->\n).*?(<!-- end -->)"
    page = PAGE.read_text(encoding="utf-8")
    page = re.sub(marked, lambda match: f"{match[1]}\n{HEAD}{rows}\n{match[2]}", page, flags=re.DOTALL)
    PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"Some of {', '.join(GROUPS)}. Default: all.")
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"there is no group {unknown.pop()}; choose from {', '.join(GROUPS)}")
    print(HEAD, end="", flush=True)
    for group in arguments.groups or GROUPS:
        print(rows := run(group), end="", flush=True)
        if arguments.write:
            write(group, rows)
