"""The size and shape of a part about its own origin. Only a part without prisms needs the CAD kernel."""

import numpy as np

from cadmech.arrays import Array
from cadmech.geometry.congruence import are_congruent
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.outline import Edge, Loop, lines_and_arcs
from cadmech.model.parts import Part
from cadmech.proximity.edges import Edges

_WAYS = np.array([[-1], [-1j], [1], [1j]])


def box_of(part: Part) -> Array:
    """Its lowest and highest corner: (2, 3)."""
    if not part.prisms:
        from cadmech.cad.measures import tight_box

        return tight_box(part.solid)
    edges = Edges.of(edge for prism in part.prisms for edge in lines_and_arcs(prism.region.outer))
    left, front, right, back = edges.farthest_along(_WAYS).max(axis=1)
    bottom, top = min(prism.bottom for prism in part.prisms), max(prism.top for prism in part.prisms)
    return np.array([[-left, -front, bottom], [right, back, top]])


def have_one_shape(first: Part, second: Part) -> bool:
    """However each is drawn: one can be moved and turned to lie on the other."""
    if first.prisms == second.prisms and first.solid is second.solid:
        return True
    return bool(first.prisms) == bool(second.prisms) and are_congruent(_marks(first), _marks(second))


def is_pin(part: Part) -> bool:
    """It ends in a head, a shank and a spigot, each thinner than the last."""
    ends = [prism.region for prism in part.prisms[-3:]]
    radii = [rim.radius for one in ends if not one.holes and (rim := rim_of(one.outer)) and not rim.center]
    return len(radii) == 3 and radii[0] > radii[1] > radii[2]


def rim_of(loop: Loop) -> Arc | None:
    """Of a circle, with or without a flat."""
    return loop[0] if len(loop) <= 2 and isinstance(loop[0], Arc) else None


def _marks(part: Part) -> Array:
    if not part.prisms:
        from cadmech.cad.measures import face_marks

        return face_marks(part.solid)
    return np.array(
        [
            (point.real, point.imag, height, length)
            for prism in part.prisms
            for loop in prism.region.loops
            for edge in loop
            for point, length in _edge_marks(edge)
            for height in (prism.bottom, prism.top)
        ]
    )


def _edge_marks(edge: Edge) -> list[tuple[complex, float]]:
    if isinstance(edge, Line):
        return [(edge.start, 0.0), ((edge.start + edge.end) / 2, 0.0)]
    if isinstance(edge, Arc):
        return [(edge.center, edge.radius)] if edge.is_circle else [(edge.start, 0.0), (edge.point(0.5), 0.0)]
    return [(edge.origin + edge.turn * point, 0.0) for point in edge.points[:-1]]
