"""Any planar linkage with one driver, from a sketch of one position."""

from collections import Counter
from typing import Any

from pydantic import Field, model_validator

from cadmech.kit import (
    InputError,
    Length,
    Mechanism,
    MechanismType,
    Parameters,
    Point,
    Sketch,
    Slider,
    Study,
    hookimpl,
    linkage,
)

# A Watt six-bar: a crank-rocker whose rocker drives a second one.
_POINTS: dict[str, Point] = {
    "O": (0, 0),
    "G": (120, 0),
    "H": (215, 0),
    "A": (15, 26),
    "B": (105, 75),
    "C": (158, 50),
    "D": (240, 75),
}
_LINKS = {
    "frame": ("O", "G", "H"),
    "crank": ("O", "A"),
    "coupler": ("A", "B"),
    "bell_crank": ("G", "B", "C"),
    "rod": ("C", "D"),
    "rocker": ("H", "D"),
}


class Linkage(Parameters):
    points: dict[str, Point] = Field(_POINTS, description="Where each point is in the sketch.")
    links: dict[str, tuple[str, ...]] = Field(
        _LINKS, description="Each link's points. A point on several links is a pin; 'frame' is fixed."
    )
    lengths: dict[str, Length] = Field(
        {}, description='Exact lengths such as "A-B" = 44. The sketch then only picks the assembly.'
    )
    sliders: tuple[Slider, ...] = Field(
        (), description='Points that run along guides: { point = "D", on = "frame", direction = 0 }.'
    )
    driver: str = Field("crank", description="The link that is turned about its pivot, or pushed along.")

    @model_validator(mode="before")
    @classmethod
    def _adjusts_default_sketch(cls, data: Any) -> Any:
        """Without `links`, the given points move those of the default sketch."""
        if isinstance(data, dict) and "links" not in data and isinstance(data.get("points"), dict):
            return data | {"points": _POINTS | data["points"]}
        return data


def build(given: Linkage) -> Mechanism:
    lengths: dict[tuple[str, str], float] = {}
    for key, length in given.lengths.items():
        a, b = _ends(key, length, given)
        if lengths.get((b, a), length) != length:
            raise InputError(f"lengths.{key} = {length:g} contradicts {b}-{a} = {lengths[b, a]:g}; keep one")
        lengths[a, b] = length
    holders = Counter(point for points in given.links.values() for point in points)
    unjoined = {*given.links.get("frame", ()), *(slider.point for slider in given.sliders)}
    tracers = [point for point, count in holders.items() if count == 1 and point not in unjoined]

    def summary(study: Study) -> dict[str, Any]:
        return {"slides": _strokes(study), "paths": {point: _path_size(study, point) for point in tracers}}

    sketch = Sketch(given.points, given.links, given.driver, lengths, given.sliders)
    return linkage(sketch, summary=summary, units=dict.fromkeys(("stroke", "width", "height"), "mm"))


def _ends(key: str, length: float, given: Linkage) -> tuple[str, str]:
    """A point's own name may hold a hyphen, so every one is tried."""
    for index in (index for index, letter in enumerate(key) if letter == "-"):
        a, b = key[:index].strip(), key[index + 1 :].strip()
        if a in given.points and b in given.points:
            return a, b
    raise InputError(f'lengths.{key} = {length:g} must name two of {", ".join(given.points)}, as in "A-B"')


def _strokes(study: Study) -> dict[str, Any]:
    def stroke(name: str) -> dict[str, Any]:
        ends = study.extremes(lambda motion: motion.slides[name].position)
        return {"stroke": ends.span, "time_ratio": study.time_ratio(ends)}

    return {name: stroke(name) for name in study.sampled.slides}


def _path_size(study: Study, point: str) -> dict[str, float]:
    def span(axis: int) -> float:
        return study.extremes(lambda motion: motion.points[point].position[:, axis]).span

    return {"width": span(0), "height": span(1)}


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    summary = "Any planar linkage of pins and sliders, from a sketch of one position."
    return [MechanismType("linkage", "linkage", summary, Linkage, build)]
