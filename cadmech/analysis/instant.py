"""A mechanism at one position: instant centers and rubbing speeds."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

from cadmech.model.skeleton import Pin, Slide
from cadmech.model.track import Track
from cadmech.motion.motion import Motion
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.spatial import SpatialTravel, turning_rates
from cadmech.motion.travel import Travel

_STILL = 1e-9  # Of the faster link's own motion.


def instant_centers(travel: Travel, at: float) -> dict[str, Any]:
    """For each pair "a/b", the point that both move alike: [x, y], or its {"direction"} at infinity.

    Two links that are at rest against each other for a moment get the limit from either side, and two
    that stay so get None. A mechanism in space has no such points.
    """
    if not isinstance(travel, PlanarTravel):
        return {}
    skeleton, reach = travel.skeleton, travel.kinematics.reach
    if (
        travel.kinematics.dead_centers
    ):  # At a dead center the rates are infinite, but their ratios have a limit.
        at = min(max(at, reach.start + 1e-13 * reach.length), reach.stop - 1e-13 * reach.length)
    with np.errstate(invalid="ignore", over="ignore"):
        tracks = travel.kinematics.tracks(np.array([at]))
        twists = {link: _twists(tracks[link], skeleton.size) for link in skeleton.links}
    joints = {frozenset(pair): joint for joint in skeleton.joints for pair in combinations(joint.links, 2)}
    centers: dict[str, Any] = {}
    center: Any
    for a, b in combinations(skeleton.links, 2):
        match joints.get(frozenset((a, b))):
            case Pin(name=name):
                center = _point(_one(tracks[a].point(skeleton.links[a][name]).value))
            case Slide(on=guide, direction=direction):
                center = _direction(1j * direction * _one(tracks[guide].turn))
            case _:
                center = _center(twists[a], twists[b], skeleton.size)
        centers[f"{a}/{b}"] = center
    return centers


def _one(series: Any) -> complex:
    return complex(np.ravel(series)[0])


def _twists(track: Track, size: float) -> list[tuple[complex, float]]:
    """The link's velocity at (0, 0) with its rate times `size`; then the derivatives of both."""
    place, velocity, acceleration = map(_one, track.point(0j))
    rate, accel = _one(track.rate).real, _one(track.accel).real
    return [
        (velocity - 1j * rate * place, rate * size),
        (acceleration - 1j * (accel * place + rate * velocity), accel * size),
    ]


def _center(one: list[tuple[complex, float]], other: list[tuple[complex, float]], size: float) -> Any:
    for (velocity_a, spin_a), (velocity_b, spin_b) in zip(one, other, strict=True):
        velocity, spin = velocity_b - velocity_a, spin_b - spin_a
        noise = _STILL * max(abs(velocity_a), abs(velocity_b), abs(spin_a), abs(spin_b), 1.0)
        if abs(spin) > 10 * noise:
            return _point(1j * velocity / spin * size)
        if abs(velocity) > 10 * noise:
            return _direction(1j * velocity)
    return None


def _point(place: complex) -> list[float]:
    return [place.real, place.imag]


def _direction(vector: complex) -> dict[str, list[float]]:
    unit = vector / abs(vector)
    is_upward = unit.imag > 1e-12 or (unit.imag > -1e-12 and unit.real > 0)
    return {"direction": _point(unit if is_upward else -unit)}


def rubbing_speeds(travel: Travel, motion: Motion, pin_diameter: Callable[[str], float]) -> dict[str, float]:
    """In mm/s, at the first position. At a pin of several links it is that of the fastest two."""
    speeds = {}
    if isinstance(travel, SpatialTravel):
        for name, rate in turning_rates(travel, motion.at[:1]).items():
            speeds[name] = abs(float(rate[0]) * motion.speed) * pin_diameter(name) / 2
    elif isinstance(travel, PlanarTravel):
        for pin in travel.skeleton.pins:
            omegas = [float(motion.links[link].omega[0]) for link in pin.links]
            speeds[pin.name] = (max(omegas) - min(omegas)) * pin_diameter(pin.name) / 2
    return speeds | {name: abs(float(slide.velocity[0])) for name, slide in motion.slides.items()}
