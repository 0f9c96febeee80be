"""Whole commands in a fresh process, against `python -c "import cadquery"`."""

import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.timing import Row, best_times, python, share

# The command, the spec, and the most times as long as the import that it may take.
COMMANDS = [
    (command, name, target)
    for name in ("four_bar", "jansen_leg")
    for command, target in (("analyze", 0.4), ("check", 0.7), ("build", 2))
] + [("build", name, 4) for name in ("planetary", "universal_joint", "barrel_cam")]
MEMORY = {"four_bar": 1000, "jansen_leg": 1000, "planetary": 1500}


def rows():
    with tempfile.TemporaryDirectory() as folder:

        def run(command, name):
            output = ("-o", folder) if command == "build" else ()
            return python("-m", "cadmech", command, f"assemblies/{name}.toml", *output)

        jobs = [partial(run, command, name) for command, name, _ in COMMANDS]
        import_time, *times = best_times(partial(python, "-c", "import cadquery"), *jobs, rounds=3)
        for (command, name, target), ours in zip(COMMANDS, times, strict=True):
            yield share(f"`{command}`, {name}, against the import", ours, import_time, target)

        reference = python("-c", "import cadquery")
        for name, limit in MEMORY.items():
            peak = run("build", name)
            figures = (f"{peak:.0f} MB", f"{reference:.0f} MB", f"{peak / reference:.2f} × as much")
            yield Row(f"Peak memory of `build`, {name}", *figures, f"< {limit:,} MB", peak < limit)
    yield from _large_gear(import_time)


def _large_gear(import_time):
    """From the tooth count to a solid, and its size as STEP."""
    # Imported late: a child's peak memory counts what this process holds when it forks.
    import cadmech
    from cadmech.cad.posed import Group
    from cadmech.cad.solids import make_solids
    from cadmech.export.step import write_step
    from cadmech.model.placement import Placement
    from cadmech_gear_train.bodies import wheel

    def gear():
        wheel.cache_clear()
        parts = cadmech.make("gear-train", module=2, stages=[[20, 80]]).parts
        part = next(part for part in parts if part.name == "gear_2")
        return part, make_solids([part])[part.name]

    yield share("An 80-tooth gear's solid, against the import", *best_times(gear, rounds=5), import_time, 0.1)
    with tempfile.TemporaryDirectory() as folder:
        write_step(
            Path(folder, "gear.step"), "gear", [Group("link", "link", Placement((0, 0, 0)), (gear(),))]
        )
        size = Path(folder, "gear.step").stat().st_size / 1e6
    yield Row("That gear as STEP", f"{size:.2f} MB", "", "", "< 1.7 MB", size < 1.7)
