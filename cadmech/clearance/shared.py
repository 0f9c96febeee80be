"""What two solids share: how deep they run into each other, and where in the cycle."""

import numpy as np
from manifold3d import Manifold, Mesh64

from cadmech.arrays import Array, zoom_to_minima
from cadmech.geometry.facets import welded
from cadmech.model.placement import inverted
from cadmech.motion.travel import Travel
from cadmech.proximity.spatial.triangles import shortest_way

_PROBES, _MOST_TRIANGLES = 12, 3000


def closed_mesh(corners: Array) -> Manifold:
    """Empty if the triangles leave a hole."""
    points, triangles = welded(corners.round(5) + 0.0)
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    return Manifold(Mesh64(np.ascontiguousarray(points, float), triangles.astype(np.uint64)))


def deepest_overlap(
    travel: Travel, meshes: tuple[Manifold, Manifold], links: tuple[int, int], witness: float
) -> tuple[float, float]:
    """The depth where they share most volume, and that phase. They may well touch at `witness`."""
    (moving, fixed), (a, b) = meshes, links
    if moving.num_tri() > fixed.num_tri():
        moving, fixed, a, b = fixed, moving, b, a

    def shared(phases: Array) -> list[Manifold]:
        matrices = travel.matrices(phases)
        return [moving.transform(matrix[:3]) ^ fixed for matrix in inverted(matrices[b]) @ matrices[a]]

    def less_volume(phases: Array) -> Array:
        return -np.array([piece.volume() for piece in shared(phases)])

    nearby = witness + np.outer([-1, 1], 10.0 ** np.arange(-4, -1.9)).ravel()
    phases = np.unique(np.clip([witness, *nearby, *np.linspace(0, 1, 17)], 0, 1))
    volumes = less_volume(phases)
    best = int(volumes.argmin())
    if volumes[best] >= 0:
        return 0.0, witness
    low, high = phases[[max(best - 1, 0)]], phases[[min(best + 1, len(phases) - 1)]]
    zoomed, least = zoom_to_minima(less_volume, low, high, rounds=2, points=7)
    phase = zoomed if least[0] < volumes[best] else phases[[best]]
    return depth_of(shared(phase)[0]), float(phase[0])


def depth_of(shared: Manifold) -> float:
    """About the diameter of the largest ball in it."""
    pieces = [piece for piece in shared.decompose() if piece.volume() > 1e-12]
    if not pieces:
        return 0.0
    piece = max(pieces, key=lambda piece: piece.volume() / piece.surface_area())
    mean = 2 * piece.volume() / piece.surface_area()  # No ball is smaller than this, in a convex piece.
    mesh = (piece.simplify(mean / 50) if piece.num_tri() > _MOST_TRIANGLES else piece).to_mesh64()
    corners = np.asarray(mesh.vert_properties)[np.asarray(mesh.tri_verts), :3]
    if not 0 < len(corners) <= 10 * _MOST_TRIANGLES:
        return float(mean)
    return max(float(mean), 2 * max(_clearance(point, corners) for point in _midway(corners)))


def _midway(corners: Array) -> Array:
    """Points halfway through the solid, from triangles spread over its surface."""
    edges = corners[:, 1:] - corners[:, :1]
    normals = np.cross(edges[:, 0], edges[:, 1])
    areas = np.linalg.norm(normals, axis=1)
    middles, points = corners.mean(axis=1), []
    center = areas @ middles / areas.sum()
    spread = np.searchsorted(np.cumsum(areas), (np.arange(_PROBES) + 0.5) / _PROBES * areas.sum())
    central = np.linalg.norm(middles - center, axis=1).argsort()[:2]
    for index in {*spread, *central[areas[central] > 0]}:
        inward, offsets = -normals[index] / areas[index], corners - middles[index]
        sides = np.cross(offsets, np.roll(offsets, -1, axis=1)) @ inward
        exits = (sides >= 0).all(axis=1) & (normals @ inward > 0)
        lengths = np.vecdot(offsets[exits, 0], normals[exits]) / (normals[exits] @ inward)
        points.append(middles[index] + inward * min(lengths[lengths > 0], default=0.0) / 2)
    return np.array(points)


def _clearance(point: Array, corners: Array) -> float:
    triangles = corners.transpose(1, 2, 0)
    ways = shortest_way(np.broadcast_to(point[:, None], triangles.shape), triangles)
    return float(np.linalg.norm(ways, axis=0).min())
