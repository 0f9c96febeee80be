"""A round part takes up the same room on either link of its joint, so it is checked on the quieter one.

That spares the search a roller's spin, and holds a universal joint's caps still on its cross.
"""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from cadmech.cad.shapes import is_round
from cadmech.cad.store import Solids
from cadmech.model.parts import Part
from cadmech.model.placement import Placement
from cadmech.motion.spatial import SpatialTravel
from cadmech.motion.travel import Travel
from cadmech.proximity.spatial.relative import Relative


class Carriers:
    """`pieces` grows by each piece as it would be on another link."""

    def __init__(self, travel: Travel, pieces: list[Part], solids: Solids) -> None:
        self._travel, self._solids, self.pieces = travel, solids, pieces
        self._choices = cache(self._find_choices)
        self._relative = cache(lambda a, b: Relative(travel, travel.link_index[a], travel.link_index[b]))

    def quietest(self, a: int, b: int) -> tuple[int, ...]:
        """Two pieces that stand for these, and turn least against each other."""
        return min(
            product(self._choices(a), self._choices(b)),
            key=lambda pair: round(self._relative(*(self.pieces[one].link for one in pair)).turning, 6),
        )

    def _find_choices(self, index: int) -> list[int]:
        piece, choices = self.pieces[index], [index]
        for joint in self._travel.skeleton.joints if isinstance(self._travel, SpatialTravel) else ():
            if piece.link not in joint.links:
                continue
            other = joint.links[joint.links[0] == piece.link]
            relative = self._relative(piece.link, other)
            turn = relative.invariant()
            if not turn or turn.on_first.point is None or turn.high - turn.low > 1e-7:
                continue
            if is_round(self._solids.in_link(piece), turn.on_first.point, turn.on_first.direction):
                placement = Placement.of(
                    np.vstack([relative.sampled[0], (0, 0, 0, 1)]) @ piece.placement.matrix
                )
                choices.append(len(self.pieces))
                self.pieces.append(replace(piece, link=other, placement=placement))
        return choices
