"""The outlines that parts are made of. All run counter-clockwise."""

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cadmech.arrays import cross
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.outline import Edge, Loop

_TINY = 1e-9


class Disc(NamedTuple):
    center: complex
    radius: float


def circle(radius: float, center: complex = 0j) -> Loop:
    return (Arc(center, radius),)


def flatted_circle(radius: float, flat: float) -> Loop:
    """The D section of a keyed shaft: a circle cut off at x = `flat`."""
    half = math.acos(flat / radius)
    arc = Arc(0j, radius, half, math.tau - 2 * half)
    return (arc, Line(arc.end, arc.start))


def rounded_rectangle(length: float, width: float, corner: float) -> Loop:
    """Centered on the origin, with `length` along X."""
    x, y = length / 2 - corner, width / 2 - corner
    return hull(Disc(complex(i * x, j * y), corner) for i in (-1, 1) for j in (-1, 1))


def scalloped_circle(radius: float, count: int, bite: float) -> Loop:
    """A rim with `count` finger grips, each cut by a circle of radius `bite`."""
    distance = radius + 0.55 * bite
    half = math.acos((distance**2 + radius**2 - bite**2) / (2 * distance * radius))
    inner = math.acos((distance**2 + bite**2 - radius**2) / (2 * distance * bite))
    pitch = math.tau / count
    edges: list[Edge] = []
    for angle in (index * pitch for index in range(count)):
        edges.append(Arc(cmath.rect(distance, angle), bite, angle + math.pi + inner, -2 * inner))
        edges.append(Arc(0j, radius, angle + half, pitch - 2 * half))
    return tuple(edges)


def spoke_window(inner: float, outer: float, spoke: float, count: int) -> Loop:
    """The opening between two radii, from a straight spoke of that width along +X to the next of `count`."""
    near, far = (math.asin(spoke / 2 / radius) for radius in (inner, outer))
    pitch = math.tau / count
    rim, hub = Arc(0j, outer, far, pitch - 2 * far), Arc(0j, inner, pitch - near, 2 * near - pitch)
    return (rim, Line(rim.end, hub.start), hub, Line(hub.end, rim.start))


def mirrored(half: Sequence[complex]) -> list[complex]:
    """The corners on one side of the X axis, and then their images on the way back."""
    return [*half, *(corner.conjugate() for corner in reversed(half))]


def hull(discs: Iterable[Disc]) -> Loop:
    """The outline of a band stretched around the discs. A disc of radius 0 is a sharp corner."""
    outer: list[Disc] = []
    for disc in sorted(discs, key=lambda disc: -disc.radius):
        if all(abs(disc.center - big.center) + disc.radius > big.radius + 1e-6 for big in outer):
            outer.append(disc)
    if len(outer) == 1:
        return circle(outer[0].radius, outer[0].center)

    tangents = sorted(
        ((normal, a, b) for a in outer for b in outer if (normal := _band_normal(a, b, outer)) is not None),
        key=lambda tangent: tangent[0],
    )
    edges: list[Edge] = []
    for (normal, a, b), (following, _, _) in zip(tangents, tangents[1:] + tangents[:1], strict=True):
        out = cmath.rect(1, normal)
        edges.append(Line(a.center + a.radius * out, b.center + b.radius * out))
        if b.radius:
            edges.append(Arc(b.center, b.radius, normal, (following - normal) % math.tau))
    return tuple(edges)


def polygon(corners: Sequence[complex]) -> Loop:
    return tuple(map(Line, corners, [*corners[1:], corners[0]]))


def elbow(a: Disc, corner: Disc, b: Disc) -> Loop:
    """Two bars that meet at `corner`, at something like a right angle."""
    if cross(corner.center - a.center, b.center - corner.center) < 0:
        a, b = b, a
    runs, normals = [], []
    for start, end in ((a, corner), (corner, b), (b, corner), (corner, a)):
        normals.append(_tangent_normal(start, end))
        out = cmath.rect(1, normals[-1])
        runs.append(Line(start.center + start.radius * out, end.center + end.radius * out))
    into, out_of = runs[2].end - runs[2].start, runs[3].end - runs[3].start
    notch = runs[2].start + into * cross(runs[3].start - runs[2].start, out_of) / cross(into, out_of)

    def bend(disc: Disc, run: int) -> list[Edge]:
        sweep = (normals[(run + 1) % 4] - normals[run]) % math.tau
        return [Arc(disc.center, disc.radius, normals[run], sweep)] if disc.radius else []

    inside = (Line(runs[2].start, notch), Line(notch, runs[3].end))
    return (runs[0], *bend(corner, 0), runs[1], *bend(b, 1), *inside, *bend(a, 3))


def _tangent_normal(a: Disc, b: Disc) -> float:
    """The outward direction of the tangent from `a` to `b` that has both on its left."""
    step = b.center - a.center
    return cmath.phase(step) - math.acos((a.radius - b.radius) / abs(step))


def _band_normal(a: Disc, b: Disc, discs: list[Disc]) -> float | None:
    """The outward direction of the band's straight run from `a` to `b`, if it has one."""
    if a == b:
        return None
    step = b.center - a.center
    normal = _tangent_normal(a, b)
    inward = cmath.rect(1, -normal)
    length = (step * inward).imag
    for other in discs:
        offset = (other.center - a.center) * inward
        proud = offset.real + other.radius - a.radius
        # A disc that just touches the run counts only beyond its ends, so that no arc is empty.
        if proud > _TINY * length or (proud > -_TINY * length and not -1e-6 < offset.imag < length + 1e-6):
            return None
    return normal % math.tau
