"""The beam engine: a piston rocks a beam, whose other end turns a flywheel through a connecting rod."""

import cmath
import math
from functools import partial
from typing import Any

from pydantic import Field

from cadmech.kit import (
    Array,
    InputError,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Plot,
    Sketch,
    Slider,
    Study,
    angle_at,
    linkage,
)
from cadmech_four_bar.beam_parts import BeamParts
from cadmech_four_bar.plain import transmission_findings

_LEAST_ARM, _LEAST_ROD = 1.5, 2.5  # In cranks. With these the crank always turns fully.
_UNITS = {"stroke": "mm", "piston_travel": "mm"} | dict.fromkeys(
    ("beam_swing", "link_angle_max", "transmission_angle"), "°"
)


class BeamEngine(Parameters):
    crank: Length = Field(25, description="From the flywheel's shaft A to the crank pin B.")
    rod: Length | None = Field(
        None, description="The connecting rod, from B up to C. Left out: 6 cranks.", examples=[150]
    )
    crank_arm: Length | None = Field(
        None, description="The beam from its pivot D to C. Left out: 4 cranks.", examples=[100]
    )
    piston_arm: Length | None = Field(
        None, description="The beam from D to its other end E. Left out: as crank_arm.", examples=[100]
    )
    link: Length | None = Field(
        None, description="From E down to the crosshead S. Left out: 0.8 strokes.", examples=[40]
    )
    bore: Length | None = Field(
        None, description="The cylinder's width inside. Left out: 1.3 cranks.", examples=[32]
    )
    flywheel_radius: Length | None = Field(
        None, description="Left out: 0.75 of the crank arm, or enough to hold the crank pin.", examples=[75]
    )


def beam_engine(given: BeamEngine) -> Mechanism:
    crank = given.crank
    rod, arm = given.rod or 6 * crank, given.crank_arm or 4 * crank
    piston_arm = given.piston_arm or arm
    flywheel = given.flywheel_radius or max(0.75 * arm, 1.3 * crank)
    for name, length, least, why in (
        ("crank_arm", arm, _LEAST_ARM, "swings the beam too far"),
        ("rod", rod, _LEAST_ROD, "leans too far"),
        ("flywheel_radius", flywheel, 1.3, "has no room for the crank pin"),
    ):
        if length < least * crank:
            raise InputError(
                f"{name} = {length:g} {why}; with crank = {crank:g} it must be at least {least * crank:g}"
            )

    # Both ends of C's swing are straight above the shaft, so the beam rocks equally about the level.
    tilt = math.asin(crank / arm)
    pivot = complex(arm * math.cos(tilt), rod)
    stroke, bow = 2 * piston_arm * math.sin(tilt), piston_arm * (1 - math.cos(tilt))
    link = given.link or 0.8 * stroke
    if link < 2 * bow:
        raise InputError(
            f"link = {link:g} leans too far in following the beam's end, which bows by {bow:.4g} mm; it must "
            f"be at least {2 * bow:.4g}"
        )
    # The cylinder's axis halves that bow, so the link leans equally each way.
    axis = pivot.real + piston_arm - bow / 2
    bottom = complex(axis, rod - stroke / 2 - math.sqrt(link**2 - (bow / 2) ** 2))
    bore = given.bore or 1.3 * crank
    parts = BeamParts(crank, flywheel, pivot, arm, piston_arm, bottom, stroke, bore)
    return linkage(
        _sketch(parts, rod, link),
        pin_diameter=min(max(crank / 5, 3), crank / 2.6, link / 4, piston_arm / 6, bore / 3),
        shape=parts.shape,
        values=partial(_values, bottom.imag),
        summary=_summary,
        findings=transmission_findings,
        units=_UNITS,
        plots=[
            *Plot.of_point("S", "y"),
            Plot("Transmission angle", ["transmission_angle"]),
            Plot.of_path("The beam's ends", "C", "E"),
        ],
    )


def _sketch(parts: BeamParts, rod: float, link: float) -> Sketch:
    b, d, arm = cmath.rect(parts.crank, math.pi / 6), parts.pivot, parts.crank_arm
    span = abs(d - b)
    c = b + cmath.rect(rod, cmath.phase(d - b) + math.acos((rod**2 + span**2 - arm**2) / (2 * rod * span)))
    e = d + (d - c) * parts.piston_arm / arm
    s = complex(parts.bottom.real, e.imag - math.sqrt(link**2 - (e.real - parts.bottom.real) ** 2))
    points = {"A": 0j, "B": b, "C": c, "D": d, "E": e, "S": s}
    return Sketch(
        points={name: (point.real, point.imag) for name, point in points.items()},
        links={"frame": "AD", "crank": "AB", "rod": "BC", "beam": "DEC", "link": "ES"},
        driver="crank",
        sliders=[Slider(point="S", direction=90, link="piston")],
    )


def _height(motion: Motion) -> Array:
    return motion.points["S"].position[:, 1]


def _values(bottom: float, motion: Motion) -> dict[str, Array]:
    return {"piston_travel": _height(motion) - bottom, "transmission_angle": angle_at(motion, "B", "C", "D")}


def _summary(study: Study) -> dict[str, Any]:
    stroke = study.extremes(_height)
    return {
        "stroke": stroke.span,
        "time_ratio": study.time_ratio(stroke),
        "beam_swing": study.extremes(lambda motion: motion.links["beam"].angle).span,
        "link_angle_max": study.extremes(lambda motion: motion.links["link"].angle).span / 2,
    }
