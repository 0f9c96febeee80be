"""The base plate with its feet, the handwheel under it, and the posts of a top plate."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from cadmech.arrays import dot
from cadmech.geometry.outline import Loop, Region, lines_and_arcs
from cadmech.geometry.polygon import convex_corners, sides
from cadmech.geometry.shapes import Disc, circle, hull, scalloped_circle
from cadmech.layout.hardware import hole
from cadmech.layout.sizes import Sizes
from cadmech.model.parts import Prism
from cadmech.motion.planar import PlanarTravel
from cadmech.proximity.edges import Edges
from cadmech.proximity.scene import Figure

# In pin diameters. The wheel is wider than the plate beside its shaft, so that a thumb can turn it.
WHEEL, COUPLING = 5.2, 1.4
_FOOT_OFFSET, _CORNER, _FOOT = 2.3, 1.5, 1.2
WHEEL_LAYER = -2  # The layer above it holds the bosses.


def handwheel(sizes: Sizes) -> Loop:
    return scalloped_circle(WHEEL * sizes.pin_diameter, 10, 0.9 * sizes.pin_diameter)


def boss(sizes: Sizes, center: complex, bottom: float, top: float) -> Prism:
    """Lengthens the bearing of a shaft that turns in a plate."""
    return Prism(Region(circle(sizes.head_radius, center), (hole(sizes, center),)), bottom, top)


def base_plate(
    sizes: Sizes, holes: Sequence[Loop], covered: Sequence[complex], shaft: complex | None
) -> tuple[Prism, ...]:
    """A plate under the `covered` points, on four feet with counterbored holes for mounting screws."""
    pin, feet = sizes.pin_diameter, _feet(sizes, covered, shaft)
    bores = [circle(0.7 * pin, foot) for foot in feet]
    plate = Region(hull(Disc(foot, _CORNER * pin) for foot in feet), (*holes, *bores))
    floor = sizes.bottom(WHEEL_LAYER - 1) + sizes.thickness / 2
    legs = [Region(circle(_FOOT * pin, foot), (circle(0.36 * pin, foot),)) for foot in feet]
    return (Prism(plate, 0.0, sizes.thickness), *(Prism(leg, floor, 0.0) for leg in legs))


def _feet(sizes: Sizes, pivots: Sequence[complex], shaft: complex | None) -> list[complex]:
    """The corners of a small rectangle around the pivots; by choice square-on, the shaft at a side."""
    pin, rectangles = sizes.pin_diameter, []
    slants = [(b - a) / abs(b - a) for a, b in sides(convex_corners(pivots)) if a != b]
    for direction in (1, 1j, *slants):
        points = np.array(pivots) / direction
        left, right = points.real.min() - _FOOT_OFFSET * pin, points.real.max() + _FOOT_OFFSET * pin
        rows = (points.imag.min() - _FOOT_OFFSET * pin, points.imag.max() + _FOOT_OFFSET * pin)
        penalty = 1.0 if direction in (1, 1j) else 1.5
        if shaft is not None:
            wheel, keep = shaft / direction, (WHEEL + _FOOT) * pin + sizes.margin
            inboard = min(abs(row - wheel.imag) for row in rows)
            along = math.sqrt(max(keep**2 - inboard**2, 0.0))
            left, right = min(left, wheel.real - along), max(right, wheel.real + along)
            penalty *= 1 if inboard + _CORNER * pin < 0.9 * WHEEL * pin else 3
        feet = [complex(x, y) * direction for x in (left, right) for y in rows]
        rectangles.append((round(penalty * (right - left) * (rows[1] - rows[0]), 6), feet))
    return min(rectangles, key=lambda rectangle: rectangle[0])[1]


def top_plate(sizes: Sizes, pivots: Sequence[complex], knob_ends: Sequence[complex]) -> Region:
    """With a slot between `knob_ends`, if a knob has to pass through."""
    slot = [Disc(end, sizes.head_radius + sizes.margin) for end in knob_ends]
    discs = [Disc(pivot, 1.8 * sizes.pin_diameter) for pivot in pivots]
    discs += [Disc(center, radius + 0.8 * sizes.pin_diameter) for center, radius in slot]
    return Region(hull(discs), (*(hole(sizes, pivot) for pivot in pivots), *([hull(slot)] if slot else [])))


def post_places(
    travel: PlanarTravel,
    sizes: Sizes,
    figures: Sequence[Figure],
    hung: Sequence[complex],
    pivots: Sequence[complex],
) -> tuple[complex, complex]:
    """Two places outside all that `figures` sweep, across the `hung` pivots, that keep the frame small."""
    middle = sum(hung) / len(hung)
    angles = [math.tau * index / 24 for index in range(12)]
    angles += [cmath.phase(pivot - middle) for pivot in pivots if abs(pivot - middle) > 1e-6]
    directions = np.exp(1j * np.array(angles)) * np.array([[1], [-1]])
    reach = np.full(directions.shape, -np.inf)
    for figure in figures:
        origin = travel.path(figure.link, figure.position)[:, None, None]
        turn = travel.sampled.turn[travel.link_index[figure.link]][:, None, None]
        for center, radius in _covering(figure):
            reach = np.maximum(reach, dot(directions, origin + turn * center - middle).max(axis=0) + radius)
    reach = 1.005 * reach + sizes.head_radius + sizes.margin + 0.5 * sizes.pin_diameter
    spreads = [np.ptp((np.array(held)[:, None] / directions[0]).imag, axis=0) for held in (pivots, hung)]
    width = spreads[0] + 2 * spreads[1] + 8 * sizes.pin_diameter
    best = int((reach.sum(axis=0) * width).round(6).argmin())
    first, second = middle + directions[:, best] * reach[:, best]
    return complex(first), complex(second)


def _covering(figure: Figure) -> list[tuple[complex, float]]:
    """A few discs whose hull holds the figure."""
    edges = Edges.of(lines_and_arcs(figure.region.outer))
    if len(edges.start) > 24:
        middle = edges.start.mean()
        return [(middle, edges.farthest_from(middle).max())]
    is_round = (edges.radius > 0) & (abs(edges.sweep) > 0.5)
    centers, radii = edges.discs()
    centers, radii = np.where(is_round, edges.center, centers), np.where(is_round, edges.radius, radii)
    curved = edges.radius > 0
    return [*zip(centers[curved], radii[curved], strict=True), *((end, 0.0) for end in edges.end)]
