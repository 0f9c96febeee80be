"""What is reported of the forces on any mechanism."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from cadmech.analysis.study import Study
from cadmech.arrays import Array
from cadmech.dynamics.forces import Forces
from cadmech.dynamics.setting import Setting
from cadmech.errors import listed
from cadmech.model.findings import Finding
from cadmech.model.plots import Plot
from cadmech.motion.motion import Motion

_STEPS = 2880  # For the integral over the cycle.
_UNBOUNDED = 1e4  # A peak so many times the usual size is a pole.
_MOST_CURVES = 6


def force_units(setting: Setting) -> dict[str, str]:
    turns = setting.skeleton.turns
    drive, output = "N·m" if turns else "N", "N" if setting.output and setting.output.place else "N·m"
    return {
        **dict.fromkeys(("drive_effort", "drive_effort_min", "drive_effort_max", "drive_effort_mean"), drive),
        **dict.fromkeys(("drive_power", "drive_power_mean", "friction_power", "friction_power_mean"), "W"),
        **dict.fromkeys(("shaking_force", "shaking_force_max", "force_max", "shared_max"), "N"),
        **dict.fromkeys(("shaking_moment", "shaking_moment_max"), "N·m"),
        **dict.fromkeys(("flywheel_inertia", "inertia"), "kg·m²"),
        **{"energy_fluctuation": "J", "mass": "kg", "center": "mm"},
        "mechanical_advantage": "" if drive == output else f"{output} per {drive}",
    }


def force_values(setting: Setting, forces: Forces) -> dict[str, Array]:
    values = {
        "drive_effort": forces.drive_effort,
        "drive_power": forces.drive_power,
        "friction_power": forces.friction_power,
        "mechanical_advantage": forces.mechanical_advantage,
        "shaking_force": np.linalg.norm(forces.shaking_force, axis=1),
        "shaking_moment": _shaking_moment(forces),
    }
    return values | dict(setting.loading.values(forces) if setting.loading.values else {})


def _shaking_moment(forces: Forces) -> Array:
    """With its sign if it is all about Z; or else its size."""
    moment = forces.shaking_moment
    return np.linalg.norm(moment, axis=1) if forces._bodies.dimension > 3 else moment[:, 2]


def force_plots(setting: Setting, forces: Forces) -> Iterator[Plot]:
    """`forces` are at the positions that will be plotted."""
    yield Plot("Drive effort", ["drive_effort"])
    yield from setting.loading.plots
    known = {
        name: joint.force for name, joint in forces.joints.items() if np.isfinite(joint.force).mean() > 0.5
    }
    greatest = sorted(known, key=lambda name: -np.nanmedian(known[name]))[:_MOST_CURVES]
    if greatest:
        yield Plot("Joint forces", {name: partial(_given, known[name]) for name in greatest}, "N")
    yield Plot("Shaking force", ["shaking_force"])
    yield Plot("Shaking moment", ["shaking_moment"])
    if setting.given.friction:
        yield Plot("Power", ["drive_power", "friction_power"])


def _given(curve: Array, _: object) -> Array:
    return curve


def force_summary(setting: Setting, study: Study) -> dict[str, Any]:
    def sizes(motion: Motion) -> Array:
        forces = study.forces(motion)
        shaking = (np.linalg.norm(one, axis=1) for one in (forces.shaking_force, forces.shaking_moment))
        held = (abs(one.shared) for one in forces._everywhere.values())
        return np.array([-forces.drive_effort, forces.drive_effort, *shaking, *held])

    sampled, peaks = study.forces(study.sampled), study._peaks(sizes)
    usual = np.percentile(np.nan_to_num(abs(sizes(study.sampled)), posinf=0), 98, axis=1)
    least, most, force, moment, *held = np.where(peaks > _UNBOUNDED * usual + 1e-6, np.inf, peaks).tolist()
    loose = undetermined(sampled)
    return {
        "drive_effort_min": -least,
        "drive_effort_max": most,
        **_over_the_cycle(setting, study),
        "shaking_force_max": force,
        "shaking_moment_max": moment,
        "undetermined": loose or None,
        "masses": [{"link": link, **mass._asdict()} for link, mass in sampled.masses.items()],
        "joint_forces": [
            {"name": name, "force_max": None, "shared_max": None}
            | {"shared_max" if name in loose else "force_max": peak}
            for name, peak in zip(sampled._everywhere, held, strict=True)
        ],
    }


def undetermined(forces: Forces) -> list[str]:
    """The joints and contacts whose force is not fixed at more than a few odd positions."""
    every = forces._everywhere
    return [
        name for name, one in every.items() if np.mean(np.isnan(one.force) & ~np.isnan(one.shared)) > 0.05
    ]


def _over_the_cycle(setting: Setting, study: Study) -> dict[str, float | None]:
    """At a steady speed. The flywheel stores the work that is over or under the mean."""
    cycle, speed = study.cycle, study.sampled.speed
    if not cycle.closed:
        return {}
    edges = np.union1d(np.linspace(cycle.start, cycle.stop, _STEPS + 1), study.sampled.at)
    steady = study.at_speed(speed)
    forces = steady.forces(steady.motion((edges[1:] + edges[:-1]) / 2))
    steps = np.diff(edges) * (math.radians(1) if setting.skeleton.turns else 1e-3)
    effort, power, loss = (
        float(np.average(series, weights=steps))
        for series in (forces.drive_effort, forces.drive_power, forces.friction_power)
    )
    swing = float(np.ptp(np.cumsum((forces.drive_effort - effort) * steps)))
    has_flywheel = setting.skeleton.turns and speed
    return {
        "drive_effort_mean": effort,
        "drive_power_mean": power,
        "friction_power_mean": loss if setting.given.friction else None,
        "energy_fluctuation": swing,
        "flywheel_inertia": swing / (setting.given.fluctuation * speed**2) if has_flywheel else None,
    }


def force_findings(setting: Setting, study: Study) -> Iterator[Finding]:
    forces, unit = study.forces(study.sampled), setting.skeleton.drive_unit
    if loose := undetermined(forces):
        message = (
            f"redundant links or joints leave the forces in {listed(loose)} undetermined: they depend on "
            "stiffness and fit. The drive effort does not, but for friction"
        )
        yield Finding("warning", "undetermined-forces", message)
    every = [one.shared for one in forces._everywhere.values()]
    if every and np.mean(is_lost := np.isnan(every).any(axis=0)) > 0.01:
        at = float(forces.at[np.flatnonzero(is_lost)[is_lost.sum() // 2]])
        cause = "friction locks the mechanism" if setting.given.friction else "a link is free to move"
        yield Finding(
            "warning", "no-balance", f"no joint forces hold the loads at {at:.2f}{unit}: {cause}", at
        )


def joint_figures(forces: Forces) -> tuple[dict[str, Any], dict[str, Any]]:
    """Of the joints and of the contacts, at the first position."""

    def first(figures: Any) -> Any:
        return (
            {key: first(item) for key, item in figures.items()} if isinstance(figures, dict) else figures[0]
        )

    joints, contacts = (
        {name: first(one._asdict()) for name, one in table.items()}
        for table in (forces.joints, forces.contacts)
    )
    return joints, contacts
