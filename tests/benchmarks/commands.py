"""Whole commands in a fresh process, against `python -c "import cadquery"`."""

import tempfile
from functools import partial

from tests.benchmarks.timing import Row, best_times, python, share

# The command, the spec, and the most times as long as the import that it may take.
COMMANDS = [
    (command, name, target)
    for name in ("four_bar", "jansen_leg")
    for command, target in (("analyze", 0.4), ("check", 0.7), ("build", 2))
]
MEMORY = {"four_bar": 1000, "jansen_leg": 1000}


def rows():
    with tempfile.TemporaryDirectory() as folder:

        def run(command, name):
            output = ("-o", folder) if command == "build" else ()
            return python("-m", "cadmech", command, f"assemblies/{name}.toml", *output)

        jobs = [partial(run, command, name) for command, name, _ in COMMANDS]
        reference, *times = best_times(partial(python, "-c", "import cadquery"), *jobs, rounds=5)
        for (command, name, target), ours in zip(COMMANDS, times, strict=True):
            yield share(f"`{command}`, {name}, against the import", ours, reference, target)

        reference = python("-c", "import cadquery")
        for name, limit in MEMORY.items():
            peak = run("build", name)
            figures = (f"{peak:.0f} MB", f"{reference:.0f} MB", f"{peak / reference:.2f} × as much")
            yield Row(f"Peak memory of `build`, {name}", *figures, f"< {limit:,} MB", peak < limit)
