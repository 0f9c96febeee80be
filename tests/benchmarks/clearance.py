"""The whole-cycle check, against asking OCCT for the distances at 360 positions."""

import time
from itertools import combinations

from OCP.BRepExtrema import BRepExtrema_DistShapeShape

import cadmech
from tests.benchmarks.timing import ROOT, best_times, faster
from tests.solids import posed_solids

DESIGNS = {"four_bar": (17, 137, 257), "jansen_leg": (17, 197)}


def occt_seconds(design, positions):
    """For the pairs on different links, timed at `positions` and scaled to 360."""
    links, spent = {part.name: part.link for part in design.parts}, 0.0
    for at in positions:
        solids = posed_solids(design, at)
        start = time.perf_counter()
        for a, b in combinations(solids, 2):
            if links[a] != links[b]:
                BRepExtrema_DistShapeShape(solids[a].wrapped, solids[b].wrapped).Value()
        spent += time.perf_counter() - start
    return spent * 360 / len(positions)


def compare(name, positions):
    path = ROOT / "assemblies" / f"{name}.toml"
    (ours,) = best_times(lambda: cadmech.load(path).check(), rounds=7)
    return faster(f"Check, {name}, against OCCT", ours, occt_seconds(cadmech.load(path), positions), 1000)


def rows():
    for name, positions in DESIGNS.items():
        yield compare(name, positions)
