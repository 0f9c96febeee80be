"""A design's solids and their meshes, each made once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from cadmech.cad.mesh import Facets, Near, Unmeshable, closed_facets, facets_of
from cadmech.cad.patches import is_doubly_curved
from cadmech.cad.shapes import Shape, box_around, face_count, location
from cadmech.cad.solids import make_solids
from cadmech.errors import InputError
from cadmech.model.parts import Part

_VIEW_ERROR = 2e-4  # Of the mechanism's size, or of the part's if that is more.
_COIL_ERROR = 0.015  # Of its radius. A finer one has more triangles than all other parts together.
_MANY_FACES = 200


class Solids:
    """`shapes` holds each part's solid about its own origin, by name."""

    def __init__(self, parts: Sequence[Part], size: float) -> None:
        self.shapes, self._size = make_solids(parts), size
        self._coil_errors = {part.name: _COIL_ERROR * part.coil.radius for part in parts if part.coil}
        self._facets: dict[tuple[object, int, float], tuple[Shape, Facets]] = {}

    def in_link(self, part: Part) -> Shape:
        return self.shapes[part.name].Moved(location(part.placement))

    def has_many_faces(self, part: Part) -> bool:
        """So many that it pays to mesh finely only those that other parts come near."""
        return face_count(self.shapes[part.name]) > _MANY_FACES

    def for_viewing(self, name: str, shape: Shape) -> Facets:
        """About the shape's own origin."""
        error = max(_VIEW_ERROR * max(self._size, _size_of(shape)), self._coil_errors.get(name, 0.0))
        return self._kept(closed_facets, name, shape, error)

    def closed(self, part: Part, least_error: float) -> Facets:
        """In the link's coordinates. A solid of many faces has the mesh that is looked at."""
        shape = self.shapes[part.name]
        if self.has_many_faces(part):
            return _in_link(part, self.for_viewing(part.name, shape))
        # A doubly curved face takes the square of the points that a cylinder does.
        error = max(least_error, _VIEW_ERROR * _size_of(shape) * is_doubly_curved(shape))
        return _in_link(part, self._kept(closed_facets, part.name, shape, error))

    def facets(self, part: Part, chord_error: float, near: Near | None = None) -> Facets:
        """For measuring. In the link's coordinates, as are the boxes that `near` picks from."""
        if near:
            with _naming(part.name):
                return facets_of(self.in_link(part), chord_error, near)
        return _in_link(part, self._kept(facets_of, part.name, self.shapes[part.name], chord_error))

    def _kept(
        self, mesher: Callable[[Shape, float], Facets], name: str, shape: Shape, error: float
    ) -> Facets:
        if (key := (mesher, id(shape), error)) not in self._facets:
            with _naming(name):
                self._facets[key] = shape, mesher(shape, error)  # Holding the shape keeps its id its own.
        return self._facets[key][1]


def _size_of(shape: Shape) -> float:
    return float(np.ptp(box_around(shape), axis=0).max())


def _in_link(part: Part, facets: Facets) -> Facets:
    matrix = part.placement.matrix
    corners = facets.corners.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3]
    return facets._replace(corners=corners.reshape(-1, 3, 3))


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Unmeshable:
        raise InputError(
            f"{name} has a face that cannot be meshed; mend the solid where it was drawn"
        ) from None
