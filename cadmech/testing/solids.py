"""Generic tests of the real solids, by means that the clearance check does not use."""

import atexit
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import combinations
from typing import Any

import numpy as np

from cadmech.design import Design
from cadmech.testing.tools import inner_positions, require

_PUSHES = {f"{sign}{axis}": np.eye(3)[n] * int(f"{sign}2") for sign in "+-" for n, axis in enumerate("XYZ")}


def solids_are_valid(design: Design) -> None:
    valid_meshes(design, design.home)


def solids_keep_the_reported_gaps(design: Design) -> None:
    require_reported_gaps(design, valid_meshes(design, design.home))


def links_are_held(design: Design) -> None:
    require_held_links(design, valid_meshes(design, design.home))


def meshed(solid: Any, name: str = "the solid") -> Any:
    """A watertight `Manifold` within 0.005 mm of a CadQuery solid."""
    from manifold3d import Manifold, Mesh

    from cadmech.cad.mesh import closed_facets, shaded

    mesh = shaded(closed_facets(solid.wrapped, 0.005))
    points, index = np.unique(mesh.points.round(6) + 0.0, axis=0, return_inverse=True)
    result = Manifold(Mesh(points.astype("f4"), index.ravel()[mesh.triangles].astype("u4")))
    require(result.volume() > 0, f"{name} is not watertight, or is inside out")
    return result


def leaves(node: Any, place: Any = None) -> Iterator[tuple[Any, Any]]:
    """The parts of a CadQuery assembly, each with its place in the whole."""
    place = node.loc if place is None else place * node.loc
    if node.obj is not None:
        yield node, place
    for child in node.children:
        yield from leaves(child, place)


def valid_meshes(design: Design, at: float) -> dict[str, Any]:
    """Each part's mesh in place, by name. Equal parts share a solid, which is meshed once."""
    known, springs = _known_meshes(design), {part.name for part in design.parts if part.coil}
    by_solid, meshes = dict[Any, Any](), {}
    for part, place in leaves(design.assembly(at=at)):
        if (key := (part.name, at if part.name in springs else None)) not in known:
            if part.obj not in by_solid:
                require(part.obj.isValid(), f"{part.name} is no valid solid")
                by_solid[part.obj] = meshed(part.obj, part.name)
            known[key] = by_solid[part.obj]
        move = place.wrapped.Transformation()
        matrix = [[move.Value(row, column) for column in range(1, 5)] for row in range(1, 4)]
        meshes[part.name] = known[key].transform(matrix)
    return meshes


@lru_cache(maxsize=1)
def _known_meshes(design: Design) -> dict[tuple[str, float | None], Any]:
    """By name, and for a spring by position too. The tests of one design run in a row."""
    return {}


atexit.register(_known_meshes.cache_clear)  # manifold3d reports what is still alive at exit as a leak.


def require_reported_gaps(design: Design, meshes: Mapping[str, Any]) -> None:
    """The meshes share no volume, and are never closer than the report allows."""
    claimed = {frozenset(pair.parts): pair.gap for pair in design.check().pairs}
    links, boxes = {part.name: part.link for part in design.parts}, _boxes(meshes)
    for a, b in combinations(meshes, 2):
        least = 0.0 if links[a] == links[b] else min(claimed.get(frozenset((a, b)), 1.0), 1.0)
        if not _are_near(boxes[a], boxes[b], least - 0.02 * (least > 0.02)):
            continue
        if least > 0.02:
            gap = meshes[a].min_gap(meshes[b], least)
            require(gap > least - 0.02, f"{a} and {b} are {gap:.3f} mm apart, and should be {least:.3f}")
        else:
            common = meshes[a] ^ meshes[b]
            volume = common.volume()
            require(volume <= 0.01 * common.surface_area(), f"{a} and {b} share {volume:.3g} mm³")


def require_held_links(design: Design, meshes: Mapping[str, Any]) -> None:
    """Pushed 2 mm any way, a moving link runs into something. One that only slides may have one way out."""
    motion, boxes = design.motion(inner_positions(design, 9)), _boxes(meshes)
    for link in sorted({part.link for part in design.parts} - {"frame"}):
        own = [part.name for part in design.parts if part.link == link]
        rest = [part.name for part in design.parts if part.link != link]
        near = [(meshes[a], meshes[b]) for a in own for b in rest if _are_near(boxes[a], boxes[b], 2)]
        near.sort(key=lambda pair: pair[0].num_tri() + pair[1].num_tri())
        free = [
            way
            for way, push in _PUSHES.items()
            if not any((a.translate(push) ^ b).volume() > 0.01 for a, b in near)
        ]
        only_slides = np.ptp(motion.links[link].angle) < 1e-9
        require(len(free) <= only_slides, f"nothing holds {link} when it is pushed along {', '.join(free)}")


def _boxes(meshes: Mapping[str, Any]) -> dict[str, tuple[float, ...]]:
    return {name: tuple(mesh.bounding_box()) for name, mesh in meshes.items()}


def _are_near(one: tuple[float, ...], other: tuple[float, ...], reach: float) -> bool:
    return all(one[n] < other[n + 3] + reach and other[n] < one[n + 3] + reach for n in range(3))
