"""A design at one position, seen along an axis."""

from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from manifold3d import Manifold, Mesh64

import cadmech
from cadmech.arrays import Array
from cadmech.geometry.facets import welded
from cadmech.geometry.outline import Loop
from cadmech.model.parts import Part
from cadmech.motion.motion import Motion

Plane = Literal["XY", "XZ"]

_CHORD_ERROR = 0.002
_OFF_CENTER = 1e-3  # A cut through the very middle would run along the edges of a mesh.
_TURNS = {"XY": np.eye(4), "XZ": np.array([[1.0, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])}
_HARDWARE = "base top_plate pin_* cap_* spacer_* washer_* dowel* post_* knob_* shoe_* shaft_* *spring*"


@dataclass(frozen=True)
class Shape:
    """A part's areas in the view, the farthest first."""

    color: str
    areas: tuple[shapely.Polygon, ...]
    height: float


class View:
    """Parts that match `hide` are left out, and those that match `cut` are cut open in the plane.

    Both are patterns with spaces between.
    """

    def __init__(self, design: cadmech.Design, at: float, plane: Plane, hide: str, cut: str) -> None:
        self.design, self.at, self.plane = design, at, plane
        self._pipeline, self._cut = design._pipeline, cut
        self.driver = self._pipeline.travel.skeleton.driver
        self.points = {name: self.flat(point.position)[0] for name, point in design.motion(at).points.items()}
        hidden = f"{_HARDWARE} handwheel coupling {hide}"
        self.shapes = {part.name: self._shape(part) for part in design.parts if not _is(part, hidden)}

    def flat(self, rows: Array) -> list[complex]:
        return (rows @ _TURNS[self.plane][:3, :3].T @ [1, 1j, 0]).tolist()

    def path(self, point: str) -> list[complex]:
        return self.flat(self._over_the_cycle.points[point].position)

    @cached_property
    def _over_the_cycle(self) -> Motion:
        return self.design.motion(np.linspace(self.design.cycle.start, self.design.cycle.stop, 1441))

    def drive_rate(self) -> Array:
        """(4, 4): takes a place on the driver to the way that it moves as `at` grows."""
        now, soon = self._pose(self.driver, self.at), self._pose(self.driver, self.at + 0.01)
        return (soon @ np.linalg.inv(now) - np.eye(4)) / 0.01

    def _pose(self, link: str, at: float) -> Array:
        travel = self._pipeline.travel
        return _TURNS[self.plane] @ travel.matrices(np.array([travel.phase(at)]))[travel.link_index[link], 0]

    def _shape(self, part: Part) -> Shape:
        pose = self._pose(part.link, self.at)
        matrix = pose @ part.placement.matrix
        if part.prisms and matrix[2, 2] > 1 - 1e-9:
            prisms = sorted(part.prisms, key=lambda prism: prism.top)
            regions = dict.fromkeys(prism.region for prism in prisms)
            rings = [[_corners(loop, matrix) for loop in region.loops] for region in regions]
            areas = tuple(shapely.Polygon(outer, holes) for outer, *holes in rings)
            return Shape(part.color, areas, round(prisms[-1].top + matrix[2, 3], 3))
        points, triangles = welded(self._pipeline.solids.closed(part, 5 * _CHORD_ERROR).corners)
        points = points @ pose[:3, :3].T + pose[:3, 3]
        solid = Manifold(Mesh64(points, triangles.astype(np.uint64)))
        section = solid.slice(_OFF_CENTER) if _is(part, self._cut) else solid.project()
        area = shapely.Polygon()
        for ring in section.simplify(1e-4).to_polygons():
            area ^= shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
        area = area.buffer(1e-3, join_style="mitre").buffer(-1e-3, join_style="mitre")  # Closes slits.
        areas = tuple(piece for piece in shapely.get_parts(area.normalize()) if piece.area > 0.01)
        assert areas, f"{part.name} does not show"
        return Shape(part.color, areas, 0.0)


def _is(part: Part, patterns: str) -> bool:
    return any(fnmatch(part.name, pattern) for pattern in patterns.split())


def _corners(loop: Loop, matrix: Array) -> Array:
    corners = np.array([corner for edge in loop for corner in edge.polyline(_CHORD_ERROR)])
    return np.column_stack([corners.real, corners.imag]) @ matrix[:2, :2].T + matrix[:2, 3]
