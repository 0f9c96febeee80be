"""Generic tests of the forces."""

from typing import Any

import numpy as np

from cadmech.arrays import Array
from cadmech.design import Design
from cadmech.dynamics.reactions import relative_power
from cadmech.testing.tools import inner_positions, remade, require, require_close


def power_is_balanced(design: Design) -> None:
    """The drive's power is the rate of the energy and the power of the loads, and the joints agree."""
    design = loaded(design, speed=-200, acceleration=90)
    at = inner_positions(design, 17)
    require_balanced_power(design, at)
    require_balanced_joints(design, at)


def loaded(design: Design, **drive: Any) -> Design:
    """With gravity and a load on every link. Its masses are those of `design`, so it needs no parts."""
    masses = {
        link: {"mass": own.mass, "center": own.center.tolist(), "inertia": own.inertia}
        for link, own in design.forces().masses.items()
        if own.mass
    }
    loads = [
        {"link": link, "force": [0.3, -0.2], "torque": 0.01 * (-1) ** n} for n, link in enumerate(masses)
    ]
    dynamics = {"gravity": [2, -9, -3], "from_solids": False, "masses": masses, "loads": loads}
    return remade(design, drive=drive, dynamics=dynamics)


def require_balanced_power(design: Design, at: Array) -> None:
    """The energy's rate is by differences: along the path, and in the speed as the drive gains it."""
    (speed, acceleration), turns = design.drive.rates, design._pipeline.travel.skeleton.turns
    forces, step = design.forces(at), 1e-3
    energy = {offset: design.forces(at + offset * step).energy for offset in (-2, -1, 1, 2)}
    slope = (8 * (energy[1] - energy[-1]) - energy[2] + energy[-2]) / (
        12 * step * (np.radians(1) if turns else 1)
    )
    still = design._pipeline.study.at_speed(0.0)
    kinetic = forces.energy - still.forces(still.motion(at)).energy
    taken = slope * speed + 2 * kinetic / speed * acceleration + forces.load_power + forces.friction_power
    problem = "the drive's power differs from what the links and loads take"
    require_close(forces.drive_power, taken, 1e-6 * abs(taken).max(), problem)


def require_balanced_joints(design: Design, at: Array) -> None:
    """The effort comes from virtual work. The balance that gives the joint forces must agree with it."""
    forces, skeleton = design.forces(at), design._pipeline.travel.skeleton
    balance, _, reactions, *_ = forces._solved
    drive = balance._counts[1] - 1
    tie, sizes = balance._ties[drive], reactions.sizes[drive]
    effort = sum(
        size * relative_power(forces._bodies, tie.links, one)
        for size, one in zip(sizes, tie.wrenches, strict=True)
    )
    require(reactions.balanced.all(), "no joint forces balance the links; is a joint or a contact left out?")
    expected = forces.drive_effort * (1000 if skeleton.turns else 1)
    problem = "the joint forces need another effort than the drive's"
    require_close(effort, expected, 1e-7 * abs(expected).max(), problem)
