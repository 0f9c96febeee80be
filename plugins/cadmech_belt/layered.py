"""Open flat belts, all in prisms, on upright shafts in one plate.

The host stacks plain discs, two layers high, and gives them shafts and a base. Each disc and belt then gets
its true shape.
"""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from cadmech.kit import (
    CONTACT_GAP,
    Array,
    Axle,
    Body,
    Contact,
    InputError,
    Jet,
    Mechanism,
    Plan,
    Prism,
    Region,
    Sizes,
    Skeleton,
    Track,
    circle,
    planar,
    turning,
)
from cadmech_belt.path import Run
from cadmech_belt.pulleys import Rim, rims_of, windows
from cadmech_belt.room import require_room, suited_shaft
from cadmech_belt.section import RUBBER, Section
from cadmech_belt.stages import Span, shafts_of

_HANDLES: dict[str, Literal["wheel", "coupling"]] = {"input": "wheel", "output": "coupling"}
_TWO_LAYERS = 2.35  # Thicknesses that they span, at least.
_ROUNDING = 4 / 3  # The most by which the host rounds a size down.


def layered(spans: Sequence[Span], section: Section, **measures: Any) -> Mechanism:
    shafts, rims = shafts_of(spans), rims_of(spans, section, CONTACT_GAP)
    links = {"frame": {shaft.pivot: shaft.place for shaft in shafts}}
    links |= {shaft.link: {shaft.pivot: 0j} for shaft in shafts}
    contacts = tuple(_contact(*pull) for span in spans for pull in span.lines_of_action().items())
    tallest, pin = max(rim.height for rim in rims.values()), suited_shaft(rims.values())

    def tracks(at: Array) -> dict[str, Track]:
        return {s.link: turning(s.place, Jet.steady(np.radians(at), s.rate)) for s in shafts}

    def plan(sizes: Sizes) -> Plan:
        if tallest > sizes.top(1):
            raise InputError(
                f"stock.thickness = {sizes.thickness:g} is too thin for pulleys {tallest:.3g} mm high; "
                f"use {math.ceil(tallest / _TWO_LAYERS)}, or a belt_width under {section.width:g}"
            )
        whole = Plan()
        for span in spans:
            require_room(span, rims, sizes)
            whole += _blanks(span, rims, section)
        for shaft in shafts:
            holes = {name: 0j for pulley in shaft.pulleys for name in (pulley.name, f"{pulley.name}_top")}
            axle = Axle(shaft.pivot, shaft.link, 0j, holes, shaft.place, True, _HANDLES.get(shaft.link))
            whole += Plan(axles=(axle,))
        return whole

    middles = {span.name: rims[span.driver.name].middle(span.level) for span in spans}

    def refine(name: str, prisms: tuple[Prism, ...], sizes: Sizes) -> tuple[Prism, ...]:
        if name in middles:
            half = section.width / 2
            return (Prism(prisms[0].region, middles[name] - half, middles[name] + half),)
        return _pulley(prisms, rims[name], sizes) if name in rims else prisms

    return planar(
        Skeleton(links, (), "input", contacts),
        tracks,
        plan,
        pin_diameter=pin,
        thickness=max(0.8 * pin, _ROUNDING * tallest / _TWO_LAYERS),
        refine=refine,
        **measures,
    )


def _contact(links: tuple[str, str], line: Run) -> Contact:
    return Contact(links, lambda _: (line.start, line.direction))


def _blanks(span: Span, rims: dict[str, Rim], section: Section) -> Plan:
    bodies, level, half = [], span.driver.name, section.thickness / 2
    for pulley in span.pulleys:
        disc = Region(circle(rims[pulley.name].outer))
        bodies.append(Body(pulley.name, pulley.link, disc, level, hub=True))
        bodies.append(Body(f"{pulley.name}_top", pulley.link, disc, f"{level}_top", on=pulley.name))
    band = Region(span.path.outline(-half), (span.path.outline(half),))
    touches = tuple(one.name for one in span.pulleys)
    bodies.append(Body(span.name, "frame", band, level, touches=touches, color=RUBBER, material="rubber"))
    wheels = (pulley.wheel for pulley in (span.driver, span.driven))
    footprint = tuple(center + side * radius for center, radius in wheels for side in (0.3j, -0.3j))
    return Plan(tuple(bodies), footprint=footprint)


def _pulley(blank: Sequence[Prism], rim: Rim, sizes: Sizes) -> tuple[Prism, ...]:
    """Its hub fills the blank's height, so that the shaft's spacers and cap hold it."""
    bore = blank[0].region.holes
    ends = ((min(prism.bottom for prism in blank), 0.0), (rim.height, sizes.top(1)))
    hubs = (Prism(Region(circle(sizes.head_radius), bore), low, high) for low, high in ends if high > low)
    return (*rim.prisms((*bore, *windows(rim.root, sizes))), *hubs)
