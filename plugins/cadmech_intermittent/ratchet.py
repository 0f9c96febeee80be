"""The ratchet: a rocking arm steps a toothed wheel on with one pawl, and another keeps it from going back."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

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
    Loading,
    Mechanism,
    Motion,
    Parameters,
    Plot,
    Skeleton,
    Slide,
    Study,
    Track,
    planar,
    turning,
)
from cadmech_intermittent.jets import circling
from cadmech_intermittent.pawl import Pawl
from cadmech_intermittent.ratchet_parts import PAWLS, knee, ratchet_plan, thickest_pin
from cadmech_intermittent.strokes import Riding, Strokes

_WIDEST_STEP = 60  # Degrees.
_SMALLEST_RADIUS, _FINEST_PITCH = 15, 5  # mm
_UNITS = {
    **dict.fromkeys(("step_angle", "arm_swing", "overtravel", "driving_lift", "holding_lift"), "°"),
    **dict.fromkeys(("tooth_depth", "crank", "rod"), "mm"),
}


class Ratchet(Parameters):
    teeth: Count = Field(16, ge=8, le=48, description="The wheel's teeth.")
    radius: Length = Field(40, description="From the wheel's axis to the tips of its teeth.")
    teeth_per_stroke: Count = Field(
        2, ge=1, description="The teeth that the wheel moves on for each turn of the crank."
    )


def ratchet(given: Ratchet) -> Mechanism:
    _require_possible(given)
    pawl = Pawl(given.teeth, given.radius)
    strokes, hook = Strokes(pawl, given.teeth_per_stroke), knee(pawl)

    def tracks(at: Array) -> dict[str, Track]:
        turn = np.radians(at)
        now = strokes.position(turn)
        found = {
            "crank": turning(strokes.shaft, Jet.steady(turn)),
            "arm": turning(0j, now.driving.carrier),
            "wheel": turning(0j, now.wheel),
        }
        for (name, (*_, eyes)), riding in zip(PAWLS.items(), (now.driving, now.holding), strict=True):
            found[name] = turning(circling(0j, pawl.pivot, riding.carrier), riding.angle)
            end = found[name].point(hook)
            pull = end.direction()
            found |= {eyes[0]: turning(0j, pull), eyes[1]: turning(end, pull)}
        rod = found["driving_pawl"].point(0j).minus(now.crank_pin)
        return found | {"rod": turning(now.crank_pin, rod.direction())}

    def values(motion: Motion) -> dict[str, Array]:
        now, seated = strokes.position(np.radians(motion.at)), np.angle(pawl.nose - pawl.pivot)
        return {
            "driving_lift": np.degrees(seated - now.driving.ride.angle.value),
            "holding_lift": np.degrees(seated - now.holding.ride.angle.value),
        }

    def summary(_: Study) -> dict[str, Any]:
        return {
            "step_angle": math.degrees(strokes.step_angle),
            "arm_swing": math.degrees(strokes.swing),
            "overtravel": math.degrees(pawl.overtravel),
            "tooth_depth": pawl.depth,
            "crank": strokes.crank,
            "rod": strokes.rod,
        }

    # While a pawl drops off a tooth, it touches nothing, and its spring moves it.
    skeleton = _skeleton(strokes)
    drops = {one.links[0]: partial(_is_parted, one) for one in skeleton.contacts[::2]}
    return planar(
        skeleton,
        tracks,
        lambda sizes: ratchet_plan(strokes, sizes),
        pin_diameter=thickest_pin(strokes),
        cycle=Cycle(0.0, 360.0 * given.teeth / math.gcd(given.teeth, given.teeth_per_stroke), closed=True),
        values=values,
        summary=summary,
        units=_UNITS,
        loading=Loading(driven=drops, output="wheel"),
        plots=(*Plot.of_links("wheel", "arm"), Plot("Lift of the pawls", ("driving_lift", "holding_lift"))),
    )


def _is_parted(contact: Contact, at: Array) -> Array:
    return ~contact.touches(at)


def _require_possible(given: Ratchet) -> None:
    if given.teeth_per_stroke > (most := given.teeth * _WIDEST_STEP // 360):
        raise InputError(
            f"teeth_per_stroke = {given.teeth_per_stroke} of teeth = {given.teeth} is over {_WIDEST_STEP}°, "
            f"too far for the crank to swing the arm; use at most {most}"
        )
    least = max(_SMALLEST_RADIUS, math.ceil(_FINEST_PITCH * given.teeth / math.tau))
    if given.radius < least:
        raise InputError(
            f"radius = {given.radius:g} makes the pawls or teeth = {given.teeth} too small to make; "
            f"use {least} or more"
        )


def _skeleton(strokes: Strokes) -> Skeleton:
    pawl = strokes.pawl
    links: dict[str, dict[str, complex]] = {
        "frame": {"O": 0j, "K": strokes.shaft, "H": strokes.holding_pivot},
        "crank": {"K": 0j, "A": complex(strokes.crank)},
        "rod": {"A": 0j, "D": complex(strokes.rod)},
        "arm": {"O": 0j, "D": complex(pawl.pivot)},
        "wheel": {"O": 0j},
    }
    links |= {
        name: {pivot: 0j, nose: complex(pawl.length), pin: knee(pawl)}
        for name, (pivot, nose, pin, *_) in PAWLS.items()
    }
    slides = []
    for _, _, pin, _, (inner, outer) in PAWLS.values():
        links |= {inner: {"O": 0j}, outer: {pin: 0j}}
        slides.append(Slide(f"{outer}/{inner}", outer, inner, pin, 0j, 1, 1))
    contacts = tuple(contact for name in PAWLS for contact in _contacts(strokes, name))
    return Skeleton(links, tuple(slides), "crank", contacts)


def _contacts(strokes: Strokes, name: str) -> Iterator[Contact]:
    """A pawl rides on the backs of the teeth, and at times bears the load on a face as well."""
    pawl = strokes.pawl

    def riding(at: Array) -> Riding:
        now = strokes.position(np.radians(at))
        return now.driving if name == "driving_pawl" else now.holding

    def touch(at: Array, on_face: bool) -> tuple[Array, Array]:
        now = riding(at)
        carrier = np.exp(1j * now.carrier.value)
        normal = carrier * (-1j * pawl.face if on_face else now.ride.normal)
        nose = pawl.pivot * carrier + pawl.length * np.exp(1j * now.angle.value)
        return nose - pawl.nose_radius * normal, normal

    yield Contact((name, "wheel"), lambda at: touch(at, False), engaged=lambda at: riding(at).ride.touches)
    yield Contact((name, "wheel"), lambda at: touch(at, True), engaged=lambda at: riding(at).bears_load)
