"""A design as a tree of bodies with inertias and meshes, and the joints that close its loops."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from cadmech.arrays import Array
from cadmech.export.parts.stems import file_stems
from cadmech.export.text import printable
from cadmech.geometry.facets import welded
from cadmech.layout.plan import Names
from cadmech.model.inertia import Inertia
from cadmech.model.parts import Part
from cadmech.model.placement import inverted
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.spatial import Joint
from cadmech.model.tree import in_space
from cadmech.pipeline import Pipeline

METERS = 1e-3
_LEAST_MASS, _LEAST_INERTIA = 1e-6, 1e-6  # kg and kg·mm². Simulators refuse a moving body with none.


class Mesh(NamedTuple):
    part: Part
    points: Array
    triangles: Array


class Hinge(NamedTuple):
    """A joint through a body's origin. `travel` is its coordinate, in radians or mm, at `Robot.positions`."""

    name: str
    slides: bool
    axis: Array
    travel: Array


class Body(NamedTuple):
    """Its `axes` are its link's, moved to its joint. `origin` puts them in its parent's.

    `parts` holds each one with its mesh's name and its place in these axes.
    """

    name: str
    link: str
    parent: str | None
    origin: Array
    axes: Array
    hinge: Hinge | None
    is_free: bool
    inertia: Inertia
    parts: list[tuple[Part, str, Array]]
    points: dict[str, Array]


class Cut(NamedTuple):
    """A joint that the tree leaves out, with its point and axis in the frame."""

    name: str
    joint: Joint
    point: Array
    axis: Array


class Robot:
    """`bodies` is by link, with parents first. `positions` run from `at` once through the cycle."""

    def __init__(self, pipeline: Pipeline, at: float) -> None:
        travel, setting = pipeline.travel, pipeline.setting
        self._pipeline, self._joint_names, self._body_names = pipeline, Names(), Names("world")
        self.name, first = printable(pipeline.name), travel.phase(at)
        phases = first + travel.samples if travel.cycle.closed else np.union1d(travel.samples, first)
        self.positions, self._start = travel.at(phases), int(np.searchsorted(phases, first))
        self._links = dict(zip(travel.link_index, travel.matrices(phases), strict=True))

        rigid, solids = [part for part in pipeline.parts if not part.coil], pipeline.solids
        distinct = {id(solids.shapes[part.name]): part for part in reversed(rigid)}
        self._stems = dict(zip(distinct, file_stems(part.name for part in distinct.values()), strict=True))
        self.meshes = {
            self._stems[key]: Mesh(
                part, *welded(solids.for_viewing(part.name, solids.shapes[part.name]).corners)
            )
            for key, part in distinct.items()
        }
        self.bodies: dict[str, Body] = {}
        for link, parent, joint, is_free in [(FRAME, None, None, False), *setting.tree.branches]:
            self.bodies[link] = self._body(link, parent, joint, is_free, rigid)
        self.cuts = [Cut(self._name(joint), joint, *self._line(joint)) for joint in setting.tree.cuts]
        self.contacts = [printable("/".join(contact.links)) for contact in travel.skeleton.contacts]

    @property
    def drive(self) -> Hinge | None:
        """The joint between the driver and the frame."""
        skeleton = self._pipeline.travel.skeleton
        driver, is_led = self.bodies[skeleton.driver], isinstance(skeleton, Skeleton) and skeleton.lead
        return driver.hinge if driver.parent == FRAME and not is_led else None

    def _name(self, joint: Joint) -> str:
        return self._joint_names.new(printable(joint.name))

    def _line(self, joint: Joint) -> tuple[Array, Array]:
        axes = self._links[joint.links[0]][self._start, :3]
        return axes @ (*joint.place, 1), axes @ (*joint.axis, 0) / np.linalg.norm(joint.axis)

    def _body(
        self, link: str, parent: str | None, joint: Joint | None, is_free: bool, rigid: list[Part]
    ) -> Body:
        own = self._links[link][self._start]
        axes, hinge = own.copy(), None
        if joint and parent:
            axes[:3, 3], axis = self._line(joint)
            hinge = self._hinge(joint, link, parent, axes, axis @ axes[:3, :3])
        shift, shapes = inverted(axes) @ own, self._pipeline.solids.shapes
        inertia = self._pipeline.setting.inertias.get(link, Inertia.total(())).moved(shift)
        tensor = inertia.tensor + _LEAST_INERTIA * np.eye(3)
        return Body(
            self._body_names.new(printable(link)),
            link,
            parent,
            inverted(self.bodies[parent].axes) @ axes if parent else axes,
            axes,
            hinge,
            is_free,
            Inertia.of(max(inertia.mass, _LEAST_MASS), inertia.center, tensor),
            [
                (p, self._stems[id(shapes[p.name])], shift @ p.placement.matrix)
                for p in rigid
                if p.link == link
            ],
            {name: shift[:3] @ (*place, 1) for name, place in self._points(link).items()},
        )

    def _points(self, link: str) -> dict[str, tuple[float, float, float]]:
        skeleton = self._pipeline.travel.skeleton
        if isinstance(skeleton, Skeleton):
            own = skeleton.links[link]
            return {name: in_space(own[name]) for name in own if skeleton.carriers[name][0] == link}
        return {name: place for name, (holder, place) in skeleton.points.items() if holder == link}

    def _hinge(self, joint: Joint, link: str, parent: str, axes: Array, axis: Array) -> Hinge:
        body = self._links[link] @ inverted(self._links[link][self._start]) @ axes
        relative = inverted(self._links[parent]) @ body
        moved = inverted(relative[self._start]) @ relative
        travel = moved[:, :3, 3] @ axis
        if not joint.slides:
            turn = moved[:, :3, :3]
            sine = (turn - turn.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]] @ axis
            travel = np.unwrap(np.arctan2(sine, np.trace(turn, axis1=1, axis2=2) - 1))
        return Hinge(self._name(joint), joint.slides, axis, travel - travel[self._start])


def numbers(values: Sequence[float] | Array, scale: float = 1.0) -> str:
    return " ".join(f"{value:.10g}" for value in (np.ravel(values) * scale).round(18) + 0.0)


def note(parent: ElementTree.Element, text: str) -> None:
    """Two hyphens in a name would end the comment."""
    parent.append(ElementTree.Comment(f" {text.replace('--', '- - ').replace('--', '- -')} "))


def write_xml(path: Path, root: ElementTree.Element) -> None:
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
