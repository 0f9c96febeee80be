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

MOST_TRACERS = 50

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

    @model_validator(mode="before")
    @classmethod
    def _takes_links_in_any_case(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(links := data.get("links", _LINKS), dict)):
            return data
        if "frame" not in links and len(frames := [n for n in links if str(n).casefold() == "frame"]) == 1:
            links = {"frame" if name == frames[0] else name: points for name, points in links.items()}
            data = data | {"links": links}
        names = {"frame", *map(str, links)}
        sliders = data.get("sliders")
        if isinstance(sliders, list | tuple):  # A slider may name a new block.
            names |= {str(one["link"]) for one in sliders if isinstance(one, dict) and "link" in one}
        data = data | {"driver": _meant(data.get("driver", "crank"), names)}
        if isinstance(sliders, list | tuple):
            data["sliders"] = [
                one | {"on": _meant(one["on"], names)} if isinstance(one, dict) and "on" in one else one
                for one in sliders
            ]
        return data


def _meant(name: Any, names: set[str]) -> Any:
    """The one of `names` that differs only in case, if there is just one."""
    alike = [known for known in names if isinstance(name, str) and known.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else name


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
    mechanism = linkage(sketch, summary=summary, units=dict.fromkeys(("stroke", "width", "height"), "mm"))
    if len(tracers) > MOST_TRACERS:
        raise InputError(
            f"points: {len(tracers)} are on one moving link only, and so have their paths traced; "
            f"{MOST_TRACERS} is the most"
        )
    return mechanism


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
