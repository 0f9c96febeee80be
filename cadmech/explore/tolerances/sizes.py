"""The size of each tolerance, from what the user gives and the stock."""

from collections.abc import Mapping
from typing import Any

from cadmech.errors import InputError, suggest
from cadmech.explore.tolerances.sources import Sources
from cadmech.layout.sizes import choose_sizes
from cadmech.pipeline import Pipeline
from cadmech.spec.units import LENGTH


def sizes_of(
    pipeline: Pipeline, sources: Sources, kind: str, usual: Any, singles: Mapping[str, Any]
) -> dict[tuple[str, str], float]:
    """In mm, by kind and name. Without a `usual` size, it is the stock's fit."""
    names = [*dict.fromkeys(way.name for way in sources.ways if way.kind == kind)]
    if usual is None:
        skeleton, spec = sources.travel.skeleton, pipeline.spec
        pin = pipeline.mechanism.pin_diameter(spec, skeleton.pins[0].name if skeleton.pins else "")
        usual = choose_sizes(spec, pin).fit
    sizes = dict.fromkeys(names, _size(kind, usual))
    for given, size in singles.items():
        name = given if given in sizes else "-".join(reversed(given.split("-")))
        if name not in sizes:
            what = "joint" if kind == "play" else "dimension"
            raise InputError(f"{kind} {given}: there is no such {what}; {suggest('', names)}")
        sizes[name] = _size(f"{kind} {given}", size)
    return {(kind, name): size for name, size in sizes.items()}


def _size(label: str, given: Any) -> float:
    try:
        size = LENGTH.parse(given)
    except ValueError as error:
        raise InputError(f"{label} = {given}: {error}") from None
    if size < 0:
        raise InputError(f"{label} = {given}: must be 0 or more")
    return size
