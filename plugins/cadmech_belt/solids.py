"""The shapes that are no prisms: turned rims, and V or crossed belts."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import cadquery as cq
from cadquery import func

from cadmech_belt.crossing import Twist
from cadmech_belt.path import Path

_STATIONS = 25


def turned_rim(profile: Sequence[tuple[float, float]], bore: float) -> Any:
    """`profile` is its outside as (radius, z), from the bottom up."""
    corners = [(bore, profile[0][1]), *profile, (bore, profile[-1][1])]
    return func.revolve(func.face(func.polygon(*((r, 0, z) for r, z in corners))), (0, 0, 0), (0, 0, 1))


def swept_belt(path: Path, corners: Sequence[complex], twist: Twist | None) -> Any:
    """With its pitch line at z = 0. It is sewn from its faces, as a union of the stretches may fail."""
    faces = []
    for index, (wheel, wrap, run) in enumerate(zip(path.wheels, path.wraps, path.runs, strict=True)):
        is_over = twist is not None and index == 1
        section = [-corner if is_over else corner for corner in corners]
        leaving = _section(section, run.start, run.direction)
        back = (0, 0, -math.copysign(1, wheel.radius))
        faces += func.revolve(leaving, _point(wheel.center), back, math.degrees(wrap)).Faces()
        if not twist:
            faces += func.extrude(leaving, _point(run.end - run.start)).Faces()
    if twist:
        first = list(_twisted_run(twist, corners))
        faces += [*first, *(face.rotate((0, 0, 0), (1, 0, 0), 180) for face in first)]
    return func.solid(faces, tol=1e-5)


def _twisted_run(twist: Twist, corners: Sequence[complex]) -> Iterator[Any]:
    run, along = twist.run, twist.stations(_STATIONS)
    leaving = _section(corners, run.start, run.direction)
    arriving = _section([-corner for corner in corners], run.end, run.direction)
    yield from func.extrude(leaving, _point(twist.start * run.direction)).Faces()
    yield from func.extrude(arriving, _point((twist.stop - run.length) * run.direction)).Faces()

    rails = []
    for corner in corners:
        points = list(map(_point, *twist.rail(corner, along)))
        ends = [_point(run.direction)] * 2
        rails.append(cq.Edge.makeSpline(points, ends, parameters=along.tolist(), scale=False))
    yield from map(cq.Face.makeRuledSurface, rails, rails[1:] + rails[:1])


def _section(corners: Sequence[complex], place: complex, direction: complex) -> Any:
    return func.polygon(*(_point(place + 1j * direction * corner.real, corner.imag) for corner in corners))


def _point(place: complex, z: float = 0.0) -> Any:
    return cq.Vector(place.real, place.imag, z)
