"""The forces on a cam's follower: its spring and mass, the contact, and the speed at which that is lost."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from cadmech.kit import Array, Forces, Load, Loading, Motion, Plot, Study
from cadmech_cam.envelope import Envelope
from cadmech_cam.spring import Sprung

if TYPE_CHECKING:
    from cadmech_cam.figures import Figures

Vector = tuple[float, float, float]
UNITS = {"contact_force": "N", "contact_force_min": "N", "contact_force_max": "N", "shaft_torque": "N·m"}


def loading(figures: "Figures", tip: Vector, lifted: Load, riders: Sequence[str]) -> Loading:
    """`lifted` is the load that is felt as 1 N toward more lift. `riders` go with the follower."""
    given, program = figures.given, figures.program

    def spring(motion: Motion) -> Iterator[Load]:
        assert isinstance(given, Sprung)
        lift = program(motion.at * (math.radians(1) if program.repeats else 1))[0]
        pull = -given.spring_preload - (given.spring_rate or 0.0) * lift
        yield Load(
            "follower",
            [way and way * pull for way in lifted.force],
            tip,
            lifted.torque and lifted.torque * pull,
        )

    def values(forces: Forces) -> dict[str, Array]:
        torque = {"shaft_torque": forces.drive_effort} if program.repeats else {}
        return {"contact_force": contact_force(figures.envelopes, forces), **torque}

    masses, loads = dict[str, tuple[float, Vector]](), None
    if isinstance(given, Sprung):
        loads = spring
        if given.follower_mass:
            masses = dict.fromkeys(riders, (0.0, tip)) | {"follower": (given.follower_mass, tip)}
    return Loading(
        masses, loads, output="follower", values=values, plots=[Plot("Contact force", ["contact_force"])]
    )


def contact_force(envelopes: Sequence[Envelope], forces: Forces) -> Array:
    """Negative where a groove's other wall pushes, or the second cam of a conjugate pair."""
    pushes = [contact.shared for contact in forces.contacts.values()]
    if len(pushes) == 1:
        return pushes[0]
    # Without preload only one roller is pressed, and it alone gives the moment on the follower.
    x, levers = np.radians(forces.at), []
    for envelope in envelopes:
        point, normal = envelope.in_frame(x, envelope.program(x))
        levers.append(((point - envelope.follower.origin).conjugate() * normal).imag)
    moment = pushes[0] * levers[0] + pushes[1] * levers[1]
    return np.where(moment * levers[0] > 0, moment / levers[0], -moment / levers[1])


def jump_speed(envelopes: Sequence[Envelope], study: Study) -> float | None:
    """In radians or mm a second. The contact force is that at rest, and a term in the square of the speed."""
    speed = study.sampled.speed or 1.0
    still, running = study.at_speed(1e-9 * speed), study.at_speed(speed)

    def lightening(motion: Motion) -> Array:
        rest, moving = (
            contact_force(envelopes, one.forces(one.motion(motion.at))) for one in (still, running)
        )
        return (rest - moving - 1e-9) / (rest.clip(0) + 1e-12)

    if (
        study.extremes(lambda motion: contact_force(envelopes, still.forces(still.motion(motion.at)))).low
        < -1e-9
    ):
        return 0.0
    most = study.extremes(lightening).high
    return abs(speed) / math.sqrt(most) if most > 0 else None
