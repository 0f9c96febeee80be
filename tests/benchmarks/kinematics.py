"""Position, velocity and acceleration of all points, against pylinkage's compiled loop."""

import math

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import RRRDyad
from pylinkage.simulation import Linkage

import cadmech
from tests.benchmarks.timing import ROOT, best_times, faster

# The crank's pivot and tip, the other pivot, and each further point with the two it hangs on.
LINKAGES = {
    "four_bar": ("A", "B", "D", {"C": "BD", "P": "BC"}),
    "jansen_leg": ("O", "M", "Z", {"B": "MZ", "C": "MZ", "D": "ZB", "E": "DC", "F": "CE"}),
}


def twin(design, count, pivot, tip, ground, dyads):
    """The same linkage in pylinkage, with its points' names."""
    place = {name: point.position[0, :2] for name, point in design.motion(0).points.items()}

    def length(a, b):
        return math.dist(place[a], place[b])

    nodes = {name: Ground(*place[name]) for name in (pivot, ground)}
    nodes[tip] = crank = Crank(nodes[pivot], length(pivot, tip), angular_velocity=math.tau / count)
    anchors = nodes | {tip: crank.output}
    for name, (a, b) in dyads.items():
        x, y = place[name]
        nodes[name] = anchors[name] = RRRDyad(
            anchors[a], anchors[b], length(a, name), length(b, name), x=x, y=y
        )
    linkage = Linkage(list(nodes.values()))
    linkage.set_input_velocity(crank, omega=design.drive.rates[0])
    return linkage, list(nodes)


def compare(name, count, target):
    design = cadmech.load(ROOT / "assemblies" / f"{name}.toml")
    linkage, names = twin(design, count, *LINKAGES[name])
    at = np.arange(1, count + 1) * 360 / count
    theirs, ours = linkage.step_fast_with_kinematics(count), design.motion(at)
    for index, point in enumerate(names):
        assert np.allclose(theirs[0][:, index], ours.points[point].position[:, :2], atol=1e-4), point
    jobs = (lambda: design.motion(at), lambda: linkage.step_fast_with_kinematics(count))
    times = best_times(*jobs, rounds=max(3, 72_000 // count), repeats=5)
    return faster(f"Kinematics, {name}, {count:,} positions, against pylinkage", *times, target)


def rows():
    # The small jobs come first, so that they gain nothing from what the large ones do to the heap.
    for count, target in ((360, 1), (3_600, 3), (360_000, 3)):
        for name in LINKAGES:
            yield compare(name, count, target)
