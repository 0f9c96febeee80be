"""The forces on a mechanism at a row of positions, in the user's units."""

from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from cadmech import limits
from cadmech.arrays import Array, Series
from cadmech.dynamics.bodies import Bodies, Screw, Triple, add_to, length, power, scaled
from cadmech.dynamics.planar import PlanarBodies
from cadmech.dynamics.reactions import Solved, forward, relative_power, solve
from cadmech.dynamics.setting import SQUARE_MM, Setting, Spring
from cadmech.dynamics.spatial import SpatialBodies
from cadmech.errors import InputError
from cadmech.model.loading import Load
from cadmech.model.skeleton import FRAME
from cadmech.motion.motion import Motion, PlanarMotion, SpatialMotion

_METERS = 1e-3
_ORIGIN = (0.0, 0.0, 0.0)


class LinkMass(NamedTuple):
    """In kg; in mm in the link's own axes; and in kg·m², about the center and the link's Z axis."""

    mass: float
    center: Array
    inertia: float


class JointForce(NamedTuple):
    """`on` holds the force on each of its links, (positions, 3), and `force` is the size of the greatest.

    They are NaN where the joints alone do not fix them. `shared` is what `force` is there if all joints are
    equally stiff. `moment`, in N·m, is about the joint's point.
    """

    force: Array
    on: Mapping[str, Array]
    moment: Array
    shared: Array


class ContactForce(NamedTuple):
    """Along the common normal, as for a joint. It is negative where the two would have to pull."""

    force: Array
    shared: Array


def require_few_positions(motion: Motion, links: int) -> None:
    """Of those that a user asks for."""
    if len(motion.at) > (most := min(limits.FORCE_POSITIONS, limits.FORCE_ROWS // links**2)):
        raise InputError(
            f"forces at {len(motion.at):,} positions are too many at a time: {most:,} is the most for "
            f"{links} links"
        )


class Forces:
    """Arrays in N, N·m, W and J, with a row for each position. Each is worked out when asked for."""

    def __init__(self, setting: Setting, motion: Motion) -> None:
        self.motion, self.at, self._setting = motion, motion.at, setting
        rates = motion.at, motion.speed, motion.acceleration, setting.skeleton.size
        self._bodies: Bodies
        if isinstance(motion, PlanarMotion):
            self._bodies = PlanarBodies(motion._all_tracks(), *rates)
        else:
            assert isinstance(motion, SpatialMotion)
            self._bodies = SpatialBodies(motion._poses, *rates)

    @property
    def masses(self) -> dict[str, LinkMass]:
        inertias = self._setting.inertias.items()
        return {
            link: LinkMass(one.mass, one.center.copy(), one.tensor[2, 2] / SQUARE_MM)
            for link, one in inertias
        }

    @cached_property
    @np.errstate(all="ignore")
    def drive_effort(self) -> Array:
        """The torque or force that the drive must supply, positive the way that `at` grows."""
        bodies, setting = self._bodies, self._setting
        effort = -sum(power(bodies.twist(link), self._applied[link]) for link in setting.inertias)
        if setting.given.friction or setting.loading.driven:
            effort = effort + self._solved.friction - self._solved.helped
        return self._row(effort * (_METERS if setting.skeleton.turns else 1.0))

    @property
    @np.errstate(all="ignore")
    def drive_power(self) -> Array:
        return self.drive_effort * self.motion.speed * (1.0 if self._setting.skeleton.turns else _METERS)

    @property
    @np.errstate(all="ignore")
    def load_power(self) -> Array:
        """What the loads take, less what any further drive gives."""
        given = sum(relative_power(self._bodies, links, wrench) for links, wrench in self._loads)
        return self._watts(-given - (self._solved.helped if self._setting.loading.driven else 0.0))

    @property
    def friction_power(self) -> Array:
        return self._watts(self._solved.friction if self._setting.given.friction else 0.0)

    @property
    @np.errstate(all="ignore")
    def energy(self) -> Array:
        """Kinetic, and that of gravity and the springs."""
        bodies, setting, total = self._bodies, self._setting, 0.0
        for link, inertia in setting.inertias.items():
            height = power(setting.given.gravity, bodies.position(link, tuple(inertia.center)))
            total += bodies.kinetic_energy(link, inertia) - inertia.mass * height
        for spring in setting.springs:
            total += spring.rate / 2 * (length(self._span(spring)) - spring.free_length) ** 2
        return self._row(total * _METERS)

    @property
    def shaking_force(self) -> Array:
        """What the moving masses do to the frame: (positions, 3)."""
        return self._shaking[0]

    @property
    def shaking_moment(self) -> Array:
        """The same, about the origin."""
        return self._shaking[1]

    @property
    @np.errstate(all="ignore")
    def mechanical_advantage(self) -> Array:
        """The torque or force at the output that one of the drive's holds, without friction."""
        bodies, output = self._bodies, self._setting.output
        if output is None:
            return self._row(np.nan)
        twist, per_drive = bodies.twist(output.link), 1.0 if self._setting.skeleton.turns else 1 / _METERS
        if output.place is None:
            return self._row(
                1 / np.abs(power(twist, bodies.couple(bodies.direction(output.link, (0, 0, 1)))) * per_drive)
            )
        point = bodies.position(output.link, output.place)
        speed = length([power(twist, bodies.force_at(point, way)) for way in np.eye(3).tolist()])
        return self._row(1 / (speed * _METERS * per_drive))

    @cached_property
    @np.errstate(all="ignore")
    def joints(self) -> dict[str, JointForce]:
        bodies, (balance, screws, reactions, *_) = self._bodies, self._solved
        sides, moments, loose = dict[str, dict[str, Array]](), dict[str, Series](), dict[str, Series]()
        for joint, is_loose in balance.undetermined()[0].items():
            wrench, on, (first, second) = (
                reactions.joints[joint],
                sides.setdefault(joint.name, {}),
                joint.links,
            )
            if bodies.dimension > 3 or joint.slides:
                moment = length(bodies.about(screws[joint].point, wrench)[1]) * _METERS
                moments[joint.name] = np.maximum(moments.get(joint.name, 0.0), moment)
            on[second] = table = bodies.force_of(wrench)
            on[first] = on[first] - table if first in on else -table
            loose[joint.name] = is_loose | loose.get(joint.name, False)
        found, is_lost = {}, ~reactions.balanced
        for name, on in sides.items():
            tables = [*on.values()][: 1 if len(on) == 2 else None]
            shared = np.sqrt(reduce(np.maximum, (np.einsum("an,an->n", table, table) for table in tables)))
            blank = self._blank(loose[name] | is_lost)
            if np.ndim(blank):
                shared, on = (
                    shared + self._blank(is_lost),
                    {link: table + blank for link, table in on.items()},
                )
            force, moment = shared + blank, self._row(moments.get(name, 0.0) + blank)
            found[name] = JointForce(force, {link: table.T for link, table in on.items()}, moment, shared)
        return found

    @cached_property
    def contacts(self) -> dict[str, ContactForce]:
        """By their two links' names, as "cam/roller"."""
        if not (contacts := self._setting.contacts):
            return {}
        (balance, _, reactions, *_), found = self._solved, dict[str, ContactForce]()
        for contact, sizes, is_loose in zip(
            contacts, reactions.sizes, balance.undetermined()[1], strict=False
        ):
            name = "/".join(contact.links)
            name += f"#{1 + sum(one.startswith(name) for one in found)}" * (name in found)
            shared = sizes[0] + self._blank(~reactions.balanced)
            found[name] = ContactForce(shared + self._blank(is_loose & contact.touches(self.at)), shared)
        return found

    @property
    def _everywhere(self) -> dict[str, JointForce | ContactForce]:
        return {**self.joints, **self.contacts}

    @cached_property
    @np.errstate(all="ignore")
    def _solved(self) -> Solved:
        return solve(self._setting, self._bodies, self._applied)

    @cached_property
    @np.errstate(all="ignore")
    def _momentum_rates(self) -> dict[str, Array]:
        bodies, inertias = self._bodies, self._setting.inertias
        return {link: bodies.table(bodies.momentum_rate(link, inertia)) for link, inertia in inertias.items()}

    @cached_property
    @np.errstate(all="ignore")
    def _shaking(self) -> list[Array]:
        force, moment = self._bodies.about(_ORIGIN, -sum(self._momentum_rates.values(), np.zeros(1)))
        return [self._bodies.table(vector).T for vector in (force, scaled(moment, _METERS))]

    @cached_property
    def _applied(self) -> dict[str, Array]:
        """All that acts on each link but its joints, contacts and drive."""
        bodies, setting = self._bodies, self._setting
        applied = {link: -rate for link, rate in self._momentum_rates.items()}
        applied[FRAME] = np.zeros((bodies.dimension, len(self.at)))
        for link, inertia in setting.inertias.items() if any(setting.given.gravity) else ():
            weight = scaled(setting.given.gravity, inertia.mass)
            add_to(applied[link], bodies.force_at(bodies.position(link, tuple(inertia.center)), weight))
        for (first, second), wrench in (*self._loads, *self._springs()):
            add_to(applied[first], wrench, -1)
            add_to(applied[second], wrench)
        return applied

    @cached_property
    def _loads(self) -> list[tuple[tuple[str, str], Screw]]:
        return [((load.against, load.link), self._wrench(load)) for load in self._setting.loads(self.motion)]

    def _wrench(self, load: Load) -> Screw:
        bodies = self._bodies
        force = bodies.force_at(
            bodies.position(load.link, load.place), bodies.direction(load.against, load.force)
        )
        couple = bodies.couple(bodies.direction(load.link, (0.0, 0.0, load.torque / _METERS)))
        wrench = [a + b for a, b in zip(force, couple, strict=True)]
        if not load.resists:
            return wrench
        return scaled(
            wrench, -np.sign(relative_power(bodies, (load.against, load.link), wrench)) * forward(bodies)
        )

    def _springs(self) -> Iterator[tuple[tuple[str, str], Screw]]:
        for spring in self._setting.springs:
            span, (near, far) = self._span(spring), spring.ends
            pull = spring.rate * (1 - spring.free_length / np.maximum(length(span), 1e-300))
            yield (far[0], near[0]), self._bodies.force_at(self._bodies.position(*near), scaled(span, pull))

    def _span(self, spring: Spring) -> Triple:
        near, far = (self._bodies.position(*end) for end in spring.ends)
        return [b - a for a, b in zip(near, far, strict=True)]

    def _watts(self, effort: Series) -> Array:
        return self._row(effort * self.motion.speed * _METERS)

    def _row(self, series: Series) -> Array:
        return np.broadcast_to(series, self.at.shape)

    @staticmethod
    def _blank(is_unknown: Array) -> Series:
        """What to add, to make those entries NaN."""
        return np.where(is_unknown, np.nan, 0.0) if is_unknown.any() else 0.0
