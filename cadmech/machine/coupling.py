"""One member of a machine: where it stands, and how its drive follows the machine's."""

import cmath
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, Series
from cadmech.errors import InputError, suggest, within
from cadmech.machine.parameters import Member, kind_of
from cadmech.model.mechanism import Mechanism
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.track import Jet, Track, Tracks
from cadmech.motion.drive import travels
from cadmech.motion.planar import PlanarTravel
from cadmech.spec.parameters import Parameters
from cadmech.spec.spelling import meant
from cadmech.spec.validation import validate

_STEADY = 1e-9


class Seat(NamedTuple):
    """Where a member's link lies on a link of the machine."""

    link: str
    origin: complex = 0j
    turn: complex = 1 + 0j

    def __call__(self, place: Series) -> Series:
        return self.origin + self.turn * place


class Shaft(NamedTuple):
    """A member's link that turns about a point of its frame."""

    owner: "Coupled"
    link: str
    point: str

    def angle(self, own_at: Array, tracks: Tracks) -> Jet:
        """In degrees, with its derivatives by its owner's drive, in radians."""
        track = tracks[self.link]
        return Jet(self.owner.whole.angle(self.link, own_at, track.turn), track.rate, track.accel)


@dataclass(frozen=True, eq=False)
class Coupled:
    """`usual` is its travel over the range that it has by itself. The first member has no `shaft`."""

    name: str
    mechanism: Mechanism
    whole: PlanarTravel
    usual: PlanarTravel
    rotation: complex
    phase: float
    shaft: Shaft | None

    @property
    def skeleton(self) -> Skeleton:
        return self.whole.skeleton

    def point(self, name: str) -> str:
        """Its name in the machine."""
        if self.shaft and name == self._pivot:
            return self.shaft.owner.point(self.shaft.point)
        return f"{self.name}.{name}"

    @cached_property
    def seats(self) -> Mapping[str, Seat]:
        seats = {link: Seat(f"{self.name}.{link}") for link in self.skeleton.links}
        if not self.shaft:
            return seats | {FRAME: Seat(FRAME, 0j, self.rotation)}
        (owner, link, point), own = self.shaft, self.skeleton.links
        center, held = owner.seats[FRAME](owner.skeleton.links[FRAME][point]), owner.seats[link]
        shaft_turn = owner.rotation * _one(owner.home_tracks[link].turn) / held.turn
        turn = self.rotation * _one(self.home_tracks[self.skeleton.driver].turn) / shaft_turn
        pivot = held(owner.skeleton.links[link][point])
        return seats | {
            FRAME: Seat(FRAME, center - self.rotation * own[FRAME][self._pivot], self.rotation),
            self.skeleton.driver: Seat(
                held.link, pivot - turn * own[self.skeleton.driver][self._pivot], turn
            ),
        }

    @cached_property
    def home_tracks(self) -> Tracks:
        return self.whole.kinematics.tracks(np.array([self.phase]))

    def drive(self, at: Array) -> Jet:
        """Its own `at` for the machine's, with the derivatives of one drive coordinate by the other."""
        if not self.shaft:
            return Jet.steady(at)
        before = self.shaft.owner.drive(at)
        if self.ratio is not None:
            return Jet(self.phase + self.ratio * (at - self.machine_home), self.ratio, 0.0)
        own_at = self.shaft.owner.within_reach(before.value)
        angle, rate, accel = self.shaft.angle(own_at, self.shaft.owner.whole.kinematics.tracks(own_at))
        start = self.shaft.angle(np.array([self.shaft.owner.phase]), self.shaft.owner.home_tracks).value
        second = accel * before.first**2 + rate * before.second
        return Jet(
            self.phase + self._way * (angle - start), self._way * rate * before.first, self._way * second
        )

    @cached_property
    def ratio(self) -> float | None:
        """Its drive's speed over the machine's; None unless that is steady."""
        if not self.shaft:
            return 1.0
        owner = self.shaft.owner
        with np.errstate(all="ignore"):
            rates = owner.whole.kinematics.tracks(owner.whole.at(owner.whole.samples))[self.shaft.link].rate
        if owner.ratio is None or not np.ptp(rates) < _STEADY or not owner.skeleton.turns:
            return None
        return self._way * float(np.mean(rates)) * owner.ratio

    @property
    def machine_home(self) -> float:
        return self.shaft.owner.machine_home if self.shaft else self.phase

    def within_reach(self, own_at: Array) -> Array:
        """Against rounding, at the ends of a stroke."""
        reach = self.whole.cycle
        return own_at if reach.closed else np.clip(own_at, reach.start, reach.stop)

    def tracks(self, at: Array) -> Iterator[tuple[str, Track]]:
        """Of the links that it adds to the machine."""
        (own_at, rate, accel), frame = self.drive(at), self.seats[FRAME]
        tracks = self.whole.kinematics.tracks(self.within_reach(own_at))
        for link in self.own_links:
            own = tracks[link]
            place, first, second = own.point(0j)
            path = Jet(
                frame(place), frame.turn * first * rate, frame.turn * (second * rate**2 + first * accel)
            )
            spin = np.broadcast_arrays(own.rate * rate, own.accel * rate**2 + own.rate * accel, at)[:2]
            yield self.seats[link].link, Track(frame.turn * own.turn, spin[0], spin[1], {0j: path})

    @property
    def own_links(self) -> list[str]:
        """A driven member's driver is one with the shaft that turns it."""
        return [
            link
            for link in self.skeleton.links
            if link != FRAME and not (self.shaft and link == self.skeleton.driver)
        ]

    @property
    def _pivot(self) -> str:
        assert self.skeleton.drive_joint
        return self.skeleton.drive_joint.name

    @cached_property
    def _way(self) -> float:
        """A clockwise cam's `at` grows as its angle falls."""
        return math.copysign(1.0, _one(self.home_tracks[self.skeleton.driver].rate).real)


def couple(name: str, given: Member, earlier: Mapping[str, Coupled]) -> Coupled:
    key = f"members.{name}"
    with naming(name):
        kind = kind_of(given.mechanism)
    parameters = given.parameters
    if not isinstance(parameters, Parameters):
        parameters = validate(kind.parameters, parameters, f"parameters.{key}.parameters")
    with naming(name):
        mechanism = kind.build(parameters)
        whole, usual = travels(mechanism, mechanism.usual_range)
    if not (mechanism.blueprint and isinstance(whole, PlanarTravel) and isinstance(usual, PlanarTravel)):
        raise InputError(
            f"{key}.mechanism = '{given.mechanism}' is not one stack of flat layers here, so it cannot "
            "share a base; use a mechanism that moves in a plane"
        )
    phase, (start, stop, closed) = given.phase, vars(usual.cycle).values()
    if phase is None:
        phase = (
            whole.kinematics.home if closed or start <= whole.kinematics.home <= stop else (start + stop) / 2
        )
    if not (closed or start <= phase <= stop):
        raise InputError(f"{key}.phase = {phase:g} is out of its reach; use from {start:.6g} to {stop:.6g}")
    shaft = _shaft(key, given, whole.skeleton, earlier)
    return Coupled(name, mechanism, whole, usual, cmath.rect(1, math.radians(given.rotation)), phase, shaft)


def _shaft(key: str, given: Member, skeleton: Skeleton, earlier: Mapping[str, Coupled]) -> Shaft | None:
    shafts = {
        f"{name}.{link}": Shaft(one, link, pin.name)
        for name, one in earlier.items()
        for pin in one.skeleton.pins
        for link in pin.links
        if FRAME in pin.links and link not in (FRAME, *one.skeleton.fixed)
    }
    if given.driven_by is None:
        if earlier:
            raise InputError(f"{key}.driven_by is missing; {suggest('', shafts)}")
        return None
    if not earlier:
        raise InputError(
            f"{key}.driven_by = '{given.driven_by}': the first member has the drive; leave it out"
        )
    if (shaft := meant(given.driven_by, shafts)) not in shafts:
        raise InputError(
            f"{key}.driven_by = '{given.driven_by}' is no shaft of an earlier member; "
            f"{suggest(given.driven_by, shafts)}"
        )
    if not (skeleton.turns and skeleton.drive_joint):
        raise InputError(
            f"{key}.mechanism = '{given.mechanism}' has no driver that turns on the frame, so no shaft "
            "can drive it; make it the first member"
        )
    return shafts[shaft]


@contextmanager
def naming(member: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise within(f"members.{member}", error) from None


def _one(series: Series) -> complex:
    return complex(np.ravel(series)[0])
