"""A part as it lies on a printer's bed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadmech.arrays import Array
from cadmech.cad.brought import own_copy
from cadmech.cad.mesh import Facets, Unmeshable, closed_facets
from cadmech.cad.shapes import Shape, location
from cadmech.errors import InputError
from cadmech.export.parts.laying import laid_down
from cadmech.geometry.facets import welded
from cadmech.model.parts import Part
from cadmech.model.placement import Placement

CHORD_ERROR = 0.005  # mm


@dataclass(frozen=True)
class Printed:
    """`shape` is the part's solid about its own origin."""

    part: Part
    shape: Shape

    @property
    def solid(self) -> Shape:
        return own_copy(self.shape.Moved(location(Placement.of(self._matrix))))

    @cached_property
    def mesh(self) -> tuple[Array, Array]:
        """Points in single precision, as STL has them, and triangles that meet two to a side."""
        corners = self._facets.corners @ self._matrix[:3, :3].T + self._matrix[:3, 3]
        points, triangles = welded(corners.clip(min=0).astype(np.float32))
        following = np.roll(triangles, 1, axis=1)
        has_area = (triangles != following).all(axis=1)
        starts, ends = triangles[has_area].ravel(), following[has_area].ravel()
        if not np.array_equal(np.sort(starts << 32 | ends), np.unique(ends << 32 | starts)):
            raise InputError(
                f"{self.part.name} has no watertight mesh; mend the solid, or leave stl and 3mf out of parts"
            )
        return points, triangles[has_area]

    @cached_property
    def _facets(self) -> Facets:
        try:
            return closed_facets(self.shape, CHORD_ERROR)
        except Unmeshable:
            raise InputError(
                f"{self.part.name} has a face that cannot be meshed; mend the solid where it was drawn"
            ) from None

    @cached_property
    def _matrix(self) -> Array:
        has_holes = any(prism.region.holes for prism in self.part.prisms)  # Upright, they come out round.
        return laid_down(self._facets.corners, self._facets.face, keep_upright=has_holes)
