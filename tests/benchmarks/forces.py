"""All forces at 3,600 positions, against the kinematics there. Both start from the positions."""

import numpy as np

import cadmech
from tests.benchmarks.timing import ROOT, best_times, share

# A linkage's kinematics is that of its points. The others' points hardly move, so their links count too.
LINKAGES = ("four_bar", "offset_slider_crank", "jansen_leg")
OTHERS = ("disc_cam", "compound_train", "planetary", "universal_joint")


def compare(name):
    design = cadmech.load(ROOT / "assemblies" / f"{name}.toml", dynamics={"gravity": [0, -9.81, 0]})
    at = np.linspace(design.cycle.start, design.cycle.stop, 3600)

    def kinematics():
        motion = design.motion(at)
        return motion.points if name in LINKAGES else motion.links

    def forces():
        found = design.forces(at)
        return found.drive_effort, found.joints, found.contacts, found.shaking_force

    times = best_times(forces, kinematics, rounds=10, repeats=3)
    return share(f"Forces, {name}, 3,600 positions, against its kinematics", *times, 10)


def rows():
    return map(compare, LINKAGES + OTHERS)
