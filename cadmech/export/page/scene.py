"""What the page's viewer shows: meshes, where each part sits on its link, and each link's motion."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cadmech.arrays import Array
from cadmech.cad.posed import coil_lengths
from cadmech.export.film.scene import Piece, Scene
from cadmech.export.film.traces import traces_of
from cadmech.export.keyframes import loop_of, quaternions
from cadmech.pipeline import Pipeline

_WAYS = np.indices((3, 3, 3)).reshape(3, -1) - 1.0
_POSES_TO_FRAME = 48


def scene_data(pipeline: Pipeline, at: float, stops: Iterable[float]) -> dict[str, Any]:
    """The poses are exact at `at`, at the `stops`, and at the travel's samples, a few degrees apart."""
    travel, scene = pipeline.travel, Scene(pipeline, at)
    exact = np.array([travel.phase(place) for place in (at, *stops)])
    loop = loop_of(travel, at, 1.0)
    returns = loop.returns or not travel.cycle.closed
    laps = 1 if returns else loop.span  # A gear may take a few cycles to come back.
    phases = np.union1d(
        travel.samples + np.arange(laps)[:, None], exact % 1 if travel.cycle.closed else exact
    )
    matrices, shown = travel.matrices(phases), scene.links_at(exact[0])
    distinct = {id(piece.mesh): piece for piece in scene.pieces}
    numbers = {key: number for number, key in enumerate(distinct)}
    links, outline = dict[str, dict[str, Any]](), []
    for part, mesh, _ in scene.pieces:
        own = matrices[travel.link_index[part.link]]
        entry = {"name": part.name, "color": part.color, "opacity": part.opacity, "mesh": numbers[id(mesh)]}
        entry["place"] = _poses(part.placement.matrix[None])
        if part.coil:
            now, every = (coil_lengths(part, some, travel.link_index) for some in (shown, matrices))
            entry["stretch"] = (every / now).astype("f4")
        if part.link not in links:
            links[part.link] = {"name": part.link, "poses": _poses(own), "parts": []}
        links[part.link]["parts"].append(entry)
        outline.append(_reach(own[:: len(own) // _POSES_TO_FRAME + 1] @ part.placement.matrix, mesh.points))
    traces = traces_of(pipeline.mechanism, scene, phases)
    return {
        "laps": laps,
        "returns": returns,
        "phases": phases,
        "meshes": [_mesh(piece) for piece in distinct.values()],
        "links": list(links.values()),
        "outline": np.concatenate(outline).astype("f4"),
        "traces": [{"name": trace.name, "path": trace.path.astype("f4")} for trace in traces],
    }


def _poses(matrices: Array) -> Array:
    """Rows of a position and a quaternion."""
    return np.column_stack([matrices[:, :3, 3], quaternions(matrices)]).astype("f4")


def _mesh(piece: Piece) -> dict[str, Array]:
    return {
        "vertices": piece.mesh.points.astype("f4"),
        "normals": np.rint(127 * piece.mesh.normals).astype("i1"),
        "triangles": piece.mesh.triangles.astype("u4"),
        "edges": piece.edges.sharp.astype("f4"),
    }


def _reach(matrices: Array, points: Array) -> Array:
    """A few points that reach about as far, every way, as all of them do in all these poses."""
    rim = points[np.unique((points @ _WAYS).argmax(axis=0))]
    swept = (rim @ matrices[:, :3, :3].swapaxes(1, 2) + matrices[:, None, :3, 3]).reshape(-1, 3)
    return swept[np.unique((swept @ _WAYS).argmax(axis=0))]
