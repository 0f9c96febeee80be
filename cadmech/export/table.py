"""The motion as a CSV table: a row for each position."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from cadmech import limits
from cadmech.arrays import Array
from cadmech.dynamics.forces import Forces
from cadmech.errors import InputError
from cadmech.export.text import csv_text
from cadmech.motion.motion import Motion
from cadmech.motion.planar import PlanarTravel
from cadmech.pipeline import Pipeline

_OF_A_LINK, _OF_A_POINT = ("°", "rad/s", "rad/s²"), ("mm", "mm/s", "mm/s²")
_ASCII = str.maketrans({"°": "deg", "²": "^2", "³": "^3", "·": " "})  # So that any spreadsheet reads them.


def write_table(pipeline: Pipeline, path: Path, at: float, *, steps: int = 360) -> None:
    """`steps` even steps from the cycle's start to its stop, both included."""
    if isinstance(steps, bool) or not isinstance(steps, int) or not 1 <= steps <= limits.TABLE_STEPS:
        raise InputError(f"steps = {steps!r}: must be a whole number from 1 to {limits.TABLE_STEPS:,}")
    cycle = pipeline.travel.cycle
    names, units, series = zip(
        *_columns(pipeline, pipeline.motion(np.linspace(cycle.start, cycle.stop, steps + 1))), strict=True
    )
    heads = [
        f"{name} ({unit.translate(_ASCII)})" if unit else name
        for name, unit in zip(names, units, strict=True)
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(csv_text([heads]))
        for row in np.column_stack(series).round(9) + 0.0:
            file.write(",".join(f"{cell:.10g}" if abs(cell) < np.inf else "" for cell in row.tolist()) + "\n")


def _columns(pipeline: Pipeline, motion: Motion) -> Iterator[tuple[str, str, Array]]:
    """Named as in the JSON of `analyze`."""
    yield "at", pipeline.travel.skeleton.drive_unit.strip(), motion.at
    forces = pipeline.asked_forces(motion)
    for name, series in pipeline.values(motion, forces).items():
        yield name, pipeline.units.get(name, ""), series
    for name, link in list(motion.links.items())[1:]:
        for key, unit, series in zip(link._fields, _OF_A_LINK, link, strict=True):
            yield f"{name}.{key}", unit, series
    for name, slide in motion.slides.items():
        for key, unit, series in zip(slide._fields, _OF_A_POINT, slide, strict=True):
            yield f"{name}.{key}", unit, series
    axes = "xy" if isinstance(pipeline.travel, PlanarTravel) else "xyz"
    for name, point in motion.points.items():
        for key, unit, rows in zip(point._fields, _OF_A_POINT, point, strict=True):
            for axis, series in zip(axes, rows.T, strict=False):
                yield f"{name}.{key}.{axis}", unit, series
    if forces:
        yield from _force_columns(forces, axes)


def _force_columns(forces: Forces, axes: str) -> Iterator[tuple[str, str, Array]]:
    for axis, series in zip(axes, forces.shaking_force.T, strict=False):
        yield f"shaking_force.{axis}", "N", series
    for name, one in forces._everywhere.items():
        yield f"{name}.force", "N", one.force
        if (np.isnan(one.force) != np.isnan(one.shared)).any():
            yield f"{name}.shared", "N", one.shared
    for name, joint in forces.joints.items():
        for link, rows in joint.on.items():
            for axis, series in zip(axes, rows.T, strict=False):
                yield f"{name}.on.{link}.{axis}", "N", series
