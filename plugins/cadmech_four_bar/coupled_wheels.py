"""A locomotive's coupled wheels: equal cranks on a row of axles, joined by a side rod."""

import cmath
import math
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field, StrictBool

from cadmech.kit import (
    Body,
    Count,
    Disc,
    InputError,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Plan,
    Plot,
    Region,
    Sizes,
    Sketch,
    Study,
    circle,
    hull,
    linkage,
)
from cadmech_four_bar.wheels import spoke_windows

_FLANGE = 1.08  # Its diameter over the tread's.
_SPOKES = 12
_UNITS = {"travel_per_turn": "mm", "track_speed": "mm/s", "rod_acceleration_max": "mm/s²", "wheelbase": "mm"}


class CoupledWheels(Parameters):
    axles: Annotated[Count, Field(ge=2, le=3)] = Field(3, description="How many wheels the rod joins.")
    wheel_diameter: Length = Field(90, description="Over the tread. The flange is 8 % more.")
    axle_spacing: Length | None = Field(
        None, description="From one axle to the next. Left out: 1.2 wheel diameters.", examples=[108]
    )
    crank: Length | None = Field(
        None, description="From an axle to its crank pin. Left out: 0.2 wheel diameters.", examples=[18]
    )
    quartered: StrictBool = Field(
        False,
        description="Adds a second rod a quarter turn ahead, which takes the first past the line of axles.",
    )


def coupled_wheels(given: CoupledWheels) -> Mechanism:
    diameter = given.wheel_diameter
    spacing, crank = given.axle_spacing or 1.2 * diameter, given.crank or 0.2 * diameter
    if spacing <= _FLANGE * diameter:
        raise InputError(
            f"axle_spacing = {spacing:g} runs the flanges into each other; with wheel_diameter = "
            f"{diameter:g} it must be more than {_FLANGE * diameter:g}"
        )
    if crank > 0.4 * diameter:
        raise InputError(
            f"crank = {crank:g} leaves no rim around the crank pin; with wheel_diameter = {diameter:g} it "
            f"must be at most {0.4 * diameter:g}"
        )

    def track_speed(motion: Motion) -> dict[str, Any]:
        return {"track_speed": -motion.links["wheel_1"].omega * diameter / 2}

    def summary(study: Study) -> dict[str, Any]:
        shake = study.extremes(lambda motion: np.linalg.norm(motion.points["B1"].acceleration, axis=1))
        return {
            "wheelbase": spacing * (given.axles - 1),
            "travel_per_turn": math.pi * diameter,
            "rod_acceleration_max": shake.high,
        }

    def shape(plan: Plan, sizes: Sizes) -> Plan:
        if crank < (least := 2 * sizes.head_radius + sizes.margin):
            raise InputError(
                f"crank = {crank:g} puts the crank pin against the axle; with pins of {sizes.pin_diameter:g} "
                f"mm it must be more than {least:.3g}, on a wheel_diameter of more than {2.5 * least:.3g}"
            )
        for number in range(1, given.axles + 1) if given.quartered else ():
            plan = _with_return_crank(number, crank, plan, sizes)
        return _with_wheels(given.axles, diameter / 2, crank, plan, sizes)

    return linkage(
        _sketch(given, spacing, crank),
        pin_diameter=min(max(diameter / 16, 3), crank / 2.6),
        shape=shape,
        values=track_speed,
        summary=summary,
        units=_UNITS,
        plots=[Plot.of_path("Crank pin", "B1"), *Plot.of_point("B1", "y")],
    )


def _sketch(given: CoupledWheels, spacing: float, crank: float) -> Sketch:
    throw, numbers = cmath.rect(crank, -math.pi / 3), range(1, given.axles + 1)
    rows = {"frame": ("A", 0j), "rod": ("B", throw)}
    if given.quartered:
        rows["outer_rod"] = ("C", 1j * throw)
    points = {
        f"{row}{n}": ((n - 1) * spacing + at.real, at.imag) for row, at in rows.values() for n in numbers
    }
    links = {link: [f"{row}{n}" for n in numbers] for link, (row, _) in rows.items()}
    links |= {f"wheel_{n}": [f"{row}{n}" for row, _ in rows.values()] for n in numbers}
    return Sketch(points, links, driver="wheel_1")


def _with_return_crank(number: int, crank: float, plan: Plan, sizes: Sizes) -> Plan:
    """The rod would sweep through a pin C in the wheel, so C is on an arm keyed to the end of B."""
    wheel, arm = f"wheel_{number}", f"return_crank_{number}"
    pins = {pin.name: pin for pin in plan.axles}
    inner, outer, b, c = pins[f"B{number}"], pins[f"C{number}"], complex(crank), 1j * crank
    pins[inner.name] = replace(inner, link=wheel, place=b, holes={**inner.holes, arm: b}, keyed=True)
    pins[outer.name] = replace(outer, holes={"outer_rod": outer.holes["outer_rod"], arm: c})
    body = Body(arm, wheel, Region(hull(Disc(end, sizes.boss_radius) for end in (b, c))))
    return replace(plan, bodies=(*plan.bodies, body), axles=tuple(pins.values()))


def _with_wheels(axles: int, radius: float, crank: float, plan: Plan, sizes: Sizes) -> Plan:
    """Each crank becomes a flange, with a tread that stands on it."""
    windows = spoke_windows(sizes, 0.86 * radius, crank, _SPOKES)
    flange, tread = (Region(circle(size), windows) for size in (_FLANGE * radius, radius))
    treads = {f"wheel_{n}": f"tread_{n}" for n in range(1, axles + 1)}
    bodies = [replace(body, region=flange) if body.name in treads else body for body in plan.bodies]
    bodies += [Body(name, wheel, tread, on=wheel) for wheel, name in treads.items()]
    pins = [
        replace(
            pin, holes={**pin.holes, **{treads[name]: at for name, at in pin.holes.items() if name in treads}}
        )
        for pin in plan.axles
    ]
    return replace(plan, bodies=tuple(bodies), axles=tuple(pins))
