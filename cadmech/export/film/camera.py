"""Where the eye is, and how much it sees. The projection is parallel."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.export.film.options import Size, View
from cadmech.export.film.scene import Scene
from cadmech.export.film.traces import Trace

# The second view of each pair is for a mechanism that is long in Y.
_FROM_ABOVE, _FROM_THE_SIDE = ((-80.0, 56.0), (-12.0, 56.0)), ((-63.0, 28.0), (-27.0, 28.0))
_WORTH_TURNING = 1.3  # Times as large.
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
    views = [view] if view else _FROM_ABOVE if scene.is_flat else _FROM_THE_SIDE
    axes = np.array([_axes(one) for one in views])
    cameras = list(map(partial(_fitted, size), axes, *_boxes(scene, phases, traces, axes)))
    return cameras[-1] if cameras[0].pixel > _WORTH_TURNING * cameras[-1].pixel else cameras[0]


def _fitted(size: Size | None, axes: Array, low: Array, high: Array) -> Camera:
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


def _boxes(
    scene: Scene, phases: Iterable[float], traces: Iterable[Trace], axes: Array
) -> tuple[Array, Array]:
    """The least and the greatest coordinates along each set of `axes`."""
    low, high = np.full((len(axes), 3), np.inf), np.full((len(axes), 3), -np.inf)

    def include(points: Array, matrix: Array) -> None:
        seen = axes @ matrix[:3, :3] @ points.T + axes @ matrix[:3, 3:]
        low[:], high[:] = np.minimum(low, seen.min(axis=2)), np.maximum(high, seen.max(axis=2))

    for trace in traces:
        include(trace.path, np.eye(4))
    before = np.zeros((len(scene.pieces), 4, 4))
    for phase in phases:
        poses = scene.poses(scene.links_at(phase))
        for index in np.flatnonzero((poses != before).any(axis=(1, 2))):
            include(scene.pieces[index].mesh.points, poses[index])
        before = poses
    return low, high
