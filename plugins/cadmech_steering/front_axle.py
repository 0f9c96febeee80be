"""Turns a steering linkage's plan into an axle beam on the base, with a knuckle and a wheel at each end."""

from dataclasses import replace

from cadmech.kit import Arc, Axle, Body, Disc, InputError, Line, Loop, Plan, Region, Sizes, bolts, elbow, hull
from cadmech_steering.vehicle import LEFT, RIGHT, Vehicle
from cadmech_steering.wheels import Tongue, road_wheel

_BEAM = "axle"
_LARGEST_WHEEL = 4  # Times pivot_spacing.
# In pin diameters.
_LEAST_AXLE, _LEAST_ARM, _LEAST_GRIP, _LEAST_WHEEL = 12.0, 4.0, 1.2, 7.0


def suited_pin(vehicle: Vehicle, arm: float) -> float:
    wheel = vehicle.wheel
    return min(vehicle.pivot_spacing / 30, arm / 5, wheel.inner_face / 3.5, wheel.diameter / 10)


def front_axle(vehicle: Vehicle, arm: float, reach: complex, plan: Plan, sizes: Sizes) -> Plan:
    """The base extends under the point `reach`, so that it does not tip toward the linkage."""
    pin = sizes.pin_diameter
    require_room("pivot_spacing", vehicle.pivot_spacing, _LEAST_AXLE * pin, pin)
    require_room("arm", arm, _LEAST_ARM * pin + 2 * sizes.margin, pin)
    require_room("wheel_diameter", vehicle.wheel.diameter, _LEAST_WHEEL * pin, pin)
    for name, size in zip(("wheel_diameter", "wheel_width"), vehicle.wheel, strict=False):
        if size > (most := _LARGEST_WHEEL * vehicle.pivot_spacing):
            raise InputError(
                f"{name} = {size:g} is out of proportion to pivot_spacing = {vehicle.pivot_spacing:g}; use "
                f"{most:g} or less"
            )
    plan = _on_a_beam(vehicle, plan, sizes) + Plan(footprint=(reach,))
    for knuckle, outward in ((LEFT, -1), (RIGHT, 1)):
        arm_end = _far_end(plan.body(knuckle).region.outer)
        # The stub starts outboard of the whole arm, since the check does not compare parts of one link.
        start, stop = arm_end.radius + sizes.margin, vehicle.wheel.inner_face - sizes.head_height
        shortfall = start + _LEAST_GRIP * pin - stop
        require_room("wheel_offset", vehicle.wheel.offset, vehicle.wheel.offset + shortfall, pin)
        tongue = Tongue(knuckle, outward, start, stop, sizes.boss_radius + arm_end.radius)
        plan = plan.reshaped(knuckle, _knuckle(tongue, arm_end)) + road_wheel(vehicle.wheel, tongue, sizes)
    return plan


def require_room(name: str, value: float, least: float, pin: float) -> None:
    if value < least:
        raise InputError(
            f"{name} = {value:g} leaves no room for pins of {pin:g} mm; use at least {least + 0.05:.1f}, or "
            "a smaller stock.pin_diameter"
        )


def _on_a_beam(vehicle: Vehicle, plan: Plan, sizes: Sizes) -> Plan:
    """The kingpins move from the base to a beam that overhangs it, which leaves the wheels room to swing.

    A handwheel would be in the left wheel's way, so the gear is steered by a knob on the left arm.
    """
    axles, ends = [], []
    for axle in plan.axles:
        if axle.name in ("A", "B") and (kingpin := axle.ground) is not None:
            axles.append(Axle(axle.name, "frame", kingpin, {**axle.holes, _BEAM: kingpin}))
            ends.append(Disc(kingpin, sizes.boss_radius))
        else:
            axles.append(replace(axle, handle="knob") if axle.name == "C" else axle)
    spacing = vehicle.pivot_spacing
    seats = [Disc(complex(side * spacing / 4), 1.5 * sizes.boss_radius) for side in (-1, 1)]
    axles += bolts(_BEAM, [seat.center for seat in seats])
    beam = Body(_BEAM, "frame", Region(hull([*ends, *seats])))
    return replace(plan, bodies=(beam, *plan.bodies), axles=tuple(axles))


def _far_end(arm: Loop) -> Disc:
    end = max((edge for edge in arm if isinstance(edge, Arc)), key=lambda arc: abs(arc.center))
    return Disc(end.center, end.radius)


def _knuckle(tongue: Tongue, arm_end: Disc) -> Loop:
    """A bell crank about the kingpin, whose outboard end is cut square."""
    tip, radius = complex(tongue.outward * tongue.stop), tongue.width / 2
    outline = elbow(Disc(tip, radius), Disc(0j, radius), arm_end)
    return tuple(
        Line(edge.start, edge.end) if isinstance(edge, Arc) and edge.center == tip else edge
        for edge in outline
    )
