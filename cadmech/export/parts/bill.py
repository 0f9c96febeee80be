"""The bill of materials."""

import math
from dataclasses import dataclass, field

from cadmech.export.parts.measures import box_of, have_one_shape
from cadmech.export.parts.stems import file_stems
from cadmech.model.parts import Part
from cadmech.pipeline import Pipeline
from cadmech.spec.materials import DENSITIES, Material


@dataclass(frozen=True)
class Item:
    """All parts of one shape and material, under the `name` of the first, which is `part`.

    `mass` is of one, in kg, and `size` is along its own axes, in mm. What is bought has no file `stem`.
    """

    name: str
    count: int
    instances: tuple[str, ...]
    material: Material
    mass: float
    size: tuple[float, float, float]
    stem: str | None
    part: Part = field(repr=False, compare=False)


def bill_of_materials(pipeline: Pipeline) -> list[Item]:
    """A user's obstacles are left out."""
    groups = list[tuple[Material, float, list[Part]]]()
    for part in pipeline.parts:
        if (part.source or "").startswith("obstacles"):
            continue
        material, mass = pipeline.material(part), _mass(pipeline, part)
        for its_material, its_mass, alike in groups:
            is_close = its_material == material and math.isclose(its_mass, mass, rel_tol=1e-4)
            if is_close and have_one_shape(alike[0], part):
                alike.append(part)
                break
        else:
            groups.append((material, mass, [part]))

    stems, items = file_stems(alike[0].name for _, _, alike in groups if not is_bought(alike[0])), []
    for material, mass, alike in groups:
        first, names = alike[0], tuple(part.name for part in alike)
        low, high = box_of(first)
        size, stem = tuple((high - low).tolist()), None if is_bought(first) else next(stems)
        items.append(Item(first.name, len(alike), names, material, mass, size, stem, first))
    return items


def is_bought(part: Part) -> bool:
    """Springs, and belts and tires of rubber."""
    return bool(part.coil) or part.material == "rubber"


def _mass(pipeline: Pipeline, part: Part) -> float:
    if not part.coil:
        return pipeline.inertia(part).mass
    from cadmech.cad.coil import coil_solid
    from cadmech.cad.shapes import solid_inertia

    wire = coil_solid(part.coil.radius, part.coil.turns, part.coil.shortest)
    return solid_inertia(wire, DENSITIES[pipeline.material(part)]).mass
