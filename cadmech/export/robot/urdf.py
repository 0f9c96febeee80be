"""URDF: a tree, with its meshes in a folder beside it. Comments list the joints that close loops."""

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from scipy.spatial.transform import Rotation

from cadmech.arrays import Array
from cadmech.errors import listed
from cadmech.export.parts.meshes import write_stl
from cadmech.export.parts.stems import file_stems
from cadmech.export.robot.model import METERS, Body, Robot, note, numbers, write_xml
from cadmech.export.text import printable
from cadmech.layout.plan import Names
from cadmech.model.placement import inverted
from cadmech.pipeline import Pipeline

_NO_LIMIT = "1000"  # URDF demands a greatest effort and speed for a joint with a range.
_INERTIAS = {"ixx": (0, 0), "ixy": (0, 1), "ixz": (0, 2), "iyy": (1, 1), "iyz": (1, 2), "izz": (2, 2)}


def mesh_writers(pipeline: Pipeline, path: Path, at: float) -> dict[str, Callable[[Path], object]]:
    meshes = Robot(pipeline, at).meshes
    return {_mesh_file(path, name): partial(write_stl, **mesh._asdict()) for name, mesh in meshes.items()}


def write_urdf(pipeline: Pipeline, path: Path, at: float) -> None:
    robot = Robot(pipeline, at)
    root, names = (
        Element("robot", name=robot.name),
        Names(*(b.hinge.name for b in robot.bodies.values() if b.hinge)),
    )
    for cut in robot.cuts:
        kind, ends = "prismatic" if cut.joint.slides else "revolute", []
        for body in (robot.bodies[link] for link in cut.joint.links):
            inward = inverted(body.axes)[:3]
            point, axis = numbers(inward @ (*cut.point, 1), METERS), numbers(inward @ (*cut.axis, 0))
            ends.append(f'link="{body.name}" xyz="{point}" axis="{axis}"')
        note(root, f'Cut joint "{cut.name}", {kind}, from {ends[0]} to {ends[1]}')
    if robot.contacts:
        note(root, f"Contacts, which URDF has no joint for: {listed(robot.contacts)}")
    for body in robot.bodies.values():
        _link(root, body, path)
        if body.parent:
            _joint(root, body, robot.bodies[body.parent], names)
    write_xml(path, root)


def _mesh_file(path: Path, mesh: str) -> str:
    return f"{next(file_stems([path.stem]))}_meshes/{mesh}.stl"


def _origin(parent: Element, matrix: Array) -> None:
    with warnings.catch_warnings(
        action="ignore", category=UserWarning
    ):  # At a gimbal lock, any angles will do.
        angles = Rotation.from_matrix(np.array(matrix[:3, :3])).as_euler("xyz")
    SubElement(parent, "origin", xyz=numbers(matrix[:3, 3], METERS), rpy=numbers(angles))


def _link(root: Element, body: Body, path: Path) -> None:
    link = SubElement(root, "link", name=body.name)
    if body.parent:
        inertial = SubElement(link, "inertial")
        SubElement(inertial, "origin", xyz=numbers(body.inertia.center, METERS), rpy="0 0 0")
        SubElement(inertial, "mass", value=numbers([body.inertia.mass]))
        SubElement(
            inertial,
            "inertia",
            {key: numbers([body.inertia.tensor[at]], METERS**2) for key, at in _INERTIAS.items()},
        )
    for part, mesh, matrix in body.parts:
        visual = SubElement(link, "visual", name=printable(part.name))
        _origin(visual, matrix)
        SubElement(
            SubElement(visual, "geometry"),
            "mesh",
            filename=_mesh_file(path, mesh),
            scale=numbers([METERS] * 3),
        )
        material = SubElement(visual, "material", name=f"{part.color[1:]}_{part.opacity:g}")
        SubElement(material, "color", rgba=numbers([*part.rgb, part.opacity]))


def _joint(root: Element, body: Body, parent: Body, names: Names) -> None:
    hinge, kind = body.hinge, "floating" if body.is_free else "fixed"
    if hinge:
        kind = "prismatic" if hinge.slides else "continuous"
    joint = SubElement(
        root, "joint", name=hinge.name if hinge else names.new(f"{body.name}_mount"), type=kind
    )
    SubElement(joint, "parent", link=parent.name)
    SubElement(joint, "child", link=body.name)
    _origin(joint, body.origin)
    if hinge:
        SubElement(joint, "axis", xyz=numbers(hinge.axis))
    if hinge and hinge.slides:
        lower, upper = (
            numbers([end], METERS) for end in (hinge.travel.min() - 0.01, hinge.travel.max() + 0.01)
        )
        SubElement(joint, "limit", lower=lower, upper=upper, effort=_NO_LIMIT, velocity=_NO_LIMIT)
