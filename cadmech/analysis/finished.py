"""Questions about a design's real solids, for the plugin that made them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from cadmech.arrays import Array
from cadmech.model.mechanism import FULL_TURN, Cycle, Formula
from cadmech.model.parts import Part
from cadmech.model.pose import Pose
from cadmech.model.skeleton import FRAME
from cadmech.model.spatial import Joint, SpatialSkeleton
from cadmech.motion.spatial import SpatialTravel
from cadmech.proximity.spatial.forest import Mesh
from cadmech.proximity.spatial.scene import MeshScene
from cadmech.proximity.spatial.search import CHORD_ERROR, least_gaps

if TYPE_CHECKING:
    from cadmech.cad.store import Solids


@dataclass(frozen=True)
class FinishedParts:
    """The parts as they are checked, with the user's replacements."""

    _parts: Sequence[Part]
    _solids: "Solids"

    def collide(
        self, moving: str, fixed: str, trials: Callable[[Array], Sequence[Pose]], cycle: Cycle = FULL_TURN
    ) -> Array:
        """Whether two parts' surfaces ever meet, in each of some motions that the design does not have.

        `trials(at)` gives, for each, the link of the part `moving` in the axes of the link of `fixed`.
        """
        parts, count = {part.name: part for part in self._parts}, len(trials(np.zeros(1)))
        still, mesh = (Mesh.of(*self._solids.facets(parts[name], CHORD_ERROR)) for name in (fixed, moving))
        links, every = [FRAME, *map(str, range(count))], np.arange(count + 1)
        joints = tuple(Joint(link, (FRAME, link)) for link in links[1:])
        skeleton = SpatialSkeleton(joints, links[1], abs(still.corners).max())
        motion = Formula(lambda at: dict(zip(links, [Pose(), *trials(at)], strict=True)), cycle, cycle.start)
        travel = SpatialTravel(skeleton, motion, cycle)
        scene = MeshScene(travel, dict(enumerate([still, *[mesh] * count])), every, every[1:], 0 * every[1:])
        return least_gaps(scene, every[:-1], np.zeros(count), CHORD_ERROR).bound <= 0
