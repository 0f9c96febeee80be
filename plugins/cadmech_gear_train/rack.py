"""The rack and pinion. The pinion is at the origin, and the rack below it moves along +X as it turns."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import Field

from cadmech.kit import (
    CONTACT_GAP,
    Array,
    Axle,
    Body,
    Cycle,
    Finding,
    InputError,
    Jet,
    Length,
    Line,
    Mechanism,
    Parameters,
    Plan,
    Plot,
    Region,
    Sizes,
    Skeleton,
    Slide,
    Study,
    Track,
    frame_guide,
    placed,
    planar,
    polygon,
    sliding,
    turning,
)
from cadmech_gear_train.bodies import suited_stock, swept, wheel
from cadmech_gear_train.figures import UNITS, contact_findings, gear_row, undercut_findings
from cadmech_gear_train.form import MOST_TEETH, Shift, Teeth, ToothForm
from cadmech_gear_train.loads import loading, toothed
from cadmech_gear_train.shifts import least_shifted
from cadmech_gear_train.teeth import ADDENDUM, DEDENDUM, Gear, rack_teeth

_SPARE_TEETH = 5  # So that the mesh is whole at both ends of the stroke.


class _Rack(Parameters):
    pinion: Teeth = Field(20, description="The pinion's teeth.")
    stroke: Length = Field(100, description="How far the rack moves. It gets the teeth that this needs.")
    shift: Shift | None = Field(
        None, description="The pinion's profile shift in modules. Left out: only if needed.", examples=[0.3]
    )


class RackAndPinion(ToothForm, _Rack):
    pass


def rack_and_pinion(given: RackAndPinion) -> Mechanism:
    module, angle, play = given.module, math.radians(given.pressure_angle), given.play(given.module)
    pitch, stroke = math.pi * module, given.stroke
    count = 2 * math.ceil((stroke / pitch + _SPARE_TEETH) / 2)  # Even, so that a gap is in the middle.
    if not 0.1 * pitch <= stroke <= (MOST_TEETH - _SPARE_TEETH) * pitch:
        raise InputError(
            f"stroke = {stroke:g} does not suit module = {module:g}; it must be from {0.1 * pitch:.3g} to "
            f"{math.floor((MOST_TEETH - _SPARE_TEETH) * pitch)}, which takes {MOST_TEETH} teeth"
        )

    def cut(shifts: list[float]) -> Gear:
        gear = Gear(given.pinion, module, angle, shifts[0], play / 2)
        gear.require_teeth()
        return gear

    pinion = (
        least_shifted(given, [given.pinion], cut, _contact_ratio)
        if given.shift is None
        else cut([given.shift])
    )
    radius = pinion.pitch_radius
    # The rack lags by half the backlash, so that the flanks which push it toward +X touch.
    middle = complex(CONTACT_GAP / math.cos(angle) - play / 2, -radius - pinion.shift * module)

    def tracks(at: Array) -> dict[str, Track]:
        turn = np.radians(at)
        return {
            "pinion": turning(0j, Jet.steady(turn)),
            "rack": sliding(1j * middle.imag, 1, Jet(radius * turn, radius, 0.0)),
        }

    def plan(sizes: Sizes) -> Plan:
        pin, teeth = sizes.pin_diameter, placed(rack_teeth(count, module, angle, play / 2), middle.real)
        span, root = max(0.5 * stroke, 5 * pin), -DEDENDUM * module
        end, back = max(teeth[0].start.real + module, span / 2 + 2 * pin), root - 3.5 * pin
        corners = [complex(-end, root), complex(-end, back), complex(end, back), complex(end, root)]
        outline = (
            *teeth,
            Line(teeth[-1].end, corners[0]),
            *polygon(corners)[:-1],
            Line(corners[-1], teeth[0].start),
        )
        rack = Body("rack", "rack", Region(outline), "pinion", touches=("pinion",))
        shoes = (complex(-span / 2, back + 1.4 * pin), complex(span / 2, back + 1.4 * pin))
        region = wheel(pinion, sizes)
        region = Region(placed(region.outer, 0j, -1j), region.holes)  # A tooth points down into the gap.
        shaft = Axle("O", "pinion", 0j, {"pinion": 0j}, 0j, keyed=True, handle="wheel")
        guided = frame_guide(sizes, rack, shoes, complex(-stroke / 2, middle.imag), 1, stroke)
        return Plan((Body("pinion", "pinion", region, envelope=swept(pinion), hub=True),), (shaft,)) + guided

    def summary(study: Study) -> dict[str, Any]:
        return {
            "stroke": radius * math.radians(study.cycle.length),
            "travel_per_turn": math.tau * radius,
            "rack_speed": radius * study.sampled.speed,
            "rack_teeth": count,
            "center_distance": -middle.imag,
            "contact_ratio": _contact_ratio(pinion),
            "backlash": play,
            "gears": [gear_row("pinion", pinion)],
        }

    def findings(_: Study) -> Iterator[Finding]:
        yield from contact_findings("pinion and rack", _contact_ratio(pinion))
        yield from undercut_findings({"pinion": pinion})

    skeleton = Skeleton(
        {"frame": {"O": 0j}, "pinion": {"O": 0j}, "rack": {"R": 0j}},
        (Slide("rack/frame", "rack", "frame", "R", 1j * middle.imag, 1, 1),),
        "pinion",
        (toothed(("pinion", "rack"), lambda _: (-1j * radius, -1j), angle),),
        extent=max(2 * radius, stroke),
    )
    pin, thickness = suited_stock([pinion])
    half = math.degrees(stroke / 2 / radius)
    loads, load_units = loading(skeleton.contacts, {"pinion": "O"})
    return planar(
        skeleton,
        tracks,
        plan,
        pin_diameter=pin,
        thickness=thickness,
        cycle=Cycle(-half, half, closed=False),
        values=lambda motion: {"travel": radius * np.radians(motion.at)},
        summary=summary,
        findings=findings,
        units=UNITS | load_units,
        loading=loads,
        plots=Plot.of_slides("rack/frame"),
    )


def _contact_ratio(pinion: Gear) -> float:
    angle, base = pinion.pressure_angle, pinion.base_radius
    rack_tip = math.tan(angle) - (ADDENDUM - pinion.shift) * pinion.module / math.sin(angle) / base
    return (pinion.roll(pinion.tip_radius) - max(pinion.form_roll, rack_tip)) * pinion.teeth / math.tau
