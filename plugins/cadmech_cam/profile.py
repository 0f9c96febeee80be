"""The cam's edge as lines, arcs and splines."""

import cmath
import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from cadmech.kit import CONTACT_GAP, Arc, Array, InputError, Line, Loop, circle, fit_spline, polygon
from cadmech_cam.envelope import Envelope
from cadmech_cam.program import Piece

_FACETS = 0.002  # mm: how closely the polygon of an undercut cam follows what can be cut.


def profile(envelope: Envelope, relief: float = CONTACT_GAP) -> Loop:
    """`relief` inside the true envelope. A wedge's is open at the ends."""
    if envelope.is_undercut:
        return trimmed(envelope)
    return tuple(edge for piece in envelope.program.pieces for edge in _edge(envelope, piece, relief))


def _relieved(envelope: Envelope, piece: Piece, relief: float, x: Array) -> Array:
    point, normal, _ = envelope.touch(x, piece.curve(x))
    if envelope.is_pointed:  # The normal jumps at a corner, and the two edges must still meet there.
        normal = point / abs(point) if envelope.program.repeats else np.full(len(x), 1j)
    return point - relief * normal


def _edge(envelope: Envelope, piece: Piece, relief: float) -> Loop:
    curve = partial(_relieved, envelope, piece, relief)
    if not piece.is_plain:
        return (fit_spline(curve, piece.start, piece.stop),)
    start, early, middle, end = curve(
        piece.start + (piece.stop - piece.start) * np.array([0, 0.25, 0.5, 1])
    ).tolist()
    if piece.stop - piece.start >= math.tau and envelope.program.repeats:
        whole = _arc(start, early, middle)
        return circle(whole.radius, whole.center)
    if abs(((middle - start) / (end - start)).imag) < 1e-9:
        return (Line(start, end),)
    return (_arc(start, middle, end),)


def _arc(start: complex, middle: complex, end: complex) -> Arc:
    half_sweep = cmath.phase((end - middle) / (middle - start))
    center = start + (end - start) / 2 * (1 + 1j / math.tan(half_sweep))
    return Arc(center, abs(start - center), cmath.phase(start - center), 2 * half_sweep)


def trimmed(envelope: Envelope, closing: Sequence[complex] = ()) -> Loop:
    """What a cutter like the tip would leave of an undercut cam, so that the fault can be looked at.

    `closing` carries the path of a wedge's tip on around its other sides.
    """
    import shapely  # Only a design that fails needs it.

    def area(points: Array) -> shapely.Polygon:
        return shapely.make_valid(shapely.Polygon(np.column_stack([points.real, points.imag])))

    x = np.union1d(np.linspace(0, envelope.program.length, 1441), [p.start for p in envelope.program.pieces])
    lift, relief = envelope.program(x), CONTACT_GAP + 2 * _FACETS
    path = envelope.pitch(x, lift).value
    if envelope.tip.normal is None:
        left = area(np.append(path, closing)).buffer(-envelope.tip.side * (envelope.tip.radius + relief), 64)
    else:
        corners = 4 * abs(path).max() * np.array([1j, -1 + 1j, -1 - 1j, -1j]) - relief
        faces = zip(path[::2], envelope.touch(x, lift).normal[::2], strict=True)
        left = shapely.intersection_all([area(place + normal * corners) for place, normal in faces])
    if left.is_empty:
        raise InputError(
            f"roller_radius = {envelope.tip.radius:g} would cut the whole cam away; use a smaller one"
        )
    largest = max(shapely.get_parts(left), key=lambda part: part.area)
    return polygon((shapely.get_coordinates(largest.simplify(_FACETS).exterior)[:-1] @ [1, 1j]).tolist())
