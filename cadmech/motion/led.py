"""The motion of a linkage with two freedoms, one point of which is led along a route."""

from dataclasses import dataclass, replace

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import InputError, listed
from cadmech.model.mechanism import Cycle
from cadmech.model.route import Route
from cadmech.model.skeleton import Skeleton
from cadmech.model.sketch import Drawing
from cadmech.model.track import Track, Tracks
from cadmech.motion.branch import Branch
from cadmech.motion.constraints import Equations
from cadmech.motion.dyads import Dyad
from cadmech.motion.groups import split
from cadmech.motion.linkage import LinkageKinematics, drawn_tracks, require_motion, sketched_sign
from cadmech.motion.stages import Carried, Stage, run

# A link that is pinned at the led point and never turns. With it the linkage splits into dyads as any other.
_HAND = "the hand"
_LEAST_MARGIN = 1e-8


@dataclass(frozen=True)
class _Hand:
    route: Route

    def solve(self, known: Tracks, at: Array) -> dict[str, Track]:
        return {_HAND: Track(1 + 0j, 0.0, 0.0, {0j: self.route.jet(at)})}


class _LedKinematics(LinkageKinematics):
    @property
    def dead_centers(self) -> tuple[float, ...]:
        """None: the reach ends where the route does, not where the links jam."""
        return ()


def assemble_led(skeleton: Skeleton, drawing: Drawing, elsewhere: float | None = None) -> LinkageKinematics:
    """Each dyad stays the way round that `drawing` shows, so there is no other assembly `elsewhere`.

    A route on which a dyad would come apart, or lie flat, is refused.
    """
    assert skeleton.lead
    point, route = skeleton.lead.point, skeleton.lead.route
    held = replace(skeleton, links={**skeleton.links, _HAND: {point: 0j}}, driver=_HAND)
    drawn = drawn_tracks(held, replace(drawing, turns={**drawing.turns, _HAND: 1 + 0j}))
    reach = Cycle(0.0, route.length, route.closed)
    stages: list[Stage] = [_Hand(route)]
    for group in split(held, drawn):
        if isinstance(group, Equations):
            raise InputError(
                f"links: {listed(group.links)} do not split into dyads when {point} is led; lead another one"
            )
        if isinstance(group, Carried):
            stages.append(group)
            continue
        sign = sketched_sign(group, drawn)
        margin, at = _least_margin(stages, group, sign, route)
        if margin < _LEAST_MARGIN:
            fault = "lie flat" if margin > -_LEAST_MARGIN else "do not meet"
            raise InputError(
                f"{point} cannot be led to {route.describe(at)}: {listed(group.links)} {fault} there; "
                "move the path, or change their lengths"
            )
        stages.append(Branch(group, sign, (), reach))
    kinematics = _LedKinematics(tuple(stages), reach, 0.0, ())
    require_motion(held, kinematics)
    return kinematics


def _least_margin(earlier: list[Stage], dyad: Dyad, sign: float, route: Route) -> tuple[float, float]:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return route.least(lambda at: np.broadcast_to(dyad.solve(run(earlier, at), sign).margin(), at.shape))
