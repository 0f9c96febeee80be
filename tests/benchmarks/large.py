"""Ten times the usual size: a linkage of 100 links against one of 10, and gears of 400 teeth against 40."""

import tempfile
from functools import partial
from pathlib import Path

import tomli_w

from tests.benchmarks.timing import Row, best_times, python, share
from tests.large import rocker_chain

_LINKS = [{"mechanism": "linkage", "parameters": rocker_chain(links)} for links in (10, 100)]
SIZES = {
    "100 links against 10": _LINKS,
    "100 links with forces against 10": [spec | {"dynamics": {}} for spec in _LINKS],
    "two gears of 400 teeth against 40": [
        {"mechanism": "gear-train", "parameters": {"stages": [[teeth, teeth]]}} for teeth in (40, 400)
    ],
}


def rows():
    with tempfile.TemporaryDirectory() as folder:
        for name, specs in SIZES.items():
            yield from _builds(name, specs, Path(folder))
    for name, specs in SIZES.items():
        yield _warm_checks(name, specs)


def _builds(name, specs, folder):
    peaks = [0, 0]

    def build(index):
        (folder / "spec.toml").write_text(tomli_w.dumps(specs[index]))
        peaks[index] = python("-m", "cadmech", "build", folder / "spec.toml", "-o", folder)

    small, large = best_times(partial(build, 0), partial(build, 1), rounds=2)
    yield share(f"`build`, {name}", large, small, 10)
    figures = f"{peaks[1]:,.0f} MB", f"{peaks[0]:,.0f} MB", f"{peaks[1] / peaks[0]:.2f} × as much"
    yield Row("Peak memory of that", *figures, "≤ 10", peaks[1] <= 10 * peaks[0])


def _warm_checks(name, specs):
    """Without the cost of starting, which flatters the ratio."""
    import cadmech  # Late: a child's peak memory counts what this process holds when it forks.
    from cadmech_gear_train.bodies import wheel

    def check(spec):
        wheel.cache_clear()
        assert cadmech.Design(spec).check().ok

    small, large = best_times(*(partial(check, spec) for spec in specs), rounds=3)
    return share(f"Warm check, {name}", large, small, 10)
