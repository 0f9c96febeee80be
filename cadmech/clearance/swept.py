"""The first sieve for solids: which of them, and which of their faces, can come near another at all."""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

from cadmech.arrays import Array
from cadmech.motion.travel import Travel
from cadmech.proximity.spatial.relative import Relative, between_samples

_CORNERS = np.array(list(product((0, 1), repeat=3)))
_CHUNK = 1_000_000  # Pairs of boxes at a time.


class Sweeps:
    """`boxes` are (count, 2 corners, 3), each in the coordinates of its one of `links`."""

    def __init__(self, travel: Travel, boxes: Array, links: Array, reach: float) -> None:
        self._travel, self._boxes, self._links, self._reach = travel, boxes, links, reach
        self._relative = cache(lambda a, b: Relative(travel, a, b).sampled)
        self._swept = cache(self._sweep)

    def can_meet(self, a: Array, b: Array) -> Array:
        """Whether each pair may come within reach, as seen from both sides."""
        may = np.ones(len(a), bool)
        for moving, fixed in sorted([(a, b), (b, a)], key=lambda sides: len(np.unique(sides[0]))):
            for box, link in set(zip(moving[may].tolist(), self._links[fixed[may]].tolist(), strict=True)):
                rows = may & (moving == box) & (self._links[fixed] == link)
                may[rows] = overlap_any(self._boxes[fixed[rows]], self._swept(box, link))
        return may

    def room(self, boxes: Sequence[int], link: int) -> Array:
        """Boxes on `link` that hold all that ever comes within reach of `boxes`."""
        return np.concatenate([self._swept(box, link) for box in boxes])

    def _sweep(self, box: int, link: int) -> Array:
        """A box for each step."""
        poses = self._relative(int(self._links[box]), link)
        paths = poses[..., :3] @ self._boxes[box][_CORNERS, [0, 1, 2]].T + poses[..., 3:]
        margin, by_step = (
            self._reach + between_samples(paths).max(axis=1),
            paths[self._travel.samples_by_step],
        )
        return np.stack([by_step.min(axis=(1, 3)) - margin, by_step.max(axis=(1, 3)) + margin], axis=1)


def overlap_any(boxes: Array, others: Array) -> Array:
    """Whether each of `boxes` meets one of `others`."""
    found = []
    for chunk in np.array_split(boxes, len(boxes) * len(others) // _CHUNK + 1):
        meet = np.ones((len(chunk), len(others)), bool)
        for axis in range(3):
            meet &= (chunk[:, :1, axis] <= others[:, 1, axis]) & (chunk[:, 1:, axis] >= others[:, 0, axis])
        found.append(meet.any(axis=1))
    return np.concatenate(found)
