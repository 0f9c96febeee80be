"""A machine's parts: the members' plans are placed and joined, and then stacked as one on one base."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from cadmech.errors import InputError
from cadmech.geometry.outline import Region, placed
from cadmech.layout.construct import construct
from cadmech.layout.plan import Axle, Body, Fitting, Plan
from cadmech.layout.sizes import Sizes, choose_sizes
from cadmech.layout.whole import require_whole_parts
from cadmech.machine.coupling import Coupled, Seat, naming
from cadmech.model.mechanism import Blueprint, Finish
from cadmech.model.parts import Construction
from cadmech.model.placement import Placement, X, Z
from cadmech.model.skeleton import FRAME
from cadmech.motion.planar import PlanarTravel
from cadmech.spec.tables import Spec

_SAME_PLACE = 1e-6  # mm
_HARDWARE = re.compile(r"(pin|shaft|cap|knob|spacer)_([\w-]+)\.(.*)", re.DOTALL)


def machine_sizes(members: Sequence[Coupled], spec: Spec) -> Sizes:
    """The thinnest of the members' pins, which fits in all of them, and the thickest of their plates."""
    own = [_blueprint(one).sizes(spec) for one in members]
    return choose_sizes(spec, min(one.pin_diameter for one in own), max(one.thickness for one in own))


def machine_parts(shares: Mapping[Coupled, PlanarTravel], travel: PlanarTravel, spec: Spec) -> Construction:
    sizes = machine_sizes([*shares], spec)
    sizes.require_workable()
    made = _by_member(construct(_plans(shares, sizes), sizes, travel, spec), {one.name for one in shares})
    for one in shares:
        if finish := _blueprint(one).finish:
            made = _finished(made, one.name, finish, sizes)
    require_whole_parts(made, sizes)
    return made


def _blueprint(member: Coupled) -> Blueprint:
    assert member.mechanism.blueprint
    return member.mechanism.blueprint


def _plans(shares: Mapping[Coupled, PlanarTravel], sizes: Sizes) -> Iterator[Plan]:
    """With every member's plain plan; and then with each other plan of one member at a time."""

    def choices(member: Coupled) -> Iterator[Plan]:
        with naming(member.name):
            yield from (_seated(member, plan) for plan in _blueprint(member).plans(shares[member], sizes))

    plain = {one: next(choices(one)) for one in shares}
    yield _joined(plain)
    for one in shares:
        yield from (_joined(plain | {one: other}) for other in islice(choices(one), 1, None))


def _seated(member: Coupled, plan: Plan) -> Plan:
    frame, seats = member.seats[FRAME], {body.name: member.seats[body.link] for body in plan.bodies}

    def named(name: str) -> str:
        return f"{member.name}.{name}"

    def body(own: Body) -> Body:
        seat, lip = seats[own.name], own.lip
        return replace(
            own,
            name=named(own.name),
            link=seat.link,
            region=_moved(own.region, seat),
            level_with=own.level_with and named(own.level_with),
            on=own.on and named(own.on),
            touches=tuple(map(named, own.touches)),
            fits=tuple(map(named, own.fits)),
            envelope=own.envelope and _moved(own.envelope, seat),
            lip=lip
            and replace(lip, guide=named(lip.guide), flange=placed(lip.flange, seat.origin, seat.turn)),
        )

    def axle(own: Axle) -> Axle:
        seat, holes = member.seats[own.link], {named(name): seats[name](at) for name, at in own.holes.items()}
        ground = None if own.ground is None else frame(own.ground)
        return replace(
            own, name=named(own.name), link=seat.link, place=seat(own.place), holes=holes, ground=ground
        )

    def fitting(own: Fitting) -> Fitting:
        carried = _carried(own, seats[own.body])
        fits, down_to = tuple(map(named, own.fits)), own.down_to and named(own.down_to)
        return replace(carried, name=named(own.name), body=named(own.body), fits=fits, down_to=down_to)

    return Plan(
        tuple(map(body, plan.bodies)),
        tuple(map(axle, plan.axles)),
        tuple(
            replace(one, name=named(one.name), ends=(named(one.ends[0]), named(one.ends[1])))
            for one in plan.springs
        ),
        tuple(frame(point) for point in plan.footprint),
        tuple(map(fitting, plan.fittings)),
    )


def _carried(fitting: Fitting, seat: Seat) -> Fitting:
    """One that lies flat has its outlines turned and not its axes, so that it is still checked as flat."""
    placement, moved = fitting.placement, np.eye(4)
    if (placement.z_axis, placement.x_axis) == (Z, X):
        prisms = tuple(
            replace(one, region=_moved(one.region, seat._replace(origin=0j))) for one in fitting.prisms
        )
        x, y, z = placement.position
        return replace(fitting, prisms=prisms, placement=Placement.flat(seat(complex(x, y)), z))
    moved[:2, [0, 1, 3]] = np.array([seat.turn, 1j * seat.turn, seat.origin]).view(float).reshape(3, 2).T
    return replace(fitting, placement=Placement.of(moved @ placement.matrix))


def _moved(region: Region, seat: Seat) -> Region:
    if seat[1:] == (0, 1):
        return region  # Links of the very same outlines share a color, and their solids.
    outer, *holes = (placed(loop, seat.origin, seat.turn) for loop in region.loops)
    return Region(outer, tuple(holes))


def _joined(plans: Mapping[Coupled, Plan]) -> Plan:
    """Axles at one place of the frame become one. A driven shaft takes over from a plain pin."""
    axles = list[Axle]()
    for member, plan in plans.items():
        for new in plan.axles:
            is_there = [
                new.ground is not None and a.ground is not None and abs(a.ground - new.ground) < _SAME_PLACE
                for a in axles
            ]
            if not any(is_there):
                axles.append(new)
                continue
            old = axles[index := is_there.index(True)]
            if old.keyed and new.keyed and old.link != new.link:
                raise InputError(
                    f"members.{member.name}: {new.link} would share the shaft {old.name} with {old.link}, "
                    "which turns it; name that link in driven_by, or change the rotation"
                )
            handle = old.handle if old.handle == "wheel" else None
            axles[index] = replace(
                new if new.keyed else old, name=old.name, holes={**old.holes, **new.holes}, handle=handle
            )
    return replace(sum(plans.values(), Plan()), axles=tuple(axles))


def _renamed(made: Construction, rename: Callable[[str], str]) -> Construction:
    fits, contacts = (
        frozenset(frozenset(map(rename, pair)) for pair in pairs) for pairs in (made.fits, made.contacts)
    )
    parts = tuple(replace(part, name=rename(part.name)) for part in made.parts)
    return replace(made, parts=parts, fits=fits, contacts=contacts)


def _by_member(made: Construction, members: set[str]) -> Construction:
    """The layout calls a pin "pin_gears.O1". It becomes "gears.pin_O1", and each part learns its member."""

    def rename(name: str) -> str:
        found = _HARDWARE.fullmatch(name)
        return found.expand(r"\2.\1_\3") if found and name.partition(".")[0] not in members else name

    made = _renamed(made, rename)
    parts = (
        replace(part, member=part.name.partition(".")[0]) if "." in part.name else part for part in made.parts
    )
    return replace(made, parts=tuple(parts))


def _finished(made: Construction, member: str, finish: Finish, sizes: Sizes) -> Construction:
    """A member finishes its parts under the names that it gave them."""
    own = [replace(part, name=part.name.partition(".")[2]) for part in made.parts if part.member == member]
    done = {f"{member}.{part.name}": part for part in finish(replace(made, parts=tuple(own)), sizes).parts}
    parts = (replace(done[part.name], name=part.name) if part.name in done else part for part in made.parts)
    return replace(made, parts=tuple(parts))
