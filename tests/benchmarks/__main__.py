"""Prints the table in docs/performance.md: python -m tests.benchmarks [the modules to run]"""

import sys
from importlib import import_module

print("| Job | cadmech | Reference | Result | Target |\n|---|--:|--:|--:|---|")
# Commands come first: a child's peak memory counts what this process held when it forked.
for name in sys.argv[1:] or (
    "commands",
    "films",
    "sweeps",
    "housings",
    "kinematics",
    "forces",
    "clearance",
    "families",
):
    for *cells, is_met in import_module(f"tests.benchmarks.{name}").rows():
        print(f"| {' | '.join(cells)}{'' if is_met else ', missed'} |", flush=True)
