"""A user's own solids as parts: obstacles, and replacements for generated parts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_Transform
from OCP.ShapeCustom import ShapeCustom
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape

from cadmech import limits
from cadmech.arrays import Array
from cadmech.cad.shapes import Shape, face_count, placement_of, sub_shapes
from cadmech.cad.step_reader import Found, read_step
from cadmech.errors import InputError, suggest
from cadmech.layout import colors
from cadmech.layout.plan import Names
from cadmech.model.findings import Finding
from cadmech.model.parts import Construction, Part
from cadmech.model.placement import Placement, X, Y, Z, inverted
from cadmech.model.pose import Pose
from cadmech.model.skeleton import FRAME
from cadmech.model.track import Jet
from cadmech.spec.step_file import require_within
from cadmech.spec.tables import Obstacle, Replacement, Spec

_SEE_THROUGH = 0.4  # The opacity of what stands around the mechanism.


@dataclass
class _Tally:
    solids: int = 0
    faces: int = 0
    findings: list[Finding] = field(default_factory=list)


def with_brought(
    construction: Construction, spec: Spec, links: Sequence[str], axes_of: Callable[[str, float], Array]
) -> Construction:
    """`axes_of(link, at)` is where a link is at a position of the drive."""
    parts, replaced = {part.name: part for part in construction.parts}, set()
    tally = _Tally()
    for index, swap in enumerate(spec.replacements):
        key, rigid = f"replacements[{index}]", [name for name, part in parts.items() if not part.coil]
        if swap.part not in rigid:
            raise InputError(f"{key}.part = '{swap.part}' is no rigid part; {suggest(swap.part, rigid)}")
        if swap.part in replaced:
            raise InputError(f"{key}.part = '{swap.part}' is replaced twice; leave one out")
        replaced.add(swap.part)
        old = parts[swap.part]
        new, *others = _parts(swap, key, old.link, old.color, axes_of, tally)
        if others:
            raise InputError(
                f"{_source(swap, key)} holds {len(others) + 1} solids, and a part is one; fuse them, or add "
                f"the others as obstacles with link = '{old.link}'"
            )
        parts[old.name] = replace(new, name=old.name, member=old.member)

    names = Names(*parts)
    for index, obstacle in enumerate(spec.obstacles):
        key = f"obstacles[{index}]"
        if obstacle.link not in links:
            raise InputError(f"{key}.link = '{obstacle.link}' is no link; {suggest(obstacle.link, links)}")
        if obstacle.name in parts:
            raise InputError(
                f"{key}.name = '{obstacle.name}' is another part's; choose a new one, or use [[replacements]]"
            )
        stem = obstacle.name or (Path(obstacle.file).stem if obstacle.file else "obstacle")
        found = _parts(obstacle, key, obstacle.link, colors.OBSTACLE, axes_of, tally)
        is_named = len({part.name for part in found}) > 1
        for number, part in enumerate(found, 1):
            name = names.new(f"{stem}_{(is_named and part.name) or number}" if len(found) > 1 else stem)
            parts[name] = replace(part, name=name, opacity=_SEE_THROUGH if part.link == FRAME else 1.0)
    return replace(construction, parts=tuple(parts.values()), findings=tuple(tally.findings))


def _parts(
    given: Obstacle | Replacement,
    key: str,
    link: str,
    color: str,
    axes_of: Callable[[str, float], Array],
    tally: _Tally,
) -> list[Part]:
    """Adds to `tally`."""
    with _blaming(_source(given, key)):
        found, loose = read_step(given.file) if given.file is not None else (solids_in(given.shape), 0)
        if not found:
            raise InputError("holds no solid; surfaces and wires cannot be checked, so export a closed body")
        tally.solids += len(found)
        require_within(tally.solids, "solids", limits.BROUGHT_SOLIDS)
        tally.faces += sum(face_count(one.solid) for one in found)
        require_within(tally.faces, "faces", limits.BROUGHT_FACES)
    if loose:
        message = (
            f"{_source(given, key)} has {loose} faces that belong to no solid, and those are not checked"
        )
        tally.findings.append(Finding("warning", "loose-faces", message))
    pose = Pose().placed(Placement(given.position))
    for angle, axis in zip(given.rotation[::-1], (Z, Y, X), strict=True):
        pose = pose.turned(Jet(np.radians(angle), 0.0, 0.0), axis)
    matrix = pose.matrix
    if given.at is not None:
        with _blaming(f"{key}.", ""):
            matrix = inverted(axes_of(link, given.at)) @ matrix

    parts, made = [], dict[tuple[int, str], tuple[Shape, Shape]]()
    for solid, name, own_color in found:
        paint, (bare, placement) = given.color or own_color or color, _apart(solid)
        known = made.get(twin := (hash(bare), paint))
        if known is None or not known[0].IsSame(bare):
            made[twin] = known = bare, own_copy(bare)
        placed = Placement.of(matrix @ placement.matrix)
        parts.append(Part(name, link, (), paint, placed, solid=known[1], source=key))
    return parts


def solids_in(thing: Any) -> list[Found]:
    """Of a CadQuery `Workplane`, `Shape` or `Assembly`, or a shape of the kernel."""
    if isinstance(shape := getattr(thing, "wrapped", thing), TopoDS_Shape):
        return [Found(solid) for solid in sub_shapes(shape, TopAbs_SOLID)]
    import cadquery  # Whoever gave one of its objects has loaded it.

    if isinstance(thing, cadquery.Assembly):
        return [
            Found(one.solid.Moved(place.wrapped), name.rpartition("/")[2], _hex(color))
            for shape, name, place, color in thing
            for one in solids_in(shape)
        ]
    if not isinstance(thing, cadquery.Workplane):
        raise InputError(f"is of type {type(thing).__name__}; give a CadQuery Workplane, Shape or Assembly")
    shapes = [one for value in thing.vals() if hasattr(value, "Solids") for one in solids_in(value)]
    return shapes or (solids_in(thing.parent) if thing.parent else [])  # It may have a face selected.


def own_copy(solid: Shape) -> Shape:
    """With no place of its own, and with the right-handed surfaces that STEP needs and mirroring spoils."""
    if not solid.Location().IsIdentity():
        place = solid.Location().Transformation()
        solid = BRepBuilderAPI_Transform(solid.Located(TopLoc_Location()), place, True).Shape()
    return ShapeCustom.DirectFaces_s(BRepBuilderAPI_Copy(solid, False).Shape())


def _apart(solid: Shape) -> tuple[Shape, Placement]:
    """The solid about its own origin, and its place. One that is placed scaled or mirrored keeps that."""
    if abs(solid.Location().Transformation().ScaleFactor() - 1) > 1e-12:
        return solid, Placement()
    return solid.Located(TopLoc_Location()), placement_of(solid.Location())


def _hex(color: Any) -> str | None:
    return color and "#" + bytes(round(255 * channel) for channel in color.toTuple()[:3]).hex()


def _source(given: Obstacle | Replacement, key: str) -> str:
    return f"{key}.shape" if given.file is None else f"{key}.file = '{given.file}'"


@contextmanager
def _blaming(subject: str, space: str = " ") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}{space}{error}") from None
