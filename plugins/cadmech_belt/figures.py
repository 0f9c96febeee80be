"""What the belts can carry, and what a drive reports."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from cadmech.kit import Finding, InputError, Study
from cadmech_belt.parameters import BeltDrive
from cadmech_belt.section import Section
from cadmech_belt.stages import Span

UNITS = {
    **dict.fromkeys(("length", "belt_width", "belt_thickness", "width_needed", "driver", "driven"), "mm"),
    **dict.fromkeys(("tight", "slack", "centrifugal", "initial"), "N"),
    **dict.fromkeys(("power", "power_max"), "W"),
    **dict.fromkeys(("speeds", "best_speed", "driven_speed"), "rpm"),
    **dict.fromkeys(("belt_speed", "best_belt_speed"), "mm/s"),
    "wrap_angle": "°",
}
_USUAL_STRESS = 2.0  # MPa
_RPM = 60 / math.tau


@dataclass(frozen=True)
class Duty:
    """A belt at its greatest `tension` and about to slip, in N, kg and m/s. `grip` is e to the μθ."""

    tension: float
    mass: float
    grip: float
    speed: float

    @property
    def centrifugal(self) -> float:
        return self.mass * self.speed**2

    @property
    def pull(self) -> float:
        """The tight run's tension less the slack one's. Only what is beyond the centrifugal part grips."""
        return max(self.tension - self.centrifugal, 0.0) * (1 - 1 / self.grip)

    @property
    def power(self) -> float:
        return self.pull * self.speed

    @property
    def at_best_speed(self) -> "Duty | None":
        """Power is greatest where the centrifugal part is a third of the tension."""
        if not self.mass:
            return None
        return Duty(self.tension, self.mass, self.grip, math.sqrt(self.tension / (3 * self.mass)))


class Figures:
    def __init__(self, given: BeltDrive, spans: Sequence[Span], section: Section) -> None:
        for one, other in (("max_tension", "max_stress"), ("mass_per_meter", "density")):
            if getattr(given, one) and getattr(given, other):
                raise InputError(
                    f"{other} = {getattr(given, other):g} stands in for {one}, which is given too; "
                    "leave one out"
                )
        self._given, self._spans, self._section = given, spans, section
        self._tension = given.max_tension or (given.max_stress or _USUAL_STRESS) * section.area
        self._mass = given.mass_per_meter or (given.density or 0.0) * section.area * 1e-6

    def summary(self, study: Study) -> dict[str, Any]:
        spans, speed = self._spans, study.sampled.speed
        best = self._duty(spans[0], speed).at_best_speed
        return {
            "ratio": 1 / spans[-1].driven.rate,
            "speeds": {pulley.link: pulley.rate * speed * _RPM for span in spans for pulley in span.pulleys},
            "belt_width": self._section.width,
            "belt_thickness": self._section.thickness,
            "best_belt_speed": best and 1e3 * best.speed,
            "stages": [self._stage(span, speed) for span in spans],
            "tensions": [_tensions(span, self._duty(span, speed)) for span in spans],
            "steps": [row for span in spans if len(span.steps) > 1 for row in self._steps(span, speed)]
            or None,
        }

    def findings(self, study: Study) -> Iterator[Finding]:
        for span in self._spans:
            duty, load = self._duty(span, study.sampled.speed), self._load(span)
            if duty.centrifugal >= duty.tension:
                limit = math.sqrt(duty.tension / duty.mass) / _belt_rate(span) * _RPM
                message = (
                    f"{span.name}'s own mass pulls it with {duty.centrifugal:.4g} N, and it may carry "
                    f"{duty.tension:.4g} N; keep drive.speed under {limit:.4g} rpm"
                )
                yield Finding("error", "belt-too-fast", message)
            elif load and load > duty.power:
                message = (
                    f"{span.name} slips at {duty.power:.4g} W, and power = {self._given.power:g} asks "
                    f"{load:.4g} W of it; it needs more width, tension, wrap or speed"
                )
                yield Finding("error", "belt-slips", message)

    def _duty(self, span: Span, speed: float) -> Duty:
        grip = math.exp(self._given.friction * self._section.wedging * span.wrap)
        return Duty(self._tension, self._mass, grip, abs(speed) * _belt_rate(span))

    def _load(self, span: Span) -> float | None:
        """Each stage before it has lost its slip."""
        return self._given.power and self._given.power * (1 - self._given.slip) ** (span.number - 1)

    def _stage(self, span: Span, speed: float) -> dict[str, Any]:
        duty, load, is_v = self._duty(span, speed), self._load(span), self._given.belt == "v"
        best, share = duty.at_best_speed, load / duty.power if load and duty.power > 1e-12 else None
        return {
            "belt": span.name,
            "length": span.path.length,
            "wrap_angle": math.degrees(span.wrap),
            "belt_speed": 1e3 * duty.speed,
            "power": duty.power,
            "best_speed": best and best.speed / _belt_rate(span) * _RPM,
            "power_max": best and best.power,
            "width_needed": share * self._section.width if share and not is_v else None,
            "belts_needed": math.ceil(share) if share and is_v else None,
        }

    def _steps(self, span: Span, speed: float) -> Iterator[dict[str, Any]]:
        rpm = math.copysign(span.driver.rate, span.driven.rate) * (1 - self._given.slip) * speed * _RPM
        for step, (driver, driven) in enumerate(span.steps, 1):
            sizes = {"driver": driver, "driven": driven, "driven_speed": rpm * driver / driven}
            yield {"belt": span.name, "step": step, **sizes}


def _belt_rate(span: Span) -> float:
    """Meters of belt for a radian of the input. The belt keeps up with its driver."""
    return abs(span.driver.rate) * span.driver.wheel.radius / 1e3


def _tensions(span: Span, duty: Duty) -> dict[str, Any]:
    return {
        "belt": span.name,
        "tight": duty.tension,
        "slack": duty.tension - duty.pull,
        "centrifugal": duty.centrifugal,
        "initial": duty.tension - duty.pull / 2,
    }
