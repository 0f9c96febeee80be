"""A mechanism whose motion is a formula and whose bodies are its own, such as a cam or a gear train."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias, Unpack

import numpy as np

from cadmech.arrays import Array, Series, rotation, zoom_to_minima
from cadmech.layout.construct import from_blueprint
from cadmech.layout.plan import Plan
from cadmech.layout.sizes import Sizes, choose_sizes
from cadmech.model.mechanism import FULL_TURN, Blueprint, Cycle, Formula, Measures, Mechanism
from cadmech.model.parts import Construction, Prism
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.track import Ground, Jet, Track, Tracks

_Refinement: TypeAlias = Callable[[str, tuple[Prism, ...], Sizes], tuple[Prism, ...]]


def planar(
    skeleton: Skeleton,
    tracks: Callable[[Array], Tracks],
    plan: Callable[[Sizes], Plan],
    *,
    pin_diameter: float,
    thickness: float | None = None,
    cycle: Cycle = FULL_TURN,
    home: float = 0.0,
    refine: _Refinement | None = None,
    **measures: Unpack[Measures],
) -> Mechanism:
    """`tracks` gives each moving link's motion at a row of positions, and `plan` its bodies and axles.

    `pin_diameter` and `thickness` are the sizes that suit it, for a spec that gives none. Once the layers are
    chosen, `refine(name, prisms, sizes)` gives each part's prisms, whose heights are from its underside.
    """
    finish = partial(_refined, refine) if refine else None
    blueprint = Blueprint(
        lambda spec: choose_sizes(spec, pin_diameter, thickness), lambda _, sizes: [plan(sizes)], finish
    )
    return Mechanism(
        skeleton,
        lambda _: Formula(lambda at: {FRAME: Ground(), **tracks(at)}, cycle, home),
        partial(from_blueprint, blueprint),
        lambda spec, _: blueprint.sizes(spec).pin_diameter,
        blueprint=blueprint,
        **measures,
    )


def _refined(refine: _Refinement, made: Construction, sizes: Sizes) -> Construction:
    parts = (replace(part, prisms=refine(part.name, part.prisms, sizes)) for part in made.parts)
    return replace(made, parts=tuple(parts))


def turning(origin: Jet | complex, angle: Jet) -> Track:
    """A link at `angle` radians, whose origin is fixed or follows a path."""
    path = origin if isinstance(origin, Jet) else Jet(origin, 0j, 0j)
    turn = rotation(np.asarray(angle.value, float))
    rate, accel = np.broadcast_arrays(np.asarray(angle.first, float), np.asarray(angle.second, float))
    return Track(turn, rate, accel, {0j: path})


def sliding(origin: complex, direction: complex, distance: Jet) -> Track:
    """A link whose X axis points along `direction`, and which has moved `distance` that way."""
    value, first, second = distance.scaled(direction)
    return Track(direction, 0.0, 0.0, {0j: Jet(origin + value, first, second)})


def greatest(function: Callable[[Array], Series], low: float, high: float) -> tuple[float, float]:
    """The greatest value of a smooth function from `low` to `high`, and where it is."""
    grid = np.linspace(low, high, 721)
    best = np.argmax(function(grid), keepdims=True)
    bracket = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, len(grid) - 1)]
    place, value = zoom_to_minima(lambda at: -function(at), *bracket, rounds=3)
    return -float(value[0]), float(place[0])
