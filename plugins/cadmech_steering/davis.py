"""The Davis gear: a bar slides across in front of the axle, with a block in each knuckle's slotted arm."""

import math
from dataclasses import replace
from functools import partial

from pydantic import Field

from cadmech.kit import (
    Angle,
    InputError,
    Length,
    Loop,
    Mechanism,
    Plan,
    Sizes,
    Sketch,
    Slider,
    frame_guide,
    linkage,
)
from cadmech_steering import measures
from cadmech_steering.front_axle import front_axle, require_room, suited_pin
from cadmech_steering.vehicle import LEFT, RIGHT, STEEPEST_ARM, Vehicle

_BAR = "cross_bar"
_SHOE_SPACING, _LEAST_BAR = 6.0, 11.0  # Pin diameters.


class Davis(Vehicle):
    arm: Length | None = Field(
        None,
        description="From a kingpin to its block, with the wheels straight. Left out: 0.25 of pivot_spacing.",
        examples=[30],
    )
    arm_angle: Angle | None = Field(
        None,
        ge=0,
        le=STEEPEST_ARM,
        description="How far each arm leans inward. Left out: the angle that steers correctly.",
        examples=[14],
    )


def build(gear: Davis) -> Mechanism:
    arm = gear.arm_length(gear.arm, 0.25)
    lean = _correct_arm_angle(gear) if gear.arm_angle is None else gear.arm_angle
    points = gear.points(arm, lean, ahead=True)
    bar, ahead = 2 * points["D"][0], points["D"][1]
    sketch = Sketch(
        points | {"M": (0, ahead)},
        {"frame": "AB", LEFT: "A", _BAR: "MDC", RIGHT: "B"},
        LEFT,
        sliders=[
            Slider(point="C", on=LEFT, direction=90 - lean, link="left_block"),
            Slider(point="D", on=RIGHT, direction=90 + lean, link="right_block"),
            Slider(point="M", link=_BAR),
        ],
        axes={LEFT: 0, RIGHT: 0},
    )

    def shape(plan: Plan, sizes: Sizes) -> Plan:
        pin, spacing = sizes.pin_diameter, gear.pivot_spacing
        require_room("pivot_spacing", spacing, spacing - bar + _LEAST_BAR * pin, pin)
        return _on_two_shoes(front_axle(gear, arm, 1j * ahead, plan, sizes), sizes)

    return linkage(
        sketch,
        usual_range=(-_outer_lock(gear, lean), gear.lock),
        pin_diameter=min(0.75 * suited_pin(gear, arm), bar / 20),
        shape=shape,
        values=partial(measures.values, gear),
        summary=partial(measures.summary, gear, {"arm_angle": lean, "cross_bar": bar}),
        units=measures.UNITS | {"cross_bar": "mm"},
        plots=measures.PLOTS,
    )


def _correct_arm_angle(gear: Davis) -> float:
    """Wherever the bar is, cot outer - cot inner is twice the tangent of the arms' lean."""
    lean = math.degrees(math.atan2(gear.pivot_spacing, 2 * gear.wheelbase))
    if lean > STEEPEST_ARM:
        raise InputError(
            f"wheelbase = {gear.wheelbase:g} needs arms that lean by {lean:.3g}°, which is over "
            f"{STEEPEST_ARM:g}°; it must be at least {gear.pivot_spacing / 2:g}, half of pivot_spacing"
        )
    return lean


def _outer_lock(gear: Davis, lean: float) -> float:
    cotangent = 1 / math.tan(math.radians(gear.lock)) + 2 * math.tan(math.radians(lean))
    return math.degrees(math.atan2(1, cotangent))


def _on_two_shoes(plan: Plan, sizes: Sizes) -> Plan:
    """On the one short shoe that a slide is given, the bar could yaw, and that would steer the wheels."""
    guide, shoe, bar = plan.body("guide_M"), plan.body("shoe_M"), plan.body(_BAR)
    assert shoe.lip
    slot, flange = _diagonal(guide.region.holes[0]), _diagonal(shoe.lip.flange)
    stroke = (slot[1] - slot[0] - flange[1] + flange[0]).real - 2 * sizes.margin
    rest = replace(
        plan,
        bodies=tuple(body for body in plan.bodies if body not in (guide, shoe, bar)),
        axles=tuple(axle for axle in plan.axles if not {guide.name, shoe.name} & axle.holes.keys()),
    )
    half = _SHOE_SPACING * sizes.pin_diameter / 2
    return rest + frame_guide(sizes, bar, (-half, half), (sum(slot) - stroke) / 2, 1, stroke)


def _diagonal(outline: Loop) -> tuple[complex, complex]:
    """The lower left and upper right corners of the box around a rounded rectangle."""
    xs, ys = [edge.start.real for edge in outline], [edge.start.imag for edge in outline]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))
