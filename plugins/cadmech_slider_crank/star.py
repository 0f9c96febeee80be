"""The chain that radial and rotary engines share: a star of cylinders, a master rod and articulated rods."""

import cmath
import math
from typing import Any

import numpy as np
from pydantic import Field

from cadmech.kit import Array, Count, InputError, Length, Parameters, Sketch, Slider, Study, rounded_up

UNITS = {"stroke": "mm", "top": "mm", "timing_error": "°", "top_spread": "mm"}
_ROUNDS, _STEPS = 5, 48


class Star(Parameters):
    cylinders: Count = Field(5, ge=3, le=9, description="How many, evenly spaced.")
    crank: Length = Field(14, description="From the center O to the crank pin B.")
    rod: Length = Field(70, description="The master rod, from B to the first piston's pin S1.")
    knuckle_radius: Length = Field(
        17, description="From B to the pins of the articulated rods, which are that much shorter than rod."
    )
    bore: Length = Field(20, description="The pistons' width.")

    @property
    def suited_pin(self) -> float:
        knuckles_apart = 2 * self.knuckle_radius * math.sin(math.pi / self.cylinders)
        return min(self.crank / 3, self.bore / 4, self.knuckle_radius / 3, knuckles_apart / 2.9)

    @property
    def ways(self) -> list[complex]:
        """The direction of each cylinder, with the first along +X."""
        return [cmath.rect(1, math.tau * index / self.cylinders) for index in range(self.cylinders)]

    def require_reach(self) -> None:
        """A knuckle strays at most crank * (1 + knuckle_radius / rod) from its cylinder's axis."""
        both = self.crank + self.knuckle_radius
        least = 1.01 * (both + math.sqrt(both**2 + 4 * self.crank * self.knuckle_radius)) / 2
        if self.rod < least:
            raise InputError(
                f"rod = {self.rod:g} is too short for the articulated rods to follow crank = {self.crank:g} "
                f"with knuckle_radius = {self.knuckle_radius:g}; it must be {rounded_up(least):g} or more"
            )

    def pose(self, crank_angle: Array) -> tuple[Array, Array]:
        """The knuckles, and each piston pin's distance from O: (cylinders, angles). For sizing parts."""
        ways, pin = np.array(self.ways)[:, None], self.crank * np.exp(1j * crank_angle)
        master = np.exp(-1j * np.arcsin(pin.imag / self.rod))
        knuckles = pin + self.knuckle_radius * master * ways
        seen = knuckles / ways
        return knuckles, seen.real + np.sqrt((self.rod - self.knuckle_radius) ** 2 - seen.imag**2)


def sketch(star: Star, *, block: str, crank: str, block_angle: float, crank_angle: float) -> Sketch:
    """`block` is the link with the cylinders and `crank` the one with the crank pin. One is the frame."""
    star.require_reach()
    turn = cmath.rect(1, math.radians(block_angle))
    knuckles, heights = star.pose(np.radians([crank_angle - block_angle]))
    points = {"O": 0j, "B": cmath.rect(star.crank, math.radians(crank_angle))}
    links, sliders = {block: ["O"], crank: ["O", "B"], "master_rod": ["B", "S1"]}, []
    for number, (way, knuckle, height) in enumerate(zip(star.ways, knuckles, heights, strict=True), 1):
        points[f"S{number}"] = turn * way * float(height[0])
        direction = math.degrees(cmath.phase(turn * way))
        sliders.append(Slider(point=f"S{number}", on=block, direction=direction, link=f"piston_{number}"))
        if number > 1:
            points[f"K{number}"] = turn * complex(knuckle[0])
            links["master_rod"].append(f"K{number}")
            links[f"rod_{number}"] = [f"K{number}", f"S{number}"]
    drawn = {name: (point.real, point.imag) for name, point in points.items()}
    return Sketch(drawn, links, crank if block == "frame" else block, sliders=sliders)


def summary(star: Star, block: str, study: Study) -> dict[str, Any]:
    """The first piston is at the top at 90°. A turning block brings the others there in reverse order."""
    slides = [f"piston_{number}/{block}" for number in range(1, star.cylinders + 1)]
    (bottoms, tops), (_, places) = _ends_of_strokes(study, slides)
    due = 90 + 360 / star.cylinders * np.arange(star.cylinders) * (1 if block == "frame" else -1)
    errors = ((places - due + 180) % 360 - 180).round(4) + 0.0
    cylinders = [
        {"stroke": top - bottom, "top": top, "timing_error": error if study.cycle.closed else None}
        for bottom, top, error in zip(bottoms, tops, errors, strict=True)
    ]
    return {"stroke": cylinders[0]["stroke"], "top_spread": np.ptp(tops), "cylinders": cylinders}


def _ends_of_strokes(study: Study, slides: list[str]) -> tuple[Array, Array]:
    """Each slide's least and greatest position, and the drive's at those: both (2, slides).

    They are narrowed down together, as `study.extremes` would solve the whole engine again for each.
    """
    cycle, signs = study.cycle, np.array([-1.0, 1.0])[:, None, None]
    at, reach = np.full((2, len(slides), 1), (cycle.start + cycle.stop) / 2), cycle.length / 2
    for _ in range(_ROUNDS):
        grid = at + reach * np.linspace(-1, 1, _STEPS + 1)
        grid = grid if cycle.closed else grid.clip(cycle.start, cycle.stop)
        solved = study.motion(grid.ravel()).slides
        rows = [solved[slide].position.reshape(grid.shape)[:, index] for index, slide in enumerate(slides)]
        heights = np.stack(rows, axis=1)
        best = (signs * heights).argmax(axis=2, keepdims=True)
        at, reach = np.take_along_axis(grid, best, 2), 2 * reach / _STEPS
    return np.take_along_axis(heights, best, 2)[..., 0], at[..., 0]
