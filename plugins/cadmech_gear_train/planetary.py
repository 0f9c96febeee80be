"""The planetary set: which member does what, how fast each turns, and how the planets are phased."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Annotated, Literal, get_args

import numpy as np
from pydantic import Field

from cadmech.kit import (
    Array,
    Contact,
    Count,
    Cycle,
    InputError,
    Jet,
    Mechanism,
    Number,
    Parameters,
    Plot,
    Skeleton,
    Torque,
    Track,
    planar,
    turning,
)
from cadmech_gear_train.bodies import suited_stock
from cadmech_gear_train.figures import UNITS, Figures, cycle_length
from cadmech_gear_train.form import Shift, Teeth, ToothForm
from cadmech_gear_train.loads import loading, toothed
from cadmech_gear_train.mesh import Mesh, mesh_row
from cadmech_gear_train.planet_counts import Counts, counts_for, require_workable
from cadmech_gear_train.planet_parts import PlanetParts
from cadmech_gear_train.shifts import least_shifted

Member = Literal["sun", "carrier", "ring"]
_MEMBERS: tuple[Member, ...] = get_args(Member)
_SUN, _PLANET = 24, 18


class _Set(Parameters):
    sun: Teeth | None = Field(
        None, description=f"The sun's teeth. Left out: {_SUN}, or for the ratio.", examples=[_SUN]
    )
    planet: Teeth | None = Field(
        None, description=f"Each planet's teeth. Left out: {_PLANET}, or for the ratio.", examples=[_PLANET]
    )
    planet_step: Teeth | None = Field(
        None, description="The teeth of a second gear on each planet, which meets the ring.", examples=[15]
    )
    planets: Annotated[Count, Field(ge=1, le=8)] = Field(3, description="How many planets.")
    fixed: Literal["ring", "sun", "carrier", "none"] = Field("ring", description="The member that is held.")
    input: Member | None = Field(
        None,
        description="The driven member. Left out: the first free one of sun, carrier, ring.",
        examples=["sun"],
    )
    second_input: Member | None = Field(None, description="With none fixed: the other driven member.")
    second_input_ratio: Number | None = Field(None, description="Its speed over the input's, signed.")
    ratio: Number | None = Field(
        None, description="Input speed over output speed, signed, in place of tooth counts.", examples=[4]
    )
    torque: Torque = Field(1, description="On the input. It gives the torque on the other members.")
    shifts: tuple[Shift, ...] | None = Field(
        None,
        description="The profile shifts of the sun, the planet and its step. Left out: only where needed.",
    )


class Planetary(ToothForm, _Set):
    pass


@dataclass(frozen=True)
class _Roles:
    """The speed of `second` is `second_rate` times the input's; zero if it is fixed."""

    input: Member
    second: Member
    second_rate: float

    @classmethod
    def of(cls, given: Planetary) -> "_Roles":
        is_driven = (given.second_input is not None, given.second_input_ratio is not None)
        if is_driven != (given.fixed == "none",) * 2:
            raise InputError(
                f"fixed = '{given.fixed}': a second driven member needs all of fixed = 'none', second_input "
                "and second_input_ratio; give all three or none"
            )
        second = given.second_input or next(member for member in _MEMBERS if member == given.fixed)
        free = [member for member in _MEMBERS if member != second]
        if given.input == second:
            role = "second_input" if given.second_input else "fixed"
            raise InputError(f"input = '{second}' is also {role}; use '{free[0]}' or '{free[1]}'")
        return cls(given.input or free[0], second, given.second_input_ratio or 0.0)

    @property
    def output(self) -> Member:
        return next(member for member in _MEMBERS if member not in (self.input, self.second))

    def rates(self, basic_ratio: float) -> dict[str, float]:
        """With no loss the members' powers add up to zero, which is Willis's equation."""
        torques = _torque_shares(basic_ratio)
        output = -(torques[self.input] + torques[self.second] * self.second_rate) / torques[self.output]
        rates = {self.input: 1.0, self.second: self.second_rate, self.output: output}
        return {member: rates[member] for member in _MEMBERS}

    def ratio(self, basic_ratio: float) -> float:
        output = self.rates(basic_ratio)[self.output]
        return 1 / output if abs(output) > 1e-12 else math.inf


def _torque_shares(basic_ratio: float) -> dict[str, float]:
    return {"sun": 1.0, "carrier": -1 - basic_ratio, "ring": basic_ratio}


def planetary(given: Planetary) -> Mechanism:
    roles = _Roles.of(given)
    if given.ratio is None:
        planet = given.planet or _PLANET
        counts = Counts(given.sun or _SUN, planet, given.planet_step or planet, given.planets)
        require_workable(counts)
    elif given.planet_step or (given.sun and given.planet):
        raise InputError(
            f"ratio = {given.ratio:g} chooses the tooth counts; leave out planet_step, and sun or planet"
        )
    else:
        counts = counts_for(given.ratio, roles.ratio, given.planets, given.sun, given.planet)
    return _Gearset(given, roles, counts, *_meshes(given, counts)).mechanism()


def _meshes(given: Planetary, counts: Counts) -> list[Mesh]:
    """The ring takes the shift that gives both meshes one center distance."""
    teeth = counts[: 3 if given.planet_step else 2]

    def mesh(shifts: Sequence[float]) -> list[Mesh]:
        ring = shifts[0] + shifts[1] + shifts[-1]
        if not given.planet_step:
            return mesh_row(given, given.module, (*teeth, counts.ring), (*shifts, ring), ends_in_ring=True)
        outer = mesh_row(
            given, given.module, (counts.step, counts.ring), (shifts[2], ring), ends_in_ring=True
        )
        return mesh_row(given, given.module, teeth[:2], shifts[:2]) + outer

    if given.shifts is None:
        return least_shifted(given, teeth, mesh, lambda row: min(one.contact_ratio for one in row))
    if len(given.shifts) != len(teeth):
        raise InputError(
            f"shifts = {list(given.shifts)} must have {len(teeth)}: one for each of {list(teeth)} teeth"
        )
    return mesh(given.shifts)


@dataclass(frozen=True)
class _Gearset:
    given: Planetary
    roles: _Roles
    counts: Counts
    inner: Mesh
    outer: Mesh

    @cached_property
    def directions(self) -> dict[str, float]:
        """Of each planet from the center, on the carrier."""
        count = self.counts.planets
        return {f"planet_{index + 1}": math.tau * index / count for index in range(count)}

    @cached_property
    def centers(self) -> dict[str, complex]:
        return {
            link: cmath.rect(self.inner.center_distance, angle) for link, angle in self.directions.items()
        }

    @cached_property
    def rates(self) -> dict[str, float]:
        rates = self.roles.rates(self.counts.basic_ratio)
        spin = rates["carrier"] - (rates["sun"] - rates["carrier"]) * self.counts.sun / self.counts.planet
        return rates | dict.fromkeys(self.directions, spin)

    @property
    def way(self) -> float:
        """Of the torque on the sun for a counter-clockwise input. It picks the flanks that touch."""
        return -1.0 if self.roles.input == "carrier" else 1.0

    @cached_property
    def phases(self) -> dict[str, float]:
        """Each planet meets the sun's teeth, and is then turned by whole teeth until it meets the ring's."""
        phases: dict[str, float] = {}
        for link, direction in self.directions.items():
            first = self.inner.second_angle(0.0, direction, self.way)
            options = first + math.tau / self.counts.planet * np.arange(self.counts.planet)
            rings = np.array([self.outer.second_angle(angle, direction, -self.way) for angle in options])
            ring = phases.setdefault("ring", float(rings[0]))
            phases[link] = float(options[np.cos((rings - ring) * self.counts.ring).round(12).argmax()])
        return phases

    def tracks(self, at: Array) -> dict[str, Track]:
        turn, rates = np.radians(at), self.rates
        tracks = {
            member: turning(0j, Jet(rates[member] * turn, rates[member], 0.0))
            for member in map(str, _MEMBERS)
        }
        for link, center in self.centers.items():
            angle = Jet(self.phases[link] + rates[link] * turn, rates[link], 0.0)
            tracks[link] = turning(tracks["carrier"].point(center), angle)
        return tracks

    def _contacts(self) -> tuple[Contact, ...]:
        def where(direction: float, radius: float, way: int, at: Array) -> tuple[Array, Array]:
            outward = np.exp(1j * (direction + self.rates["carrier"] * np.radians(at)))
            return radius * outward, way * outward

        sides = {
            "sun": (self.inner, self.inner.pitch_point, 1),
            "ring": (self.outer, self.inner.center_distance + self.outer.pitch_point, -1),
        }
        return tuple(
            toothed((member, link), partial(where, direction, radius, way), mesh.pressure_angle)
            for link, direction in self.directions.items()
            for member, (mesh, radius, way) in sides.items()
        )

    def mechanism(self) -> Mechanism:
        given, roles, basic_ratio = self.given, self.roles, self.counts.basic_ratio
        shares = _torque_shares(basic_ratio)
        torques = {member: given.torque * share / shares[roles.input] for member, share in shares.items()}
        meshes = {
            ("sun", "planet"): self.inner,
            ("planet_step" if given.planet_step else "planet", "ring"): self.outer,
        }
        own = {"input": roles.input, "output": roles.output, "torques": torques}
        figures = Figures(meshes, self.rates, roles.ratio(basic_ratio), given.ratio, own)

        points = {link: f"P{index}" for index, link in enumerate(self.centers, 1)}
        links = {link: {"O": 0j} for link in ("frame", *_MEMBERS)} | {
            link: {point: 0j} for link, point in points.items()
        }
        links["carrier"] |= {point: self.centers[link] for link, point in points.items()}
        fixed = () if given.fixed == "none" else (given.fixed,)
        driven = {roles.input, given.second_input or roles.input}
        is_stepped = given.planet_step is not None
        parts = PlanetParts(
            self.inner, self.outer, is_stepped, self.centers, self.phases["ring"], given.fixed, driven
        )
        pin, thickness = suited_stock(figures.gears.values())
        second = [given.second_input] if given.fixed == "none" and given.second_input else []
        loads, load_units = loading(
            self._contacts(), points, driven=dict.fromkeys(second), output=roles.output
        )
        rates: dict[str, float] = {member: self.rates[member] for member in _MEMBERS}
        key = "second_input_ratio" if second else "planet_step"
        return planar(
            Skeleton(
                links, (), roles.input, self._contacts(), fixed, extent=2 * self.outer.second.root_radius
            ),
            self.tracks,
            parts.plan,
            pin_diameter=pin,
            thickness=thickness,
            cycle=Cycle(0.0, cycle_length(rates, key), closed=True),
            summary=figures.summary,
            findings=figures.findings,
            units=UNITS | load_units,
            loading=loads,
            plots=Plot.of_links(*_MEMBERS, "planet_1")[:2],
        )
