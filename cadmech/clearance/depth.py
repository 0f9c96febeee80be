"""How deep two overlapping regions run into each other. Only a design that fails comes here."""

import numpy as np
import shapely

from cadmech.arrays import Array, zoom_to_minima
from cadmech.motion.planar import PlanarTravel
from cadmech.proximity.scene import Figure

_CHORD_ERROR = 0.001  # mm


def deepest_overlap(travel: PlanarTravel, a: Figure, b: Figure, witness: float) -> tuple[float, float]:
    """The diameter of the largest disc in both regions, where they share most area, and that phase.

    The search takes in `witness`, a phase at which some overlap is known, however brief it is.
    """
    moving, fixed = _polygon(a), _polygon(b)
    shapely.prepare(fixed)
    points = shapely.get_coordinates(moving) @ [1, 1j]
    index_a, index_b = travel.link_index[a.link], travel.link_index[b.link]

    def shared(phase: Array) -> Array:
        origin, turn = travel.poses(phase)
        placed = ((origin[index_a] - origin[index_b])[:, None] + turn[index_a, :, None] * points) / turn[
            index_b, :, None
        ]
        copies = shapely.set_coordinates(np.full(len(phase), moving), placed.reshape(-1, 1).view(float))
        copies[~shapely.intersects(fixed, copies)] = shapely.Polygon()
        return shapely.intersection(copies, fixed)

    nearby = witness + np.outer([-1, 1], 10.0 ** np.arange(-6, -1.9, 0.5)).ravel()
    phases = np.unique(np.clip([witness, *nearby, *np.linspace(0, 1, 49)], 0, 1))
    areas = shapely.area(shared(phases))
    if not areas.any():
        return 0.0, witness
    best = areas.argmax()
    low, high = phases[[max(best - 1, 0)]], phases[[min(best + 1, len(phases) - 1)]]
    zoomed, least = zoom_to_minima(lambda phase: -shapely.area(shared(phase)), low, high, rounds=3, points=9)
    phase = zoomed if -least[0] > areas[best] else phases[[best]]
    pieces = [piece for piece in shapely.get_parts(shared(phase)) if piece.area > 0]
    radii = [
        shapely.maximum_inscribed_circle(piece, piece.area / piece.length / 50).length for piece in pieces
    ]
    return 2 * max(radii), float(phase[0])


def _polygon(figure: Figure) -> shapely.Polygon:
    outer, *holes = (
        [(z.real, z.imag) for edge in loop for z in np.add(edge.polyline(_CHORD_ERROR), figure.position)]
        for loop in figure.region.loops
    )
    return shapely.make_valid(shapely.Polygon(outer, holes), method="structure")
