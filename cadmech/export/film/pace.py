"""How far a video runs, and in how many frames."""

import math
from collections.abc import Iterable

import numpy as np

from cadmech.arrays import Array
from cadmech.export.film.scene import Piece, Scene, moved
from cadmech.export.film.traces import Trace
from cadmech.export.keyframes import Loop, fine_progress, loop_of
from cadmech.geometry.facets import welded

_FEWEST, _MOST = 72, 480  # Frames.
_A_TURN, _A_TOOTH, _A_TOOTH_AT_LEAST = 24, 3, 2.2  # Frames. With under two, teeth seem to run backwards.
_UNSEEN = 1e-3  # Of the mechanism's size.


def seen_loop(scene: Scene, at: float, speed: float, traces: Iterable[Trace]) -> Loop:
    """A plain gear need only come back to within whole teeth, unless a point of it is traced."""
    traced, index = {trace.link for trace in traces}, scene.travel.link_index
    return loop_of(
        scene.travel,
        at,
        speed,
        lambda link, move: index[link] not in traced and _looks_same(scene, link, move),
    )


def frame_count(scene: Scene, loop: Loop) -> int:
    """Enough for the fastest link, and for all teeth that `_MOST` frames can follow."""
    travel = scene.travel
    progress = fine_progress(travel, loop)
    # A chord of two rotation matrices is √2 times the small angle between them.
    chords = np.linalg.norm(np.diff(travel.matrices(loop.phases(progress))[..., :3, :3], axis=1), axis=(2, 3))
    turned = np.cumsum(np.pad(chords, ((0, 0), (1, 0))), axis=1) / math.sqrt(2) / math.tau
    steps = np.linspace(0, 1, _FEWEST + 1)
    peaks = [np.diff(np.interp(steps, progress, row)).max() * _FEWEST for row in turned]
    needs = [_A_TOOTH * _teeth(piece) * peaks[travel.link_index[piece.part.link]] for piece in scene.pieces]
    followed = [min(need, _MOST) for need in needs if need <= _MOST * _A_TOOTH / _A_TOOTH_AT_LEAST]
    count = max(_FEWEST, min(_A_TURN * turned[:, -1].max(), _MOST), *followed)
    return 2 * math.ceil(count / 2 - 0.01)  # Even, so that the far end of there and back is one frame.


def _teeth(piece: Piece) -> int:
    """Each tooth has two corners on one circle about the part's Z axis."""
    if not len(piece.edges.sharp):
        return 0
    points, ends = welded(piece.edges.sharp)
    x, y, z = points[np.bincount(ends.ravel()) > 2].T
    circles = (np.hypot(x, y) + 1j * z) / np.ptp(points, axis=0).max()
    return int(np.unique(circles.round(4), return_counts=True)[1].max(initial=0)) // 2


def _looks_same(scene: Scene, link: str, move: Array) -> bool:
    """Whether the sharp edges of each of the link's parts fall on themselves."""
    from scipy.spatial import KDTree

    for part, _, edges in (piece for piece in scene.pieces if piece.part.link == link):
        if not len(edges.sharp):
            return False
        start, stop = moved(edges.sharp, part.placement.matrix).swapaxes(0, 1)
        unseen = _UNSEEN * scene.travel.skeleton.size
        counts = np.ceil(np.linalg.norm(stop - start, axis=1) / unseen).astype(int) + 1
        edge = np.repeat(range(len(counts)), counts)
        along = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]) / counts[edge]
        dots = start[edge] + along[:, None] * (stop - start)[edge]
        if np.isinf(KDTree(dots).query(moved(dots, move), distance_upper_bound=unseen)[0]).any():
            return False
    return True
