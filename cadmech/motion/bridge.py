"""Carries a motion across a change point.

There the rates are 0/0, and close by they drown in rounding error. Within a narrow window the pose is
therefore the quintic that meets the exact pose, rate and acceleration on both sides.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from cadmech.arrays import Array
from cadmech.model.mechanism import Cycle
from cadmech.model.skeleton import Skeleton
from cadmech.model.track import Jet, Track, Tracks
from cadmech.motion.stages import Stage, into_cycle, run

# Half the window, in radians or in link sizes. Rounding error grows as 1/w³ and the quintic's as w⁴.
_WINDOW = 0.004
# Takes (value, first, second) at -1 and +1 to the quintic's coefficients.
_FIT = np.linalg.inv(
    [polynomial.polyval(end, polynomial.polyder(np.eye(6), order)) for order in range(3) for end in (-1, 1)]
)


@dataclass(frozen=True)
class Bridge:
    """`quintics` gives each link's origin and angle as polynomials in (at - center) / half."""

    center: float
    half: float
    half_in_drive_units: float
    quintics: dict[str, Array]


@dataclass(frozen=True)
class Bridged:
    stage: Stage
    cycle: Cycle
    bridges: tuple[Bridge, ...]

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        tracks = self.stage.solve(known, at)
        for bridge in self.bridges:
            offset = at - bridge.center
            if self.cycle.closed:
                offset = into_cycle(offset, Cycle(-self.cycle.length / 2, self.cycle.length / 2, closed=True))
            inside = np.abs(offset) < bridge.half
            if inside.any():
                for link, track in tracks.items():
                    tracks[link] = _patched(track, inside, offset[inside] / bridge.half, bridge, link)
        return tracks


def _patched(track: Track, inside: Array, x: Array, bridge: Bridge, link: str) -> Track:
    origin, angle = np.array(
        [
            polynomial.polyval(x, polynomial.polyder(bridge.quintics[link], order))
            / bridge.half_in_drive_units**order
            for order in range(3)
        ]
    ).transpose(1, 0, 2)
    old = (track.turn, track.rate, track.accel, *track.point(0j))
    new = (np.exp(1j * angle[0].real), angle[1].real, angle[2].real, *origin)
    series = [
        np.broadcast_to(values, inside.shape).astype(patch.dtype)
        for values, patch in zip(old, new, strict=True)
    ]
    for values, patch in zip(series, new, strict=True):
        values[inside] = patch
    return Track(series[0], series[1], series[2], {0j: Jet(*series[3:])})


def bridged(
    skeleton: Skeleton, earlier: Sequence[Stage], stage: Stage, cycle: Cycle, change_points: Sequence[float]
) -> Stage:
    """`stage`, made smooth and accurate through its change points."""
    per_unit = math.pi / 180 if skeleton.turns else 1.0
    bridges = []
    for center in change_points:
        half = _WINDOW / per_unit if skeleton.turns else _WINDOW * skeleton.size
        neighbors = [*change_points, *(() if cycle.closed else (cycle.start, cycle.stop))]
        half = min([half, *(abs(other - center) / 4 for other in neighbors if other != center)])
        ends = np.array([center - half, center + half])
        quintics = {}
        for link, track in stage.solve(run(earlier, ends), ends).items():
            angle = np.unwrap(np.angle(np.broadcast_to(track.turn, 2)))
            jets = (track.point(0j), (angle, track.rate, track.accel))
            scaled = [[np.broadcast_to(jet[k], 2) * (half * per_unit) ** k for k in range(3)] for jet in jets]
            quintics[link] = _FIT @ np.reshape(scaled, (2, 6)).T
        bridges.append(Bridge(center, half, half * per_unit, quintics))
    return Bridged(stage, cycle, tuple(bridges)) if bridges else stage
