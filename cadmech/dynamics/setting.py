"""A spec's `[dynamics]` as it applies to one mechanism: its names are checked, and its places found."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.dynamics.tables import factor_table
from cadmech.errors import InputError, suggest
from cadmech.model.inertia import Inertia
from cadmech.model.loading import Load, Loading
from cadmech.model.placement import Vector
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.tree import Tree, in_space, two_sided
from cadmech.motion.motion import Motion
from cadmech.motion.travel import Travel
from cadmech.spec.dynamics import Dynamics, GivenLoad, GivenMass

SQUARE_MM = 1e6  # In a m².


class Spring(NamedTuple):
    """Each end is a link and a place on it."""

    ends: tuple[tuple[str, Vector], tuple[str, Vector]]
    rate: float
    free_length: float


class Output(NamedTuple):
    """A link that turns, or else a `place` on it."""

    link: str
    place: Vector | None


class Setting:
    def __init__(
        self,
        given: Dynamics,
        loading: Loading,
        travel: Travel,
        of_solids: Callable[[str], Inertia],
        pin_diameter: Callable[[str], float],
    ) -> None:
        """`of_solids` gives a link's inertia, and is asked only when that is needed."""
        self.given, self.loading, self.pin_diameter = given, loading, pin_diameter
        self.skeleton, self._travel, self._of_solids = travel.skeleton, travel, of_solids
        self._centers = {
            self._link(link, "masses"): mass.center and self.place(link, mass.center, f"masses.{link}.center")
            for link, mass in given.masses.items()
        }
        self._loads = [self._load(load, f"loads[{index}]") for index, load in enumerate(given.loads)]
        self.springs = []
        for index, spring in enumerate(given.springs):
            key = f"springs[{index}]"
            near = self.place(self._link(spring.link, f"{key}.link"), spring.point, f"{key}.point")
            far = self.place(self._link(spring.against, f"{key}.against"), spring.anchor, f"{key}.anchor")
            self.springs.append(
                Spring(((spring.link, near), (spring.against, far)), spring.rate, spring.free_length)
            )
        self.output = self._output()
        self.contacts = [contact for contact in self.skeleton.contacts if contact not in loading.rubbing]

    @cached_property
    def tree(self) -> Tree:
        return Tree.of(self.skeleton)

    @cached_property
    def inertias(self) -> dict[str, Inertia]:
        """Of each link but the frame, in its own coordinates."""
        return {link: self._inertia(link) for link in self.skeleton.links if link != FRAME}

    def loads(self, motion: Motion) -> Iterator[Load]:
        yield from self.loading.loads(motion) if self.loading.loads else ()
        for load, table in self._loads:
            factor = table(motion.at) if table else 1.0
            yield replace(
                load,
                force=[entry and entry * factor for entry in load.force],
                torque=load.torque and load.torque * factor,
            )

    def place(self, link: str, spot: str | Vector, key: str) -> Vector:
        """In the link's coordinates."""
        points = self._points(link)
        if isinstance(spot, str):
            if spot not in points:
                raise InputError(f"dynamics.{key} = '{spot}' is no point of {link}; {suggest(spot, points)}")
            return points[spot]
        if link == FRAME or not isinstance(self.skeleton, Skeleton) or not points:
            return spot
        first, *others = self.skeleton.links[link].values()
        along = next((other - first for other in others if other != first), 1)
        return in_space(first + along / abs(along) * complex(*spot[:2]))

    def _points(self, link: str) -> Mapping[str, Vector]:
        skeleton = self.skeleton
        if isinstance(skeleton, Skeleton):
            return {name: in_space(place) for name, place in skeleton.links[link].items()}
        start, index = self._travel.matrices(np.zeros(1))[:, 0], self._travel.link_index
        points = {name: place for name, (own, place) in skeleton.points.items() if own == link}
        for joint in (joint for joint in skeleton.joints if joint.links[1] == link):
            place = np.linalg.solve(start[index[link]], start[index[joint.links[0]]] @ (*joint.place, 1))
            points[joint.name] = tuple(place[:3].tolist())
        return points

    def _link(self, link: str, key: str) -> str:
        if link not in self.skeleton.links:
            raise InputError(f"dynamics.{key}: '{link}' is no link; {suggest(link, self.skeleton.links)}")
        return link

    def _first_point(self, link: str) -> Vector:
        return next(iter(self._points(link).values()), (0.0, 0.0, 0.0))

    def _load(self, given: GivenLoad, key: str) -> tuple[Load, Callable[[Array], Array] | None]:
        link, against = self._link(given.link, f"{key}.link"), self._link(given.against, f"{key}.against")
        if link == against:
            raise InputError(
                f"dynamics.{key}.link = '{link}' also takes the reaction; name a link that moves"
            )
        if given.force and given.force[2] and isinstance(self.skeleton, Skeleton):
            raise InputError(
                f"dynamics.{key}.force = {list(given.force)} leaves the plane of the motion; its z must be 0"
            )
        place = (
            self._first_point(link) if given.point is None else self.place(link, given.point, f"{key}.point")
        )
        load = Load(link, given.force or (0.0, 0.0, 0.0), place, given.torque or 0.0, against, given.resists)
        return load, None if given.table is None else factor_table(
            given.table, self._travel, f"dynamics.{key}.table"
        )

    def _inertia(self, link: str) -> Inertia:
        given, center = self.given.masses.get(link, GivenMass()), self._centers.get(link)
        if link in self.loading.masses:
            mass, place = self.loading.masses[link]
            own = Inertia.of(mass, np.array(place), np.zeros((3, 3)))
        elif self.given.from_solids and None in (given.mass, center, given.inertia):
            own = self._of_solids(link)
        else:
            own = Inertia.total(())
        mass = own.mass if given.mass is None else given.mass
        tensor = own.tensor * (mass / own.mass if own.mass else 0.0)
        if given.inertia is not None:
            shape = tensor / tensor[2, 2] if tensor[2, 2] > 1e-9 else np.diag([0.5, 0.5, 1.0])  # Or a disc's.
            tensor = shape * given.inertia * SQUARE_MM
        usual = own.center if own.mass else np.mean([*self._points(link).values()] or [(0, 0, 0)], axis=0)
        return Inertia.of(mass, np.array(center or usual), tensor)

    def _output(self) -> Output | None:
        """The one that is named, or what the first load acts on, or the last link on the frame."""
        skeleton, name = self.skeleton, self.given.output
        if name is None and self._loads:
            load, _ = self._loads[0]
            return Output(load.link, load.place if any(load.force) else None)
        moving = [link for link in skeleton.links if link != FRAME]
        on_frame = {
            link: j for j in two_sided(skeleton) if FRAME in j.links for link in moving if link in j.links
        }
        others = [link for link in moving if link in on_frame and link != skeleton.driver]
        usual = "output" if "output" in moving else next(reversed(others), None)
        if (name := name or self.loading.output or usual) is None:
            return None
        if name in moving:
            return Output(
                name, self._first_point(name) if name in on_frame and on_frame[name].slides else None
            )
        points = {
            point: Output(link, place) for link in moving for point, place in self._points(link).items()
        }
        if name not in points:
            raise InputError(
                f"dynamics.output = '{name}' is no moving link or point; {suggest(name, [*moving, *points])}"
            )
        return points[name]
