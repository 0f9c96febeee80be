"""An extension spring between two pins: an eye on each, and the room that the coil needs."""

from cadmech.errors import InputError
from cadmech.geometry.outline import Region, placed
from cadmech.geometry.shapes import Disc, circle, hull, polygon
from cadmech.layout.colors import STEEL
from cadmech.layout.plan import Body, Plan, Spring
from cadmech.layout.sizes import Sizes
from cadmech.model.parts import Coil, Part, Prism
from cadmech.model.placement import Placement

_HOOK, _EYE, _END = 1.3, 0.95, 0.55  # The hook hole's place and the eye's two radii, in pin diameters.


def extension_spring(sizes: Sizes, links: tuple[str, str], shortest: float, longest: float) -> Plan:
    """The eyes are named after `links`, whose origins are on the pins and whose X axes run to the second.

    The pins are from `shortest` to `longest` apart.
    """
    pin, bodies = sizes.pin_diameter, []
    inset = (_HOOK + _END) * pin + sizes.play
    if longest - 2 * inset > 2 * (shortest - 2 * inset):
        raise InputError(
            f"stock.pin_diameter = {pin:g} leaves the spring too short for its stretch; use less than "
            f"{(2 * shortest - longest - sizes.fit) / (2 * (_HOOK + _END)):.3g} mm"
        )
    for link, way in zip(links, (1, -1), strict=True):
        eye = hull([Disc(0j, _EYE * pin), Disc(_HOOK * pin, _END * pin)])
        reach = hull([Disc(0j, _EYE * pin), Disc(shortest - inset, max(_END * pin, sizes.thickness / 2))])
        region = Region(placed(eye, 0j, way), (circle(0.2 * pin, way * _HOOK * pin),))
        level_with = None if way > 0 else links[0]
        bodies.append(Body(link, link, region, level_with, envelope=Region(placed(reach, 0j, way))))
    return Plan(tuple(bodies), springs=(Spring("spring", links, inset, shortest),))


def coil_part(spring: Spring, links: tuple[str, str], layer: int, sizes: Sizes) -> Part:
    radius, length = sizes.thickness / 2, spring.shortest - 2 * spring.inset
    box = Region(polygon([-radius * 1j, length - radius * 1j, length + radius * 1j, radius * 1j]))
    placement = Placement.flat(spring.inset, sizes.bottom(layer) + radius)
    coil = Coil(links[1], (-spring.inset, 0.0, placement.position[2]), length, radius)
    return Part(
        spring.name, links[0], (Prism(box, -radius, radius),), STEEL, placement, coil, material="steel"
    )
