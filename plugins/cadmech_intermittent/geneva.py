"""The Geneva drive: each turn of the driver moves the wheel on by one slot, and then holds it."""

import math
from typing import Any, Literal

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Array,
    Contact,
    Count,
    Cycle,
    InputError,
    Jet,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Plot,
    Skeleton,
    Study,
    Track,
    planar,
    turning,
)
from cadmech_intermittent.geneva_parts import geneva_plan, lock_contact, thickest_pin
from cadmech_intermittent.indexing import Indexing

_THINNEST_PIN = 1.5  # mm
_UNITS = {
    **dict.fromkeys(("dwell_angle", "index_angle", "step_angle"), "°"),
    **dict.fromkeys(("crank", "slot_length"), "mm"),
    "wheel_speed_max": "rad/s",
    "wheel_acceleration_max": "rad/s²",
}


class Geneva(Parameters):
    slots: Count = Field(6, ge=3, le=12, description="The wheel's slots: the steps in one of its turns.")
    center_distance: Length = Field(80, description="From the driver's axis to the wheel's.")
    kind: Literal["external", "internal"] = Field(
        "external", description="An internal wheel turns the driver's way, more gently, with a short dwell."
    )


def geneva(given: Geneva) -> Mechanism:
    drive = Indexing(given.slots, given.center_distance, given.kind == "internal")
    distance, crank = drive.distance, drive.crank
    if thickest_pin(drive) < _THINNEST_PIN:
        raise InputError(
            f"center_distance = {distance:g} leaves no room for pins of {_THINNEST_PIN:g} mm with slots = "
            f"{given.slots}; use {math.ceil(distance * _THINNEST_PIN / thickest_pin(drive))} or more"
        )

    def tracks(at: Array) -> dict[str, Track]:
        turn = np.radians(at)
        return {
            "driver": turning(0j, Jet.steady(turn)),
            "wheel": turning(complex(distance), drive.wheel_angle(turn)),
        }

    def bearing(at: Array) -> tuple[Array, Array]:
        """The pin on a slot's side; in the dwell, the lock, on the side where more of it is engaged."""
        turn = np.radians(at)
        pin, drives, lock = crank * np.exp(1j * turn), drive.drives(turn), lock_contact(drive)
        across = 1j * (pin - distance) / abs(pin - distance)
        normal = np.where(drives, across, np.where(np.sin(turn) < 0, lock, lock.conjugate()))
        return np.where(drives, pin, 0.7 * crank * normal), normal

    def values(motion: Motion) -> dict[str, Array]:
        return {"speed_ratio": drive.wheel_angle(np.radians(motion.at)).first}

    def summary(study: Study) -> dict[str, Any]:
        speed = study.extremes(lambda motion: abs(motion.links["wheel"].omega))
        acceleration = study.extremes(lambda motion: abs(motion.links["wheel"].alpha))
        return {
            "dwell_angle": math.degrees(drive.dwell),
            "index_angle": 360 - math.degrees(drive.dwell),
            "step_angle": 360 / given.slots,
            "crank": crank,
            "slot_length": crank + (distance - drive.mouth) * (1 if drive.internal else -1),
            "wheel_speed_max": speed.high,
            "wheel_acceleration_max": acceleration.high,
        }

    links = {
        "frame": {"O": 0j, "W": complex(distance)},
        "driver": {"O": 0j, "P": complex(crank)},
        "wheel": {"W": 0j},
    }
    return planar(
        Skeleton(links, (), "driver", (Contact(("driver", "wheel"), bearing),)),
        tracks,
        lambda sizes: geneva_plan(drive, sizes),
        pin_diameter=min(distance / (8 if drive.internal else 12), thickest_pin(drive)),
        cycle=Cycle(0.0, 360.0 * given.slots, closed=True),
        values=values,
        summary=summary,
        units=_UNITS,
        plots=Plot.of_links("wheel"),
    )
