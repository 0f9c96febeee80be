"""Where the eye is, and how much it sees. The projection is parallel."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.export.film.options import Size, View
from cadmech.export.film.scene import Scene
from cadmech.export.film.traces import Trace

_FROM_ABOVE, _FROM_THE_SIDE = (-78.0, 54.0), (-58.0, 28.0)
_LARGEST, _LEAST_SIDE = np.array([800, 600]), 200  # Pixels, where no size is asked for.
_MARGIN = 0.035  # Of the picture's shorter side.


class Camera(NamedTuple):
    """The rows of `axes` point right, up and at the eye. All lies within half of `depth` of `center`."""

    axes: Array
    center: Array
    depth: float
    pixel: float
    size: Size


def framing(
    scene: Scene, phases: Iterable[float], traces: Iterable[Trace], size: Size | None, view: View | None
) -> Camera:
    """As close as it can be with everything in the picture at each of `phases`."""
    axes = _axes(view or (_FROM_ABOVE if scene.is_flat else _FROM_THE_SIDE))
    low, high = _box(scene, phases, traces, axes)
    extent = high - low
    sides = np.array(size or _LARGEST)
    margins = 2 * max(_MARGIN * sides.min(), 3)
    pixel = float((extent[:2] / (sides - margins)).max())
    if not size:
        sides = np.clip(2 * np.ceil((extent[:2] / pixel + margins) / 2), _LEAST_SIDE, _LARGEST)
    center, depth = (low + high) / 2 @ axes, float(np.linalg.norm(extent))
    return Camera(axes, center, depth, pixel, (int(sides[0]), int(sides[1])))


def _axes(view: View) -> Array:
    azimuth, elevation = np.radians(np.array(view, float))
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    eye = np.array([right[1] * np.cos(elevation), -right[0] * np.cos(elevation), np.sin(elevation)])
    return np.array([right, np.cross(eye, right), eye])


def _box(scene: Scene, phases: Iterable[float], traces: Iterable[Trace], axes: Array) -> tuple[Array, Array]:
    low, high = np.full(3, np.inf), np.full(3, -np.inf)

    def include(points: Array, matrix: Array) -> None:
        seen = axes @ matrix[:3, :3] @ points.T + axes @ matrix[:3, 3:]
        low[:], high[:] = np.minimum(low, seen.min(axis=1)), np.maximum(high, seen.max(axis=1))

    for trace in traces:
        include(trace.path, np.eye(4))
    before = np.zeros((len(scene.pieces), 4, 4))
    for phase in phases:
        poses = scene.poses(scene.links_at(phase))
        for index in np.flatnonzero((poses != before).any(axis=(1, 2))):
            include(scene.pieces[index].mesh.points, poses[index])
        before = poses
    return low, high
