"""Makes an indicator of a linkage: adds the piston and the card, and measures the pencil's motion."""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from cadmech.kit import (
    Array,
    InputError,
    Mechanism,
    Motion,
    Plan,
    Plot,
    Sizes,
    Sketch,
    Slider,
    Study,
    linkage,
)
from cadmech_indicator.bodies import BARREL, NECK, with_cylinder_and_card
from cadmech_indicator.design import Indicator

# How far a pin's head, a link around a pin, and the piston's block reach, in pin diameters.
_HEAD, _BOSS, _SHOE = 0.85, 1.25, 1.9


def instrument(
    given: Indicator, points: Mapping[str, complex], links: Mapping[str, str], *sliders: Slider
) -> Mechanism:
    """`points` are at mid-stroke. The piston is pinned at A, which becomes the origin; P is the pencil."""
    points = {name: place - points["A"] for name, place in points.items()}
    sketch = Sketch(
        points={name: (place.real, place.imag) for name, place in points.items()},
        links={"piston": "A", **links},
        driver="piston",
        sliders=[Slider(point="A", direction=90, link="piston"), *sliders],
    )
    spaces = list(_spaces(points, links))

    def shape(plan: Plan, sizes: Sizes) -> Plan:
        _require_room(given, spaces, sizes)
        return with_cylinder_and_card(plan, sizes, points, given)

    return linkage(
        sketch,
        usual_range=(-given.piston_stroke / 2, given.piston_stroke / 2),
        pin_diameter=min(given.lever / 40, *(0.85 * space / pins for space, pins in spaces)),
        shape=shape,
        values=lambda motion: {"magnification": _magnification(motion)},
        summary=_summary,
        units={"stroke": "mm", "departure": "mm"},
        plots=[
            Plot.of_path("The pencil's path", "P"),
            Plot("Magnification", ["magnification"]),
            Plot.of_point("P", "x")[0],
        ],
    )


def _spaces(points: Mapping[str, complex], links: Mapping[str, str]) -> Iterator[tuple[float, float]]:
    """Each distance that limits the pins' size, and how many pin diameters it must hold."""
    for names in links.values():
        for a, b in combinations(names, 2):
            yield abs(points[a] - points[b]), _HEAD + (_SHOE if "A" in (a, b) else _BOSS)
    for pivot in (points[name] for name in links["frame"]):
        if pivot.imag < 0:
            yield abs(pivot.real), _HEAD + BARREL
        elif pivot.imag < abs(points["B"]):
            yield abs(pivot.real), _HEAD + NECK


def _require_room(given: Indicator, spaces: list[tuple[float, float]], sizes: Sizes) -> None:
    pin = sizes.pin_diameter
    growth = max((pins * pin + sizes.margin) / space for space, pins in spaces)
    if growth > 1:
        raise InputError(
            f"lever = {given.lever:g} with magnification = {given.magnification:g} leaves no room for pins "
            f"of {pin:g} mm and a clearance of {sizes.clearance:g} mm; make every length "
            f"{growth + 0.005:.2f} times as great, or use a smaller stock.pin_diameter or check.clearance"
        )


def _magnification(motion: Motion) -> Array:
    """The pencil's speed along the cylinder's axis over the piston's. Not a number while that is at rest."""
    return motion.points["P"].velocity[:, 1] / (motion.speed or math.nan)


def _summary(study: Study) -> dict[str, float]:
    bottom, top = study.motion(np.array([study.cycle.start, study.cycle.stop])).points["P"].position[:, 1]
    across = study.extremes(lambda motion: motion.points["P"].position[:, 0])
    magnification = study.extremes(_magnification)
    return {
        "magnification": float(top - bottom) / study.cycle.length,
        "magnification_min": magnification.low,
        "magnification_max": magnification.high,
        "stroke": float(top - bottom),
        "departure": across.span / 2,
    }
