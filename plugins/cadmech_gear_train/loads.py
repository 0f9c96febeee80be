"""Where teeth push each other, and the loads on teeth and shafts."""

import cmath
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from cadmech.kit import Array, Contact, Forces, Loading, Plot

_MOST_CURVES = 6


def toothed(
    links: tuple[str, str], where: Callable[[Array], tuple[Any, Any]], pressure_angle: float
) -> Contact:
    """`where` gives the pitch point, and the direction from the first gear's teeth into the second's."""

    def flank(way: int, at: Array) -> tuple[Any, Any]:
        point, across = where(at)
        return point, across * way * 1j * cmath.rect(1, -way * pressure_angle)

    return Contact(links, partial(flank, 1), reverse=partial(flank, -1))


def loading(meshes: Sequence[Contact], shafts: dict[str, str], **more: Any) -> tuple[Loading, dict[str, str]]:
    """With the units of its values. `shafts` gives the joint that each link turns in.

    Planets are taken to share the load evenly.
    """
    teeth = {f"tooth_load.{'/'.join(mesh.links)}": mesh for mesh in meshes}
    bearings = {f"shaft_load.{link}": joint for link, joint in shafts.items()}

    def values(forces: Forces) -> dict[str, Array]:
        found = {name: abs(forces.contacts["/".join(mesh.links)].shared) for name, mesh in teeth.items()}
        return found | {name: np.asarray(forces.joints[joint].shared) for name, joint in bearings.items()}

    plots = [
        Plot(title, {name.partition(".")[2]: name for name in list(names)[:_MOST_CURVES]})
        for title, names in (("Tooth loads", teeth), ("Shaft loads", bearings))
    ]
    return Loading(values=values, plots=plots, **more), dict.fromkeys([*teeth, *bearings], "N")
