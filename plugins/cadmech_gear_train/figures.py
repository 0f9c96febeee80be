"""What gears report, and what they warn of."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from cadmech.kit import Finding, InputError, Study
from cadmech_gear_train.mesh import Mesh
from cadmech_gear_train.teeth import Gear

_LENGTHS = (
    "pitch_diameter",
    "tip_diameter",
    "root_diameter",
    "center_distance",
    "backlash",
    "tip_interference",
)
UNITS = {
    **dict.fromkeys((*_LENGTHS, "stroke", "travel", "travel_per_turn"), "mm"),
    **{"speeds": "rpm", "torques": "N·m", "pressure_angle": "°", "rack_speed": "mm/s"},
}
_MOST_TURNS = 1000
_RATIO_TOLERANCE = 0.005


def cycle_length(rates: Mapping[str, float], key: str) -> float:
    """The input's degrees for one turn of the slowest link that turns.

    `rates` are against the input, and `key` is the parameter that sets them.
    """
    speeds = [abs(rate) for rate in rates.values() if abs(rate) > 1e-12]
    if max(speeds) > _MOST_TURNS * min(speeds) * (1 + 1e-9):
        raise InputError(
            f"{key}: one shaft would be {max(speeds) / min(speeds):,.0f} times as fast as another; a whole "
            f"cycle can be checked and animated for {_MOST_TURNS:,} at most"
        )
    return 360 / min(speeds)


def gear_row(name: str, gear: Gear) -> dict[str, Any]:
    return {
        "name": name,
        "teeth": gear.teeth,
        "shift": gear.shift,
        "pitch_diameter": 2 * gear.pitch_radius,
        "tip_diameter": 2 * gear.tip_radius,
        "root_diameter": 2 * gear.root_radius,
        "undercut": gear.is_undercut,
    }


def undercut_findings(gears: Mapping[str, Gear]) -> Iterator[Finding]:
    for name, gear in gears.items():
        if gear.is_undercut:
            message = (
                f"{name} is undercut, which weakens its {gear.teeth} teeth; a profile shift of "
                f"{math.ceil(100 * gear.shift_without_undercut) / 100:g} would avoid it"
            )
            yield Finding("warning", "undercut", message)


def contact_findings(pair: str, contact_ratio: float) -> Iterator[Finding]:
    if contact_ratio < 1:
        message = (
            f"{pair} have a contact ratio of {contact_ratio:.2f}, so one tooth lets go before the next takes "
            "over; use more teeth, or another profile shift or pressure angle"
        )
        yield Finding("error", "contact-ratio", message)


@dataclass(frozen=True)
class Figures:
    """`meshes` are by the names of their two gears, and `rates` give each link's speed against the input."""

    meshes: Mapping[tuple[str, str], Mesh]
    rates: Mapping[str, float]
    ratio: float
    asked_ratio: float | None
    own: Mapping[str, Any]

    @property
    def gears(self) -> dict[str, Gear]:
        pairs = ((names, (mesh.first, mesh.second)) for names, mesh in self.meshes.items())
        return {name: gear for names, gears in pairs for name, gear in zip(names, gears, strict=True)}

    def summary(self, study: Study) -> dict[str, Any]:
        rpm = study.sampled.speed * 60 / math.tau
        return {
            "ratio": self.ratio,
            "speeds": {link: rate * rpm for link, rate in self.rates.items()},
            **self.own,
            "gears": [gear_row(name, gear) for name, gear in self.gears.items()],
            "meshes": [
                {
                    "gears": "/".join(names),
                    "center_distance": mesh.center_distance,
                    "pressure_angle": math.degrees(mesh.pressure_angle),
                    "contact_ratio": mesh.contact_ratio,
                    "backlash": mesh.backlash,
                    "tip_interference": mesh.tip_interference,
                    "ring_interference": mesh.ring_interference,
                }
                for names, mesh in self.meshes.items()
            ],
        }

    def findings(self, _: Study) -> Iterator[Finding]:
        for (first, second), mesh in self.meshes.items():
            yield from contact_findings(f"{first} and {second}", mesh.contact_ratio)
            if mesh.ring_interference:
                message = (
                    f"the tips of {first} and {second} foul each other as "
                    "they leave the mesh; the ring needs "
                    f"more than {mesh.second.teeth - mesh.first.teeth} teeth over the planet"
                )
                yield Finding("error", "ring-interference", message)
        yield from undercut_findings(self.gears)
        if self.asked_ratio and abs(self.ratio / self.asked_ratio - 1) > _RATIO_TOLERANCE:
            message = (
                f"ratio = {self.asked_ratio:g} is not met: the nearest tooth counts give {self.ratio:.6g}"
            )
            yield Finding("warning", "ratio", message)
