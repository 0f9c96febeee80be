"""Convex polygons, as lists of corners that run counter-clockwise."""

from collections.abc import Iterable, Sequence

from cadmech.arrays import cross
from cadmech.geometry.edges import Arc
from cadmech.geometry.shapes import Disc, hull


def convex_corners(points: Iterable[complex]) -> list[complex]:
    return [edge.center for edge in hull(Disc(point, 1.0) for point in points) if isinstance(edge, Arc)]


def sides(corners: Sequence[complex]) -> list[tuple[complex, complex]]:
    return list(zip(corners, [*corners[1:], *corners[:1]], strict=True))


def depth_inside(corners: Sequence[complex], point: complex) -> float:
    """How far `point` is inside the nearest side's line; negative outside."""
    return min(cross(b - a, point - a) / abs(b - a) for a, b in sides(corners))


def inset(corners: Sequence[complex], distance: float) -> list[complex]:
    """What is left with every side moved inward; empty if nothing is."""
    left = list(corners) if len(corners) > 2 else []
    for start, end in sides(left):
        along, kept = (end - start) / abs(end - start), []
        for a, b in sides(left):
            depth_a, depth_b = (cross(along, corner - start) - distance for corner in (a, b))
            if depth_a >= 0:
                kept.append(a)
            if depth_a * depth_b < 0:
                kept.append(a + (b - a) * depth_a / (depth_a - depth_b))
        left = kept
    return left
