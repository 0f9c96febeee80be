"""The whole-cycle check, against asking OCCT for the distances at 360 positions."""

import time
from functools import partial
from itertools import combinations

from OCP.BRepExtrema import BRepExtrema_DistShapeShape

import cadmech
from tests.benchmarks.timing import ROOT, best_times, faster
from tests.solids import posed_solids

# How to make each design, the positions at which OCCT is timed, and how many times as fast it must be.
DESIGNS = {
    "four_bar": (partial(cadmech.load, ROOT / "assemblies" / "four_bar.toml"), (17, 197), 1000),
    "jansen_leg": (partial(cadmech.load, ROOT / "assemblies" / "jansen_leg.toml"), (17,), 1000),
    "20/80 gear pair": (partial(cadmech.make, "gear-train", stages=[[20, 80]]), (17,), 1000),
    "universal-joint": (partial(cadmech.make, "universal-joint"), (17, 107, 243), 50),
}
_PATIENCE = 20  # Seconds for one position. The pairs left after that are not counted.


def occt_seconds(design, positions):
    """For the pairs on different links, timed at `positions` and scaled to 360."""
    links, spent = {part.name: part.link for part in design.parts}, 0.0
    for at in positions:
        solids = posed_solids(design, at)
        start = time.perf_counter()
        for a, b in reversed(list(combinations(solids, 2))):
            if links[a] != links[b] and time.perf_counter() - start < _PATIENCE:
                BRepExtrema_DistShapeShape(solids[a].wrapped, solids[b].wrapped).Value()
        spent += time.perf_counter() - start
    return spent * 360 / len(positions)


def rows():
    for name, (make, positions, target) in DESIGNS.items():
        (ours,) = best_times(lambda make=make: make().check(), rounds=7)
        yield faster(f"Check, {name}, against OCCT", ours, occt_seconds(make(), positions), target)
