"""The four-bar linkage: a crank and a rocker on the frame, joined by a coupler."""

import cmath
import math
from collections.abc import Iterator
from typing import Any, Literal

from pydantic import Field

from cadmech.kit import (
    Angle,
    Array,
    Finding,
    InputError,
    Length,
    Mechanism,
    Motion,
    Parameters,
    Plot,
    Point,
    Sketch,
    Study,
    angle_at,
    linkage,
)

POOR_TRANSMISSION = 30.0  # Degrees from a straight line.
_UNITS = dict.fromkeys(
    ("transmission_angle", "transmission_angle_min", "transmission_angle_max", "rocker_swing"), "°"
)


class FourBar(Parameters):
    ground: Length = Field(150, description="From the crank's pivot A to the rocker's pivot D.")
    crank: Length = Field(40, description="The driven link, from A to B.")
    coupler: Length = Field(150, description="The floating link, from B to C.")
    rocker: Length = Field(80, description="The output link, from D to C.")
    circuit: Literal["open", "crossed"] = Field("open", description="Open has C to the left of B→D.")
    coupler_point: Point | None = Field(
        None,
        description="The point P on the coupler: [along, across] from B toward C. Left out: the middle.",
        examples=[[75, 40]],
    )
    origin: Point = Field((0, 0), description="Where the crank's pivot A stands.")
    ground_angle: Angle = Field(0, description="The direction from A to D.")

    @property
    def lengths(self) -> dict[str, float]:
        return {"ground": self.ground, "crank": self.crank, "coupler": self.coupler, "rocker": self.rocker}

    @property
    def grashof(self) -> str:
        """Grashof's class: the shortest link turns fully if it and the longest are less than the rest."""
        ordered = sorted(self.lengths.values())
        excess = (ordered[0] + ordered[3] - ordered[1] - ordered[2]) / ordered[3]
        if excess > -1e-12:
            return "triple-rocker" if excess > 1e-12 else "change-point"
        classes = ("double-crank", "crank-rocker", "double-rocker", "rocker-crank")
        return classes[[*self.lengths.values()].index(ordered[0])]


def four_bar(bar: FourBar) -> Mechanism:
    _require_closure(bar)

    def summary(study: Study) -> dict[str, Any]:
        transmission = study.extremes(_transmission_angle)
        swing = study.extremes(lambda motion: motion.links["rocker"].angle)
        rocks = swing.span < 360 or not study.cycle.closed
        return {
            "grashof": bar.grashof,
            "transmission_angle_min": transmission.low,
            "transmission_angle_max": transmission.high,
            "rocker_swing": swing.span if rocks else None,
            "time_ratio": study.time_ratio(swing) if rocks else None,
        }

    return linkage(
        _sketch(bar),
        values=lambda motion: {"transmission_angle": _transmission_angle(motion)},
        summary=summary,
        findings=transmission_findings,
        units=_UNITS,
        plots=[
            Plot.of_path("Coupler curve", "P"),
            Plot("Transmission angle", ["transmission_angle"]),
            *Plot.of_links("rocker", "coupler"),
        ],
    )


def _require_closure(bar: FourBar) -> None:
    longest = max(bar.lengths, key=lambda link: bar.lengths[link])
    length, others = bar.lengths[longest], {k: v for k, v in bar.lengths.items() if k != longest}
    rest = sum(others.values())
    if length >= rest * (1 - 1e-9):
        least = max(2 * max(others.values()) - rest, 0)
        raise InputError(
            f"{longest} = {length:g} is too long for the linkage to close and move. With "
            f"{', '.join(f'{link} = {value:g}' for link, value in others.items())} it must be between "
            f"{least:g} and {rest:g}, ends excluded; or make those add up to more than {length:g}"
        )


def _sketch(bar: FourBar) -> Sketch:
    """Drawn with the crank 60° from AD, or in the middle of its range if that is near or past a limit."""

    def corner(opposite: float, a: float, b: float) -> float:
        return math.acos(min(max((a * a + b * b - opposite**2) / (2 * a * b), -1), 1))

    low, high = (corner(abs(bar.coupler + s * bar.rocker), bar.crank, bar.ground) for s in (-1, 1))
    angle = math.pi / 3 if abs(math.pi / 3 - (low + high) / 2) < 0.4 * (high - low) else (low + high) / 2
    b, d = cmath.rect(bar.crank, angle), complex(bar.ground)
    side = 1 if bar.circuit == "open" else -1
    c = b + cmath.rect(bar.coupler, cmath.phase(d - b) + side * corner(bar.rocker, bar.coupler, abs(d - b)))
    turn = cmath.rect(1, math.radians(bar.ground_angle))
    placed = (complex(*bar.origin) + turn * point for point in (0, b, c, d))
    return Sketch(
        points={name: (point.real, point.imag) for name, point in zip("ABCD", placed, strict=True)},
        links={"frame": "AD", "crank": "AB", "coupler": "BC", "rocker": "DC"},
        driver="crank",
        lengths={("A", "B"): bar.crank, ("B", "C"): bar.coupler, ("D", "C"): bar.rocker},
        tracers={"P": ("coupler", bar.coupler_point or (bar.coupler / 2, 0))},
    )


def _transmission_angle(motion: Motion) -> Array:
    """Between coupler and rocker. Near 0° or 180° the coupler pushes at the pivot instead of turning it."""
    return angle_at(motion, "B", "C", "D")


def transmission_findings(study: Study) -> Iterator[Finding]:
    angle = study.extremes(_transmission_angle)
    worst, at = (angle.low, angle.low_at) if angle.low < 180 - angle.high else (angle.high, angle.high_at)
    # At a straight line the host already reports a dead center or a change point.
    if 0.01 < min(worst, 180 - worst) < POOR_TRANSMISSION:
        message = (
            f"the transmission angle reaches {worst:.1f}° at {at:.1f}°; a linkage that carries load should "
            f"keep it from {POOR_TRANSMISSION:g}° to {180 - POOR_TRANSMISSION:g}°"
        )
        yield Finding("warning", "transmission-angle", message, at)
