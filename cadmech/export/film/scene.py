"""A design as meshes, and where each of them is at any phase."""

from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.cad.mesh import Mesh, shaded
from cadmech.cad.posed import coil_lengths
from cadmech.export.film.edges import Edges, edges_of
from cadmech.model.parts import Part
from cadmech.pipeline import Pipeline


class Piece(NamedTuple):
    """A part, about its own origin."""

    part: Part
    mesh: Mesh
    edges: Edges


class Scene:
    """A spring is meshed as it is at `at`, and stretched from there."""

    def __init__(self, pipeline: Pipeline, at: float) -> None:
        self.travel = pipeline.travel
        self._start = self.links_at(self.travel.phase(at))
        self.pieces: list[Piece] = []
        made: dict[int, tuple[Mesh, Edges]] = {}
        for part, solid in [pair for group in pipeline.groups(at) for pair in group.parts]:
            if id(solid) not in made:
                mesh = shaded(pipeline.solids.for_viewing(part.name, solid))
                made[id(solid)] = mesh, edges_of(mesh)
            self.pieces.append(Piece(part, *made[id(solid)]))

    @property
    def is_flat(self) -> bool:
        """Whether every link moves in a level plane."""
        return bool(np.ptp(self.travel.sampled_matrices[:, :, 2], axis=1).max() < 1e-6)

    def links_at(self, phase: float) -> Array:
        """(links, 1, 4, 4)."""
        return self.travel.matrices(np.array([phase]))

    def poses(self, links: Array) -> Array:
        """Each piece's matrix, (pieces, 4, 4), from what `links_at` gave."""
        index = self.travel.link_index
        poses = np.array([links[index[part.link], 0] @ part.placement.matrix for part, _, _ in self.pieces])
        for pose, (part, _, _) in zip(poses, self.pieces, strict=True):
            if part.coil:
                pose[:, 0] *= coil_lengths(part, links, index) / coil_lengths(part, self._start, index)
        return poses


def moved(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]
