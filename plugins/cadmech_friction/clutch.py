"""What the two clutches share: their motion and figures, their shafts, and the fork that works them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from cadmech.kit import (
    Arc,
    Array,
    Bench,
    Contact,
    Disc,
    Joint,
    Line,
    Load,
    Loading,
    Loop,
    Mechanism,
    Motion,
    Plot,
    Pose,
    Prism,
    Region,
    SpatialSkeleton,
    Study,
    X,
    Z,
    circle,
    spatial,
)
from cadmech_friction import engagement
from cadmech_friction.faces import UNITS, Face
from cadmech_friction.outlines import disc
from cadmech_friction.shafts import LEVEL, driven

# mm between closed faces. The check proves this much quickly, though they slip against each other.
CLOSED_GAP = 0.02
# In shaft diameters.
_NECK, _FLANGE, _FORK, _ROD, _ROD_OFFSET = 0.9, 1.4, 0.9, 0.3, 2.1
_UNITS = {
    **UNITS,
    **dict.fromkeys(("clamp_force", "engaging_force", "releasing_force"), "N"),
    **{"output_power": "W", "slip_speed": "rad/s", "face_gap": "mm", "fork_travel": "mm"},
}
_PLOTS = (
    Plot("Friction torque", ["friction_torque"]),
    Plot("Power", ["output_power", "power_loss"]),
    Plot("Gap at each face", ["face_gap"]),
    *Plot.of_links("input", "output"),
)


class Member(NamedTuple):
    """A link that turns with the shaft `keyed_to`, and slides back along it by `travel` to open."""

    link: str
    keyed_to: str
    travel: float


def clutch(
    members: Sequence[Member],
    face: Face,
    parts: Callable[[Bench], None],
    figures: Callable[[float], Mapping[str, float | bool | None]],
    *,
    force: float,
    torque: float,
    gap: float,
    shaft: float,
) -> Mechanism:
    """The first of the `members` meets the input's own face, and the fork holds the last.

    `figures` takes the input's speed, and `torque` is what the full `force` carries.
    """

    def values(motion: Motion) -> dict[str, Array]:
        grip, output = engagement.grip(motion.at), motion.links["output"].omega
        return {
            "friction_torque": torque * grip,
            "clamp_force": force * grip,
            "face_gap": gap * engagement.opening(motion.at).value,
            "slip_speed": motion.speed - output,
            "output_power": torque * grip * abs(output),
            "power_loss": torque * grip * abs(motion.speed - output),
        }

    def summary(study: Study) -> dict[str, float | bool | None]:
        return {**figures(study.sampled.speed), "fork_travel": members[-1].travel}

    def loads(motion: Motion) -> Iterator[Load]:
        grip = engagement.grip(motion.at)
        yield Load("output", torque=math.copysign(torque, motion.speed) * grip, against="input")
        yield Load(members[-1].link, (0.0, 0.0, force * grip), against="input")

    # A hand works the fork, and the output's machine takes all that the faces give it.
    skeleton, driven_links = _skeleton(members, face), ["fork", "output", *(one.link for one in members[:-1])]
    return spatial(
        skeleton,
        partial(_poses, members),
        parts,
        pin_diameter=shaft,
        cycle=engagement.CYCLE,
        home=engagement.OPEN,
        values=values,
        summary=summary,
        units=_UNITS,
        plots=_PLOTS,
        loading=Loading(loads=loads, driven=dict.fromkeys(driven_links), rubbing=skeleton.contacts),
    )


def _skeleton(members: Sequence[Member], face: Face) -> SpatialSkeleton:
    """Closed faces hold each other along the axis. Locked ones hold each other round it too."""
    joints = (
        Joint("A", ("input", "frame")),
        Joint("B", ("output", "frame")),
        *(Joint(f"{link}/{shaft}", (shaft, link), slides=True) for link, shaft, _ in members),
        Joint("F", (members[-1].link, "fork")),
        Joint("fork/frame", ("frame", "fork"), axis=X, slides=True),
    )

    def line(radius: float, direction: Sequence[float], at: Array) -> tuple[Array, Array]:
        return np.tile((0.0, radius, 0.0), (len(at), 1)), np.tile(direction, (len(at), 1))

    row = ["input", *(member.link for member in members)]
    pressed = [
        Contact(pair, partial(line, 0.0, X), engaged=engagement.is_closed)
        for pair in zip(row[1:], row, strict=False)
    ]
    carried = Contact((row[1], row[0]), partial(line, face.outer, Z), engaged=engagement.is_locked)
    return SpatialSkeleton(joints, "input", 4 * face.outer, (*pressed, carried))


def _poses(members: Sequence[Member], at: Array) -> dict[str, Pose]:
    poses = {"input": driven(at), "output": LEVEL.turned(engagement.carried_turn(at))}
    opening = engagement.opening(at)
    for link, shaft, travel in members:
        slide = opening.scaled(travel)
        poses[link] = poses[shaft].slid(slide)
    return {**poses, "fork": LEVEL.slid(slide)}


def add_input(bench: Bench, name: str, wall: float, prisms: Sequence[Prism]) -> None:
    """The part `name`: `prisms` on a boss. Their back is at z = `wall`, and they have the pilot's hole."""
    shaft = bench.sizes.pin_diameter
    back = wall - 1.2 * shaft
    bench.add(name, "input", (*prisms, disc(1.1 * shaft, back, wall, bench.shaft_section)))
    _, end = bench.bearing("bearing_A", "input", back, -1, "handwheel")
    bench.shaft("input_shaft", "input", end, wall - bench.sizes.margin)
    bench.fit("bearing_A", name, "input_shaft")


def add_output(bench: Bench, member: Member, prisms: Sequence[Prism], pilot: float, reach: float) -> None:
    """The part `member`: `prisms` and a grooved sleeve behind them, with its fork and the output shaft.

    The shaft starts at z = `pilot`, and the fork's handle rises to the radius `reach`.
    """
    sizes, shaft, bore = bench.sizes, bench.sizes.pin_diameter, circle(bench.sizes.hole_radius)
    start = max(prism.top for prism in prisms)
    steps = [0.2 * shaft + sizes.margin, _FORK * shaft + sizes.fit, 0.35 * shaft]
    front, back, end = (start + np.cumsum(steps)).tolist()
    sleeve = (
        disc(_FLANGE * shaft, start, front, bore),
        disc(_NECK * shaft, front, back, bore),
        disc(_FLANGE * shaft, back, end, bore),
    )
    bench.add(member.link, member.link, (*prisms, *sleeve))

    rods = [Disc(side * _ROD_OFFSET * shaft + 0j, _ROD * shaft) for side in (-1, 1)]
    holes = tuple(circle(radius, center) for center, radius in rods)
    sockets = [Disc(center, radius + sizes.play) for center, radius in rods]
    fork = Region(_fork(shaft, _NECK * shaft + sizes.play, max(reach, 3 * shaft)), holes)
    bench.add("fork", "fork", (Prism(fork, front + sizes.play, back - sizes.play),))

    stop = end + member.travel + sizes.margin
    bench.add("collar", "output", (disc(shaft, stop, stop + 0.5 * shaft, bench.shaft_section),))
    far, last = bench.bearing("bearing_B", "output", stop + 0.5 * shaft, 1, "coupling", sockets)
    bench.shaft("output_shaft", "output", pilot, last)
    for number, hole in enumerate(holes, 1):
        bench.add(f"rod_{number}", "fork", (Prism(Region(hole), front + sizes.play, far),), hardware=True)
        bench.fit("bearing_B", f"rod_{number}")
    bench.fit("bearing_B", "collar", "output_shaft")
    bench.fit(member.link, "fork", "output_shaft")


def _fork(shaft: float, slot: float, height: float) -> Loop:
    """A yoke that drops over the sleeve's neck, with an eye at each side and a handle above."""
    eye, offset, grip = 2 * _ROD * shaft, _ROD_OFFSET * shaft, 0.45 * shaft
    right, left = (
        Arc(offset, eye, -math.pi / 2, 0.85 * math.pi),
        Arc(-offset, eye, 0.65 * math.pi, 0.85 * math.pi),
    )
    tip, throat = Arc(1j * height, grip, 0, math.pi), Arc(0j, slot, math.pi, -math.pi)
    paths = [
        [right.end, complex(grip, 1.8 * shaft), tip.start],
        [tip.end, complex(-grip, 1.8 * shaft), left.start],
        [left.end, complex(-slot, -eye), throat.start],
        [throat.end, complex(slot, -eye), right.start],
    ]
    edges: list[Arc | Line] = []
    for arc, path in zip((right, tip, left, throat), paths, strict=True):
        edges += [arc, *map(Line, path, path[1:])]
    return tuple(edges)
