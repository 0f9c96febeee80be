"""The motion of any planar linkage with one driver."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from cadmech.arrays import Array, dot
from cadmech.errors import InputError, listed
from cadmech.model.mechanism import Cycle
from cadmech.model.skeleton import FRAME, Skeleton, Slide
from cadmech.model.sketch import Drawing
from cadmech.model.track import Jet, Track, Tracks
from cadmech.motion.branch import Traced, trace_dyad
from cadmech.motion.bridge import bridged
from cadmech.motion.constraints import Equations, couplings, mobility, worst_joint
from cadmech.motion.dyads import RRR, Dyad, Pivot
from cadmech.motion.groups import split
from cadmech.motion.newton import trace_group
from cadmech.motion.stages import Carried, Crank, Growing, Ram, Stage, into_cycle, run


@dataclass(frozen=True)
class LinkageKinematics:
    stages: tuple[Stage, ...]
    reach: Cycle
    home: float
    change_points: tuple[float, ...]

    @property
    def dead_centers(self) -> tuple[float, ...]:
        return () if self.reach.closed else (self.reach.start, self.reach.stop)

    def tracks(self, at: Array) -> Tracks:
        return run(self.stages, at)


def assemble(skeleton: Skeleton, drawing: Drawing, elsewhere: float | None = None) -> LinkageKinematics:
    """The smooth motion through the assembly that `drawing` shows.

    With `elsewhere`, every dyad is put together the same way round, but at that position of the drive.
    """
    drawn = drawn_tracks(skeleton, drawing)
    driver, reach, home = _drive(skeleton, drawing)
    home = home if elsewhere is None else elsewhere
    chain = Growing(driver)
    stages: list[Stage] = [chain]
    passed: list[tuple[float, Cycle]] = []
    for group in split(skeleton, drawn):
        if isinstance(group, Carried):
            chain.add(group)
            continue
        if not isinstance(group, Equations):
            traced = _trace_dyad(skeleton, stages, group, drawn, reach, home)
        elif elsewhere is None and (found := trace_group(stages, group, drawn, reach, home, skeleton.turns)):
            traced = found
        else:
            raise InputError(
                f"links: {listed(group.links)} cannot be put together near the sketch with the driver at "
                f"{home:.6g}{skeleton.drive_unit}; check their lengths, or sketch them closer to true"
            )
        reach, home = traced.reach, traced.home
        chain.add(bridged(skeleton, stages, traced.stage, reach, traced.change_points))
        passed += [(place, reach) for place in traced.change_points]

    kinematics = LinkageKinematics(tuple(chain.stages), reach, home, _within(passed, reach))
    require_motion(skeleton, kinematics)
    return kinematics


def drawn_tracks(skeleton: Skeleton, drawing: Drawing) -> Tracks:
    """The sketch as tracks at one position. Its points stay as drawn, even where lengths differ."""
    tracks = {}
    for link, points in skeleton.links.items():
        drawn = {
            place: Jet(drawing.points[name], 0j, 0j)
            for name, place in points.items()
            if name in drawing.points
        }
        tracks[link] = Track(drawing.turns[link], 0.0, 0.0, drawn or {0j: Jet(0j, 0j, 0j)})
    return tracks


def _drive(skeleton: Skeleton, drawing: Drawing) -> tuple[Stage, Cycle, float]:
    """The driver's stage, its reach with nothing attached, and its position in the sketch."""
    hold, *more = couplings(skeleton, [FRAME], [skeleton.driver])
    if more:
        raise InputError(
            f"driver = '{skeleton.driver}' is joined to the frame twice and cannot move; keep one joint"
        )
    if isinstance(hold, Pivot):
        home = math.degrees(cmath.phase(drawing.turns[skeleton.driver]))
        return Crank(hold), Cycle(0.0, 360.0, closed=True), round(home, 9)
    slide = skeleton.drive_joint
    assert isinstance(slide, Slide)
    home = dot(slide.direction, drawing.points[slide.point])
    longest = skeleton.size * len(skeleton.links)
    return (
        Ram(hold, skeleton.links[slide.link][slide.point]),
        Cycle(home - longest, home + longest, False),
        home,
    )


def sketched_sign(dyad: Dyad, drawn: Tracks) -> float:
    side = dyad.side(drawn)
    if abs(side) < 1e-9:
        raise InputError(
            f"points: {listed(dyad.links)} are sketched at a dead center, which does not show which way "
            "they go together; sketch another position"
        )
    return math.copysign(1, side)


def _trace_dyad(
    skeleton: Skeleton, stages: list[Stage], dyad: Dyad, drawn: Tracks, reach: Cycle, home: float
) -> Traced:
    if traced := trace_dyad(stages, dyad, sketched_sign(dyad, drawn), reach, home):
        return traced
    problem = f"lengths: {listed(dyad.links)} cannot be joined at any position of the driver"
    if not isinstance(dyad, RRR):
        raise InputError(f"{problem}: they do not reach their guide; lengthen them or move the guide")
    tracks = run(stages, np.linspace(reach.start, reach.stop, 721))
    apart = np.abs(
        tracks[dyad.a.holder].point(dyad.a.place).value - tracks[dyad.b.holder].point(dyad.b.place).value
    )
    a, b = abs(dyad.tip_a - dyad.a.own), abs(dyad.tip_b - dyad.b.own)
    raise InputError(
        f"{problem}. At {a:g} and {b:g} mm long they span {abs(a - b):g} to {a + b:g} mm, but their outer "
        f"pins are {np.nanmin(apart):.5g} to {np.nanmax(apart):.5g} mm apart"
    )


def _within(passed: list[tuple[float, Cycle]], reach: Cycle) -> tuple[float, ...]:
    """The stages' change points, each repeated with its own cycle, that lie in the final reach."""
    places: set[float] = set()
    for place, cycle in passed:
        first = float(
            into_cycle(np.array(place + 1e-5), Cycle(reach.start, reach.start + cycle.length, cycle.closed))
        )
        repeats = np.arange(first, reach.stop, cycle.length) if cycle.closed else np.array([first])
        places.update(np.round(repeats[(repeats >= reach.start) & (repeats < reach.stop)] - 1e-5, 4) + 0.0)
    return tuple(sorted(map(float, places)))


def require_motion(skeleton: Skeleton, kinematics: LinkageKinematics) -> None:
    """Refuse a linkage that is locked by joints the stages had no use for."""
    reach = kinematics.reach
    at = np.linspace(reach.start, reach.stop, 65)
    at[1:-1] += reach.length / 397  # At a round angle, links may fold flat and have no single pose.
    apart, index, links = worst_joint(skeleton, kinematics.tracks(at), len(at))
    if apart > 1e-6 * skeleton.size:
        why = f"the joint between {listed(links)} would have to give by {apart:.3g} mm at {at[index]:.4g}"
        why += skeleton.drive_unit
    elif reach.length < 1e-3:
        why = "its joints leave the driver no travel"
    else:
        return
    home = np.array([kinematics.home])
    rank = mobility(skeleton, kinematics.tracks(home), home)
    raise InputError(
        f"links: the linkage is locked, with mobility {rank} (Kutzbach's count: {skeleton.kutzbach}): {why}. "
        "Remove a link, or give a redundant one its exact length"
    )
