"""Pins that a linkage is led by, or that point at the table: a knob, a stylus, a pen."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, TypeAlias

from cadmech.errors import PluginError, suggest
from cadmech.geometry.edges import Arc
from cadmech.geometry.outline import Loop, Region
from cadmech.geometry.shapes import circle
from cadmech.layout.plan import Axle, Plan
from cadmech.layout.sizes import Sizes
from cadmech.model.parts import Construction, Part, Prism
from cadmech.model.skeleton import Skeleton

Tip: TypeAlias = Literal["stylus", "pen"]


def with_pin(plan: Plan, skeleton: Skeleton, point: str) -> Plan:
    """A point that is no joint gets a pin, in place of its pen hole."""
    if point not in skeleton.moving_points:
        raise PluginError(f"'{point}' is no moving point; {suggest(point, skeleton.moving_points)}")
    if any(axle.name == point for axle in plan.axles):
        return plan
    link, place = skeleton.moving_points[point]
    region = plan.body(link).region
    holes = tuple(hole for hole in region.holes if not _is_circle_at(hole, place))
    return plan.reshaped(link, region.outer, holes) + Plan(axles=(Axle(point, link, place, {link: place}),))


def with_knob(plan: Plan, point: str) -> Plan:
    return replace(plan, axles=tuple(replace(a, handle="knob") if a.name == point else a for a in plan.axles))


def with_tips(tips: Mapping[str, Tip], construction: Construction, sizes: Sizes) -> Construction:
    """Lengthens the pins at `tips` below their heads, down to the table that the base stands on."""
    table = min(
        part.placement.position[2] + prism.bottom for part in construction.parts for prism in part.prisms
    )
    by_pin = {f"pin_{point}": tip for point, tip in tips.items()}
    parts = (
        _tipped(part, by_pin[part.name], table, sizes.pin_diameter) if part.name in by_pin else part
        for part in construction.parts
    )
    return replace(construction, parts=tuple(parts))


def _tipped(part: Part, tip: Tip, table: float, pin: float) -> Part:
    """A pen stops short of the table, and has a socket for a piece of pencil lead."""
    low = table - part.placement.position[2]
    shoulder = low + min(1.5 * pin, -low / 2)
    if tip == "pen":
        end = Prism(Region(circle(0.4 * pin), (circle(0.2 * pin),)), low + (shoulder - low) / 4, shoulder)
    else:
        end = Prism(Region(circle(0.15 * pin)), low, shoulder)
    return replace(part, prisms=(end, Prism(Region(circle(0.55 * pin)), shoulder, 0.0), *part.prisms))


def _is_circle_at(loop: Loop, center: complex) -> bool:
    return len(loop) == 1 and isinstance(loop[0], Arc) and loop[0].center == center
