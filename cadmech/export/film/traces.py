"""The paths of the traced points."""

from typing import NamedTuple

import numpy as np

from cadmech.analysis.charts import traced_points
from cadmech.arrays import Array
from cadmech.export.film.scene import Scene, moved
from cadmech.model.mechanism import Mechanism
from cadmech.model.skeleton import Skeleton

_BESIDE = 0.015  # Of the mechanism's size: the rim around a point's hole or pin.


class Trace(NamedTuple):
    """`place` is on the link with the index `link`, and `path` is (positions, 3) in the frame."""

    name: str
    link: int
    place: Array
    path: Array

    def point(self, links: Array) -> Array:
        return moved(self.place, links[self.link, 0])

    def strokes(self, length: float) -> Array:
        """(lines, 2 ends, 3), about `length` long or more: lines shorter than their width draw ragged."""
        along = np.cumsum(np.linalg.norm(np.diff(self.path, axis=0, prepend=self.path[:1]), axis=1))
        kept = self.path[[*np.unique(along // length, return_index=True)[1], -1]]
        return np.stack([kept[:-1], kept[1:]], axis=1)


def traces_of(mechanism: Mechanism, scene: Scene, phases: Array) -> list[Trace]:
    skeleton, matrices, traces = mechanism.skeleton, scene.travel.matrices(phases), []
    for name in traced_points(mechanism):
        if not isinstance(skeleton, Skeleton):
            link, place = skeleton.points[name]
        elif name in skeleton.moving_points:
            link, flat = skeleton.moving_points[name]
            place = flat.real, flat.imag, _top(scene, skeleton, name)
        else:
            continue
        index = scene.travel.link_index[link]
        traces.append(Trace(name, index, np.array(place), matrices[index, :, :3] @ (*place, 1)))
    return traces


def _top(scene: Scene, skeleton: Skeleton, point: str) -> float:
    """A point of the plane has no height. Seen at a slant, it belongs on top of the parts that hold it."""
    offsets = [
        moved(mesh.points, part.placement.matrix) - (place.real, place.imag, 0)
        for part, mesh, _ in scene.pieces
        if (place := skeleton.links[part.link].get(point)) is not None
    ]
    if not offsets:
        return 0.0
    x, y, z = np.concatenate(offsets).T
    away = np.hypot(x, y)
    return float(z[away <= away.min() + _BESIDE * skeleton.size].max())
