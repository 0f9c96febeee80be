"""MJCF, for MuJoCo: one file with its meshes, whose loops are closed by equality constraints."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import listed
from cadmech.export.keyframes import quaternions
from cadmech.export.robot.model import METERS, Body, Cut, Hinge, Robot, note, numbers, write_xml
from cadmech.export.text import printable
from cadmech.layout.plan import Names
from cadmech.model.placement import inverted
from cadmech.motion.planar import PlanarTravel
from cadmech.pipeline import Pipeline

_TIMESTEP = 1e-4
# As stiff as that step allows: MuJoCo's own would let a loop come apart by millimeters.
_STIFF = {"solref": f"{2 * _TIMESTEP:g} 1", "solimp": "0.9999 0.9999 0.001"}
_SERVO_STEPS = 4  # The drive takes about so many steps to reach its speed.


def write_mjcf(pipeline: Pipeline, path: Path, at: float) -> None:
    robot, gravity = Robot(pipeline, at), pipeline.setting.given.gravity
    root = Element("mujoco", model=robot.name)
    SubElement(root, "compiler", angle="radian", inertiafromgeom="false", balanceinertia="true")
    SubElement(root, "option", timestep=f"{_TIMESTEP:g}", gravity=numbers(gravity))
    defaults = SubElement(root, "default")
    SubElement(defaults, "geom", type="mesh", contype="0", conaffinity="0")
    SubElement(defaults, "site", size=numbers([pipeline.travel.skeleton.size / 200], METERS), group="3")
    SubElement(defaults, "equality", _STIFF)
    assets = SubElement(root, "asset")
    for name, (_, points, triangles) in robot.meshes.items():
        vertices, faces = (
            " ".join(f"{value:.7g}" for value in points.ravel()),
            " ".join(map(str, triangles.ravel())),
        )
        SubElement(assets, "mesh", name=name, scale=numbers([METERS] * 3), vertex=vertices, face=faces)

    elements, names = {"": SubElement(root, "worldbody")}, Names()
    for body in robot.bodies.values():
        parent = elements["" if body.is_free else body.parent or ""]
        elements[body.link] = _body(parent, body, names)
    equalities, taken = SubElement(root, "equality"), Names(*(body.name for body in robot.bodies.values()))
    for cut in robot.cuts:
        first, second = (robot.bodies[link] for link in cut.joint.links)
        if cut.joint.slides:
            shoe = _shoe(elements[first.link], first, second, cut, taken.new(f"{cut.name} shoe"))
            SubElement(equalities, "weld", name=cut.name, body1=shoe, body2=second.name)
            continue
        reach = 0.2 * pipeline.travel.skeleton.size
        is_flat = isinstance(pipeline.travel, PlanarTravel)  # In space one point would leave it free to tilt.
        for suffix, along in {"": 0.0}.items() if is_flat else {"": reach, " far end": -reach}.items():
            anchor = inverted(first.axes)[:3] @ (*(cut.point + along * cut.axis), 1)
            ends = {"body1": first.name, "body2": second.name, "anchor": numbers(anchor, METERS)}
            SubElement(equalities, "connect", ends, name=cut.name + suffix)
    _gear(equalities, robot)
    if robot.drive:
        _drive(root, pipeline, robot, robot.drive)
    write_xml(path, root)


def _placed(matrix: Array) -> dict[str, str]:
    return {"pos": numbers(matrix[:3, 3], METERS), "quat": numbers(np.roll(quaternions(matrix[None])[0], 1))}


def _body(parent: Element, body: Body, names: Names) -> Element:
    element, inertia = SubElement(parent, "body", _placed(body.origin), name=body.name), body.inertia
    if body.parent:
        tensor = numbers(inertia.tensor[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]], METERS**2)
        SubElement(
            element,
            "inertial",
            pos=numbers(inertia.center, METERS),
            mass=numbers([inertia.mass]),
            fullinertia=tensor,
        )
    if body.is_free:
        SubElement(element, "freejoint")
    if hinge := body.hinge:
        SubElement(
            element,
            "joint",
            name=hinge.name,
            type="slide" if hinge.slides else "hinge",
            axis=numbers(hinge.axis),
        )
    for part, mesh, matrix in body.parts:
        color = numbers([*part.rgb, part.opacity])
        SubElement(
            element, "geom", _placed(matrix), name=names.new(printable(part.name)), mesh=mesh, rgba=color
        )
    for name, place in body.points.items():
        SubElement(element, "site", name=printable(name), pos=numbers(place, METERS))
    return element


def _shoe(parent: Element, first: Body, second: Body, cut: Cut, name: str) -> str:
    """No constraint slides, so a body of next to no mass does, and is welded to the other link."""
    inward, mass = inverted(first.axes)[:3], 1e-3 * min(first.inertia.mass, second.inertia.mass)
    shoe = SubElement(parent, "body", name=name, pos=numbers(inward @ (*cut.point, 1), METERS))
    SubElement(shoe, "inertial", pos="0 0 0", mass=numbers([mass]), diaginertia=numbers([1e-6 * mass] * 3))
    SubElement(shoe, "joint", name=cut.name, type="slide", axis=numbers(inward @ (*cut.axis, 0)))
    return name


def _in_units(hinge: Hinge) -> Array:
    return hinge.travel * (METERS if hinge.slides else 1.0)


def _gear(equalities: Element, robot: Robot) -> None:
    """Teeth, belts and threads are ratios between joints. Any other contact has no such constraint."""
    if not robot.contacts:
        return
    hinges = [body.hinge for body in robot.bodies.values() if body.hinge and body.hinge is not robot.drive]
    driven = _in_units(robot.drive) if robot.drive else np.zeros(len(robot.positions))
    ratios = [float(_in_units(hinge) @ driven / (driven @ driven or 1.0)) for hinge in hinges]
    is_geared = all(
        np.allclose(_in_units(h), ratio * driven, atol=1e-7) for h, ratio in zip(hinges, ratios, strict=True)
    )
    if not (robot.drive and is_geared):
        note(equalities, f"No constraint stands for the contact of {listed(robot.contacts)}.")
        return
    for hinge, ratio in zip(hinges, ratios, strict=True):
        SubElement(
            equalities,
            "joint",
            joint1=hinge.name,
            joint2=robot.drive.name,
            polycoef=numbers([0, ratio, 0, 0, 0]),
        )


def _drive(root: Element, pipeline: Pipeline, robot: Robot, hinge: Hinge) -> None:
    """A speed servo, and a keyframe that sets it to the drive's speed.

    Its gain is what the least inertia that it meets can take at this step.
    """
    way = np.sign(np.polyfit(robot.positions, hinge.travel, 1)[0])
    body = next(body for body in robot.bodies.values() if body.hinge is hinge)
    turning = np.trace(body.inertia.moments[:3, :3]) - hinge.axis @ body.inertia.moments[:3, :3] @ hinge.axis
    inertia = body.inertia.mass if hinge.slides else turning * METERS**2
    gain = numbers([inertia / (_SERVO_STEPS * _TIMESTEP)])
    SubElement(
        SubElement(root, "actuator"), "velocity", name="drive", joint=hinge.name, kv=gain, gear=numbers([way])
    )
    speed = pipeline.drive.rates[0] * (METERS if hinge.slides else 1.0)
    SubElement(SubElement(root, "keyframe"), "key", name="run", ctrl=numbers([speed]))
