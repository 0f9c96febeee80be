"""The reactions in a mechanism, with its contacts, drives, tooth flanks and pin friction."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array, Series
from cadmech.dynamics.balance import Balance, Reactions, Tie
from cadmech.dynamics.bodies import Bodies, JointScrews, Screw, add_to, length, power, scaled
from cadmech.dynamics.setting import Setting
from cadmech.model.placement import Z
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.spatial import Joint

_ROUNDS, _SETTLED = 200, 1e-11


class Solved(NamedTuple):
    """`friction` is the effort that the pins take, and `helped` that which other drives give."""

    balance: Balance
    screws: Mapping[Joint, JointScrews]
    reactions: Reactions
    friction: Series
    helped: Series


def solve(setting: Setting, bodies: Bodies, applied: Mapping[str, Array]) -> Solved:
    tree, contacts, at = setting.tree, setting.contacts, bodies.at
    joints = [*(branch.joint for branch in tree.branches if branch.joint), *tree.cuts]
    screws = {joint: bodies.joint(joint) for joint in joints}
    driven = setting.loading.driven
    helpers = [
        Tie(joint.links, [scaled(screws[joint].drive, when(at) if (when := driven[link]) else 1.0)])
        for link, _, joint, _ in tree.branches
        if joint and link in driven
    ]
    drives = [*helpers, Tie((FRAME, setting.skeleton.driver), list(_drive(setting, bodies, screws)))]

    def balance_with(is_reversed: list[Array | None]) -> Balance:
        ties = []
        for contact, is_other in zip(contacts, is_reversed, strict=True):
            wrenches = bodies.touch(contact, contact.where(at))
            if is_other is not None and contact.reverse:
                others = bodies.touch(contact, contact.reverse(at))
                wrenches = [_either(is_other, *pair) for pair in zip(others, wrenches, strict=True)]
            ties.append(
                Tie(
                    contact.links,
                    [scaled(w, contact.touches(at)) for w in wrenches] if contact.engaged else wrenches,
                )
            )
        return Balance(bodies, tree, screws, ties, drives)

    balance = balance_with([None] * len(contacts))
    reactions = balance.reactions(applied)
    pulls = [
        sizes[0] < 0 if one.reverse else None for one, sizes in zip(contacts, reactions.sizes, strict=False)
    ]
    if any(where is not None and where.any() for where in pulls):
        balance = balance_with(pulls)
        reactions = balance.reactions(applied)

    friction: Series = 0.0
    if setting.given.friction:
        reactions, friction = _with_friction(setting, bodies, screws, balance, applied, reactions)
    helped = sum(
        sizes[0] * relative_power(bodies, tie.links, tie.wrenches[0])
        for tie, sizes in zip(helpers, reactions.sizes[len(contacts) :], strict=False)
    )
    return Solved(
        balance, screws, reactions, friction, np.where(reactions.balanced, helped, np.nan) if helpers else 0.0
    )


def relative_power(bodies: Bodies, links: tuple[str, str], wrench: Screw) -> Series:
    """Of a wrench on the second link and its opposite on the first, by the drive coordinate."""
    first, second = (0.0 if link == FRAME else power(bodies.twist(link), wrench) for link in links)
    return second - first


def forward(bodies: Bodies) -> int:
    """Which way the drive runs. At rest it is about to start forward."""
    return -1 if bodies.speed < 0 else 1


def _either(is_first: Array, first: Screw, second: Screw) -> Screw:
    return [np.where(is_first, a, b) for a, b in zip(first, second, strict=True)]


def _drive(setting: Setting, bodies: Bodies, screws: Mapping[Joint, JointScrews]) -> Iterator[Screw]:
    """A hand that leads a point pushes it any way in the plane. A driver with no pivot gets a couple."""
    skeleton = setting.skeleton
    if isinstance(skeleton, Skeleton) and skeleton.lead:
        point = bodies.position(skeleton.driver, setting.place(skeleton.driver, skeleton.lead.point, "lead"))
        yield from (bodies.force_at(point, way) for way in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0)))
    else:
        own = [one.drive for joint, one in screws.items() if set(joint.links) == {FRAME, skeleton.driver}]
        yield own[0] if own else bodies.couple(scaled(bodies.direction(skeleton.driver, Z), bodies.size))


def _with_friction(
    setting: Setting,
    bodies: Bodies,
    screws: Mapping[Joint, JointScrews],
    balance: Balance,
    applied: Mapping[str, Array],
    reactions: Reactions,
) -> tuple[Reactions, Array]:
    """Each pin's force is tangent to its friction circle. Where that never settles, the mechanism locks."""
    share, pins = math.sin(math.atan(setting.given.friction)), {}
    for joint, own in screws.items():
        if not joint.slides:
            rate = relative_power(bodies, joint.links, own.drive) * forward(bodies)
            way = np.sign(rate) * (abs(rate) > 1e-9 * bodies.size)
            circle = share * setting.pin_diameter(joint.name) / 2 / bodies.size
            pins[joint] = -way * circle, abs(rate) * circle, bodies.direction(joint.links[0], joint.axis)

    before = np.zeros((len(pins), len(bodies.at)))
    for _ in range(_ROUNDS):
        loaded, pressing = {link: wrench.copy() for link, wrench in applied.items()}, []
        for joint, (arm, _, axis) in pins.items():
            force, _ = bodies.about(screws[joint].point, reactions.joints[joint])
            thrust = power(force, axis) / length(axis)
            pressing.append(np.sqrt(np.maximum(power(force, force) - thrust**2, 0)))
            torque = scaled(screws[joint].drive, arm * pressing[-1])
            add_to(loaded[joint.links[0]], torque, -1)
            add_to(loaded[joint.links[1]], torque)
        reactions, now = balance.reactions(loaded), bodies.table(pressing)
        is_moving = abs(now - before).max(axis=0, initial=0) > _SETTLED * now.max(axis=0, initial=0)
        if not (is_moving & reactions.balanced).any():
            break
        before = now
    balanced = reactions.balanced & ~is_moving
    effort = forward(bodies) * sum(force * rub for force, (_, rub, _) in zip(now, pins.values(), strict=True))
    return reactions._replace(balanced=balanced), np.where(balanced, effort, np.nan)
