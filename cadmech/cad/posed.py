"""A design's solids, grouped by link, at one position."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from cadmech.arrays import Array
from cadmech.cad.coil import coil_solid
from cadmech.cad.shapes import Shape, location
from cadmech.layout.plan import Names
from cadmech.model.parts import Part
from cadmech.model.placement import Placement
from cadmech.motion.travel import Travel

if TYPE_CHECKING:
    import cadquery


@dataclass(frozen=True)
class Group:
    """The parts of one link, each with its solid. `name` is no part's name.

    In a machine it holds only those of one `member`, whose sub-assembly has that name.
    """

    name: str
    link: str
    placement: Placement
    parts: tuple[tuple[Part, Shape], ...]
    member: str | None = None


def groups_at(
    travel: Travel, parts: Sequence[Part], solids: Mapping[str, Shape], at: float
) -> Iterator[Group]:
    matrices = travel.matrices(np.array([travel.phase(at)]))
    names = Names(*(part.name for part in parts))

    def solid(part: Part) -> Shape:
        if not part.coil:
            return solids[part.name]
        length = round(float(coil_lengths(part, matrices, travel.link_index)[0]), 9)
        return coil_solid(part.coil.radius, part.coil.turns, length)

    for member in dict.fromkeys(part.member for part in parts):
        own, title = [part for part in parts if part.member == member], member and names.new(member)
        for link, matrix in zip(travel.link_index, matrices[:, 0], strict=True):
            if carried := tuple((part, solid(part)) for part in own if part.link == link):
                is_shared = member and not link.startswith(f"{member}.")
                name = names.new(f"{member}.{link}_link" if is_shared else f"{link}_link")
                yield Group(name, link, Placement.of(matrix), carried, title)


def by_member(groups: Sequence[Group]) -> Iterator[tuple[str | None, list[Group]]]:
    return ((member, list(own)) for member, own in groupby(groups, lambda group: group.member))


def coil_lengths(spring: Part, matrices: Array, link_index: Mapping[str, int]) -> Array:
    """`matrices` are the links', at a row of positions."""
    assert spring.coil
    near = matrices[link_index[spring.link]] @ (*spring.placement.position, 1)
    return np.linalg.norm(
        matrices[link_index[spring.coil.far_link]] @ (*spring.coil.far_end, 1) - near, axis=1
    )


def cadquery_assembly(name: str, groups: Sequence[Group]) -> "cadquery.Assembly":
    import cadquery  # Much slower to load than the kernel alone, and no file needs it.

    # Copies, so that what a user does to them cannot reach the design. Equal parts still share one.
    solids = {id(solid): solid for group in groups for _, solid in group.parts}
    shapes = {key: cadquery.Shape.cast(solid).copy() for key, solid in solids.items()}

    def link_of(group: Group) -> "cadquery.Assembly":
        link = cadquery.Assembly(name=group.name, loc=cadquery.Location(location(group.placement)))
        for part, solid in group.parts:
            place, color = (
                cadquery.Location(location(part.placement)),
                cadquery.Color(*part.rgb, part.opacity),
            )
            link.add(shapes[id(solid)], name=part.name, loc=place, color=color)
        return link

    assembly = cadquery.Assembly(name=name)
    for member, own in by_member(groups):
        holder = cadquery.Assembly(name=member) if member else assembly
        for group in own:
            holder.add(link_of(group))
        if member:
            assembly.add(holder)
    return assembly


def cadquery_solid(solid: Shape) -> "cadquery.Solid":
    import cadquery

    return cadquery.Shape.cast(solid).copy()
