"""Whether the pulleys leave room for their shafts, and for each other."""

from collections.abc import Iterable, Mapping
from operator import add

from cadmech.kit import InputError, Sizes
from cadmech_belt.pulleys import Rim
from cadmech_belt.stages import Span

_THINNEST_SHAFT = 0.5  # mm. A pulley that has no room even for this is refused by its name.
_LEAST_WALL = 0.4  # mm around a hub.


def suited_shaft(rims: Iterable[Rim]) -> float:
    """Stout enough for the largest pulley, if that leaves the smallest room for its holes."""
    outers, cores = zip(*((rim.outer, rim.core) for rim in rims), strict=True)
    return float(max(min(max(max(outers) / 6, 4.0), 0.45 * min(cores)), _THINNEST_SHAFT))


def require_room(span: Span, rims: Mapping[str, Rim], sizes: Sizes) -> None:
    thickness = rims[span.driver.name].section.thickness
    for pulley in span.pulleys:
        if (short := sizes.head_radius + _LEAST_WALL - rims[pulley.name].core) > 0:
            raise InputError(
                f"{pulley.key} leaves {pulley.name} no room for a shaft of {sizes.pin_diameter:g} mm under a "
                f"belt_thickness of {thickness:g}; it must be {2.3 * short + 0.05:.1f} mm larger across"
            )

    needed = max(map(add, rims[span.driver.name].walls, rims[span.driven.name].walls)) + sizes.margin
    if span.given.center_distance < needed:
        raise InputError(
            f"{span.key}.center_distance = {span.given.center_distance:g} lets the pulleys' rims meet; "
            f"it must be {needed + 0.05:.1f} or more"
        )

    if idler := span.idler:
        center, ends = idler.wheel.center, (span.driver, span.driven)
        distances = {end.name: abs(end.wheel.center - center) - rims[end.name].outer for end in ends}
        distances["the belt's other run"] = span.tight_run.locate(center).imag - thickness / 2
        for obstacle, distance in distances.items():
            if (short := rims[idler.name].outer + sizes.margin - distance) > 0:
                raise InputError(
                    f"{idler.key} is {short:.3g} mm too near {obstacle}; move it, or make it smaller"
                )
