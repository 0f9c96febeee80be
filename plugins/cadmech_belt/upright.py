"""V belts and crossed belts, which need solids. Their shafts lie level, each in one block behind the belts.

A rim is a part of its own, pressed on its spokes: the check takes a round part in one position only.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from cadmech.kit import (
    SOLID_CONTACT_GAP,
    Array,
    Bench,
    Contact,
    InputError,
    Jet,
    Joint,
    Mechanism,
    Placement,
    Pose,
    Prism,
    Region,
    Sizes,
    SpatialSkeleton,
    circle,
    spatial,
)
from cadmech_belt.crossing import Twist, twist_for
from cadmech_belt.path import Run
from cadmech_belt.pulleys import Rim, rims_of, windows
from cadmech_belt.room import require_room, suited_shaft
from cadmech_belt.section import RUBBER, Section
from cadmech_belt.stages import Pulley, Shaft, Span, shafts_of

_BLOCK_WIDTH = 5.6  # Shaft diameters, with the screws beside it.


def upright(spans: Sequence[Span], section: Section, **measures: Any) -> Mechanism:
    shafts, rims = shafts_of(spans), rims_of(spans, section, SOLID_CONTACT_GAP)
    joints = tuple(Joint(shaft.pivot, (shaft.link, "frame")) for shaft in shafts)
    contacts = tuple(_contact(*pull) for span in spans for pull in span.lines_of_action().items())

    def poses(at: Array) -> dict[str, Pose]:
        turn = np.radians(at)
        return {s.link: Pose().placed(_facing(s.place)).turned(Jet.steady(turn, s.rate)) for s in shafts}

    def parts(bench: Bench) -> None:
        sizes, backs = bench.sizes, dict[str, float]()
        _require_room_for_blocks(spans, sizes)
        back = 0.3 * sizes.pin_diameter + sizes.margin
        for span in spans:
            require_room(span, rims, sizes)
            twist = _twist(span, rims, sizes) if span.given.crossed else None
            from cadmech_belt.solids import swept_belt

            rim, belt = rims[span.driver.name], swept_belt(span.path, section.corners, twist)
            placement = _facing(0j, back + rim.middle(span.level))
            bench.add(span.name, "frame", belt, placement, color=RUBBER, material="rubber")
            for pulley in span.pulleys:
                backs[pulley.name] = back
                bench.contact(span.name, pulley.name)
            back += rim.height + 0.3 * sizes.pin_diameter + sizes.margin
        for shaft in shafts:
            _add_shaft(bench, shaft, rims, backs)

    skeleton = SpatialSkeleton(joints, "input", spans[-1].driven.wheel.center.real, contacts)
    return spatial(skeleton, poses, parts, pin_diameter=suited_shaft(rims.values()), **measures)


def _facing(place: complex, forward: float = 0.0) -> Placement:
    """The belts' plane stands upright, and is seen from -Y."""
    return Placement((place.real, -forward, place.imag), z_axis=(0.0, -1.0, 0.0))


def _contact(links: tuple[str, str], line: Run) -> Contact:
    point, direction = _facing(line.start).position, _facing(line.direction).position
    return Contact(links, lambda at: (np.tile(point, (len(at), 1)), np.tile(direction, (len(at), 1))))


def _twist(span: Span, rims: Mapping[str, Rim], sizes: Sizes) -> Twist:
    driver, driven = rims[span.driver.name], rims[span.driven.name]
    gap = max(sizes.clearance, driver.section.thickness / 4)
    radii = driver.twist_radius(span.level), driven.twist_radius(span.level)
    return twist_for(span, driver.section, radii, gap)


def _require_room_for_blocks(spans: Sequence[Span], sizes: Sizes) -> None:
    needed = _BLOCK_WIDTH * sizes.pin_diameter
    for span in spans:
        for one, other in combinations(span.pulleys, 2):
            if (apart := abs((one.wheel.center - other.wheel.center).real)) < needed:
                idler = next((pulley for pulley in (one, other) if pulley is span.idler), None)
                key = idler.key if idler else f"{span.key}.center_distance = {apart:g}"
                raise InputError(
                    f"{key} puts the blocks of {one.name} and {other.name} {apart:.3g} mm apart, and they "
                    f"need {needed:.3g}; move them apart, or use a stock.pin_diameter under "
                    f"{sizes.pin_diameter:g}"
                )


def _add_shaft(bench: Bench, shaft: Shaft, rims: Mapping[str, Rim], backs: Mapping[str, float]) -> None:
    """Each hub reaches back to the block or to the pulley before it."""
    block, rod, front = f"bearing_{shaft.link}", f"{shaft.link}_shaft", 0.0
    holder = {"input": "handwheel", "output": "coupling"}.get(shaft.link, f"collar_{shaft.link}")
    _, end = bench.bearing(block, shaft.link, 0.0, -1, holder)
    for pulley in shaft.pulleys:
        rim, back = rims[pulley.name], backs[pulley.name]
        _add_pulley(bench, pulley, rim, front, back)
        bench.make_room(_facing(shaft.place, back + rim.height / 2).position, rim.outer)
        front = back + rim.height
    bench.shaft(rod, shaft.link, end, front)
    bench.fit(block, rod, f"{shaft.pulleys[0].name}_spokes")


def _add_pulley(bench: Bench, pulley: Pulley, rim: Rim, hub_start: float, back: float) -> None:
    from cadmech_belt.solids import turned_rim

    sizes, bore, placement = bench.sizes, bench.shaft_section, Placement((0.0, 0.0, back))
    hub = Prism(Region(circle(sizes.head_radius), (bore,)), hub_start - back, 0.0)
    spokes = Prism(Region(circle(rim.core), (bore, *windows(rim.core, sizes))), 0.0, rim.height)
    bench.add(pulley.name, pulley.link, turned_rim(rim.profile(), rim.core), placement)
    bench.add(f"{pulley.name}_spokes", pulley.link, (hub, spokes), placement)
