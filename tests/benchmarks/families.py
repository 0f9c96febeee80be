"""Every mechanism's defaults, against `python -c "import cadquery"`. Each family shows its slowest."""

import tempfile
from functools import partial

from tests.benchmarks.timing import best_times, python, share


def rows():
    import cadmech
    from cadmech.host.registry import installed

    families = {}
    for kind in installed().mechanisms.values():
        families.setdefault(kind.family, []).append(kind.name)
    reference = partial(python, "-c", "import cadquery")
    with tempfile.TemporaryDirectory() as folder:
        for family, names in sorted(families.items()):
            checks = [lambda name=name: cadmech.make(name).check() for name in names]
            builds = [partial(python, "-m", "cadmech", "build", name, "-o", folder) for name in names]
            for job, runs, rounds, target in (("Warm check", checks, 2, 0.5), ("`build`", builds, 1, 3)):
                import_time, *times = best_times(reference, *runs, rounds=rounds)
                ours, name = max(zip(times, names, strict=True))
                yield share(
                    f"{job}, slowest {family} ({name}), against the import", ours, import_time, target
                )
