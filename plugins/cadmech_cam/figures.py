"""What a cam reports, and what it warns of."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from cadmech.kit import Angle, Array, Finding, Motion, Parameters, Plot, Study
from cadmech_cam import elastic, loads
from cadmech_cam.envelope import Envelope
from cadmech_cam.program import Program
from cadmech_cam.spring import Sprung

_LENGTHS = (
    "lift",
    "base_radius",
    "curvature_radius_min",
    "face_width",
    "nose_radius",
    "flank_radius",
    "length",
)
UNITS = {
    **dict.fromkeys((*_LENGTHS, "arm_length", "pivot_distance"), "mm"),
    **dict.fromkeys(("pressure_angle", "pressure_angle_max", "flank_angle", "angle", "swing"), "°"),
    **dict.fromkeys(("lift_velocity", "velocity_max"), "mm/s"),
    **dict.fromkeys(("lift_acceleration", "acceleration_max"), "mm/s²"),
    **dict.fromkeys(("lift_jerk", "jerk_max"), "mm/s³"),
    **elastic.UNITS,
    **loads.UNITS,
}
_PLOTS = (
    Plot("Lift", ["lift"]),
    Plot("Velocity", {"velocity": "lift_velocity"}),
    Plot("Acceleration", {"acceleration": "lift_acceleration"}),
    Plot("Jerk", {"jerk": "lift_jerk"}),
    Plot("Pressure angle", ["pressure_angle"]),
)


class Limited(Parameters):
    pressure_angle_limit: Annotated[Angle, Field(ge=1, le=89)] = Field(
        30, description="A steeper pressure angle draws a warning."
    )


def in_time(lift: Array, speed: float, acceleration: float) -> Array:
    """The lift's derivatives by time, for a cam whose own acceleration is steady."""
    return np.array(
        [
            lift[0],
            lift[1] * speed,
            lift[2] * speed**2 + lift[1] * acceleration,
            lift[3] * speed**3 + 3 * lift[2] * speed * acceleration,
        ]
    )


@dataclass(frozen=True)
class Figures:
    """`envelopes` are all the edges that drive the follower. `remedy` says how to be rid of undercut."""

    envelopes: Sequence[Envelope]
    given: Limited
    own: Mapping[str, Any] = field(default_factory=dict)
    remedy: Callable[[], str] = lambda: "use a smaller roller_radius or a gentler lift"

    @property
    def program(self) -> Program:
        return self.envelopes[0].program

    @cached_property
    def _elastic(self) -> elastic.Elastic | None:
        return elastic.Elastic.of(self.given, self.program)

    @property
    def plots(self) -> tuple[Plot, ...]:
        return _PLOTS + (elastic.PLOTS if self._elastic else ())

    @property
    def _per_travel(self) -> float:
        """`at` for one unit of the cam's travel."""
        return math.degrees(1) if self.program.repeats else 1.0

    def _where(self, *places: float) -> str:
        unit = "°" if self.program.repeats else " mm"
        return ", ".join(f"{round(place * self._per_travel, 2):g}{unit}" for place in places)

    def values(self, motion: Motion) -> dict[str, Array]:
        x = motion.at / self._per_travel
        lift = self.program(x)
        names = ("lift", "lift_velocity", "lift_acceleration", "lift_jerk")
        values = dict(zip(names, in_time(lift, motion.speed, motion.acceleration), strict=True))
        if self._elastic:
            error = self._elastic.error(x, motion.speed)
            values |= {"follower_response": lift[0] + error, "follower_error": error}
        return values | {"pressure_angle": self.envelopes[0].pressure_angle(x, lift)}

    def summary(self, study: Study) -> dict[str, Any]:
        first, program = self.envelopes[0], self.program
        has_corners = bool(first.corners)
        return {
            **self.own,
            "lift": program.stroke,
            "swing": math.degrees(program.stroke / first.follower.arm) if first.follower.arm else None,
            "pressure_angle_max": max(envelope.steepest[0] for envelope in self.envelopes),
            "curvature_radius_min": min(
                *(e.sharpest[0] for e in self.envelopes), 0.0 if has_corners else math.inf
            ),
            "undercut": any(envelope.is_undercut for envelope in self.envelopes),
            "face_width": None if first.tip.normal is None else first.face[1] - first.face[0],
            "jump_speed": self._jump_speed(study),
            **(self._elastic.figures(study.sampled.speed) if self._elastic else {}),
            **(self._contact_forces(study) if study.has_forces else {}),
            "segments": [self._segment(*segment, study.sampled) for segment in program.segments],
        }

    def _segment(self, start: float, stop: float, law: str, motion: Motion) -> dict[str, Any]:
        """The peaks are those within the segment. A jump at one of its ends is a finding instead."""
        program, rates = self.program, (motion.speed, motion.acceleration)
        first, last = program(np.array([start + 1e-12, stop - 1e-12]))[0]

        def peak(order: int) -> float:
            return program.greatest(lambda _, lift: abs(in_time(lift, *rates)[order]), start, stop)[0]

        return {
            "angle" if program.repeats else "length": (stop - start) * self._per_travel,
            "lift": round(last - first, 8),
            "law": law,
            "velocity_max": peak(1),
            "acceleration_max": peak(2),
            "jerk_max": peak(3),
        }

    def _contact_forces(self, study: Study) -> dict[str, float]:
        force = study.extremes(lambda motion: loads.contact_force(self.envelopes, study.forces(motion)))
        return {"contact_force_min": force.low, "contact_force_max": force.high}

    def _jump_speed(self, study: Study) -> float | None:
        """In the drive's units. With forces, all the masses and loads count, and gravity."""
        if not isinstance(self.given, Sprung):
            return None
        speed = self.given.jump_speed(self.program)
        if study.has_forces:
            speed = 0.0 if self.program.jumps(1) else loads.jump_speed(self.envelopes, study)
        return speed and speed * (60 / math.tau if self.program.repeats else 1)

    def undercut(self) -> Finding | None:
        first, (radius, place) = self.envelopes[0], min(envelope.sharpest for envelope in self.envelopes)
        if first.is_pointed or not (first.corners or radius <= 0):
            return None
        if first.corners:
            place = first.corners[0]
            message = (
                f"the cam is undercut: its speed jumps at {self._where(*first.corners)}, which only a knife "
                "can follow, at any size; use law = 'modified-uniform' in place of 'uniform'"
            )
        else:
            message = f"the cam is undercut at {self._where(place)}, with a radius of {radius:.3g} mm"
            message += f"; {self.remedy()}"
        return Finding("error", "undercut", message, place * self._per_travel)

    def findings(self, study: Study) -> Iterator[Finding]:
        scale = self._per_travel
        if undercut := self.undercut():
            yield undercut

        angle, place = max(envelope.steepest for envelope in self.envelopes)
        if angle > self.given.pressure_angle_limit + 1e-6:
            message = (
                f"the pressure angle reaches {angle:.1f}° at "
                f"{self._where(place)}, above pressure_angle_limit "
                f"= {self.given.pressure_angle_limit:g}; a larger cam lowers it"
            )
            yield Finding("warning", "pressure-angle", message, place * scale)

        for order, name, effect in (
            (1, "velocity", "is a blow"),
            (2, "acceleration", "makes it ring at speed"),
        ):
            if places := self.program.jumps(order):
                message = f"the follower's {name} jumps at {self._where(*places)}, which {effect}"
                yield Finding("warning", f"{name}-jump", message, places[0] * scale)

        speed = abs(study.sampled.speed) * (60 / math.tau if self.program.repeats else 1)
        if (jump := self._jump_speed(study)) is not None and speed > jump:
            message = f"the follower leaves the cam above drive.speed = {jump:.4g}; use a stronger spring"
            yield Finding("warning", "jump-speed", message)
