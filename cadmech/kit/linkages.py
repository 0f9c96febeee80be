"""A whole mechanism from a sketch."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Unpack

import numpy as np

from cadmech.arrays import Array
from cadmech.layout.construct import from_blueprint
from cadmech.layout.linkage import plan_linkage
from cadmech.layout.plan import Plan
from cadmech.layout.pointers import Tip, with_knob, with_pin, with_tips
from cadmech.layout.sizes import Sizes, choose_sizes, linkage_sizes
from cadmech.model.mechanism import Blueprint, Measures, Mechanism
from cadmech.model.sketch import Sketch, interpret
from cadmech.motion.led import assemble_led
from cadmech.motion.linkage import assemble
from cadmech.motion.motion import Motion
from cadmech.motion.planar import PlanarTravel
from cadmech.spec.tables import Spec


def linkage(
    sketch: Sketch,
    *,
    usual_range: tuple[float, float] | None = None,
    pin_diameter: float | None = None,
    shape: Callable[[Plan, Sizes], Plan] | None = None,
    tips: Mapping[str, Tip] | None = None,
    **measures: Unpack[Measures],
) -> Mechanism:
    """The planar linkage that `sketch` shows. Its motion, parts and layers come from the host.

    `usual_range` and `pin_diameter` are for a spec that gives no `drive.range` or `stock.pin_diameter`.
    `shape` changes the host's plan before it is stacked, so that a crank can be a flywheel. The pins at
    `tips` reach down to the table; the layers are chosen without that, so it is for the check to judge.
    """
    skeleton, drawing = interpret(sketch)

    def sizes_for(spec: Spec) -> Sizes:
        return choose_sizes(spec, pin_diameter) if pin_diameter else linkage_sizes(skeleton, spec)

    def finished(plan: Plan, sizes: Sizes) -> Plan:
        for point in tips or ():
            plan = with_pin(plan, skeleton, point)
        if lead := skeleton.lead:
            plan = with_knob(with_pin(plan, skeleton, lead.point), lead.point)
        return shape(plan, sizes) if shape else plan

    def plans(travel: PlanarTravel, sizes: Sizes) -> Iterator[Plan]:
        return (finished(plan, sizes) for plan in plan_linkage(travel, sizes))

    blueprint = Blueprint(sizes_for, plans, partial(with_tips, tips) if tips else None)
    return Mechanism(
        skeleton,
        partial(assemble_led if skeleton.lead else assemble, skeleton, drawing),
        partial(from_blueprint, blueprint),
        lambda spec, _: sizes_for(spec).pin_diameter,
        usual_range=usual_range,
        blueprint=blueprint,
        **measures,
    )


def angle_at(motion: Motion, a: str, corner: str, b: str) -> Array:
    """The angle a-corner-b at each position, from 0 to 180 degrees."""
    apex = motion.points[corner].position
    (x, y, _), (u, v, _) = ((motion.points[end].position - apex).T for end in (a, b))
    return np.degrees(np.arctan2(abs(x * v - y * u), x * u + y * v))
