"""Spur gears on fixed shafts, in a row along +X. A reverted train's second stage comes back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, StrictBool

from cadmech.kit import (
    Array,
    Axle,
    Body,
    Contact,
    Cycle,
    InputError,
    Jet,
    Mechanism,
    Number,
    Parameters,
    Plan,
    Plot,
    Sizes,
    Skeleton,
    Track,
    planar,
    turning,
)
from cadmech_gear_train.bodies import suited_stock, swept, wheel
from cadmech_gear_train.counts import Stages, stages_for
from cadmech_gear_train.figures import UNITS, Figures, cycle_length
from cadmech_gear_train.form import Module, Shift, Teeth, ToothForm
from cadmech_gear_train.loads import loading, toothed
from cadmech_gear_train.mesh import Mesh, mesh_row
from cadmech_gear_train.reverted import span, stretched, why_not_coaxial
from cadmech_gear_train.shifts import least_shifted

_DEFAULT, _DEFAULT_REVERTED = ((20, 41), (18, 45)), ((20, 44), (23, 41))
_HANDLES: dict[str, Literal["wheel", "coupling"]] = {"input": "wheel", "output": "coupling"}
_Stage = Annotated[tuple[Teeth, ...], Field(min_length=2, max_length=12)]


class _Train(Parameters):
    stages: Annotated[tuple[_Stage, ...], Field(min_length=1, max_length=8)] | None = Field(
        None,
        description="Lists of tooth counts that mesh in a row. Each stage ends on the next one's shaft.",
        examples=[[list(stage) for stage in _DEFAULT]],
    )
    ratio: Number | None = Field(
        None, description="Input speed over output speed, signed, in place of stages.", examples=[12]
    )
    reverted: StrictBool = Field(False, description="Two stages, with the output in line with the input.")
    modules: tuple[Module, ...] | None = Field(None, description="One for each stage, if they differ.")
    shifts: tuple[tuple[Shift, ...], ...] | None = Field(
        None, description="Each gear's profile shift in modules, like stages. Left out: only where needed."
    )


class GearTrain(ToothForm, _Train):
    pass


@dataclass
class _Shaft:
    link: str
    place: float
    rate: float = 1.0
    phase: float = 0.0
    gears: list[str] = field(default_factory=list)


def gear_train(given: GearTrain) -> Mechanism:
    rows = _mesh_stages(given, _tooth_counts(given))
    shafts, meshes, levels = [_Shaft("input", 0.0)], dict[tuple[str, str], Mesh](), dict[str, str]()
    contacts = []
    for number, row in enumerate(rows, 1):
        names = [f"gear_{len(levels) + index}" for index in range(1, len(row) + 2)]
        levels |= dict.fromkeys(names, names[0])
        shafts[-1].gears.append(names[0])
        along = -1 if given.reverted and number == 2 else 1
        for pair, mesh in zip(pairwise(names), row, strict=True):
            driver, meshes[pair] = shafts[-1], mesh
            way = math.copysign(1, driver.rate)
            kind = "idler" if pair[1] != names[-1] else "countershaft"
            link = f"{kind}_{1 + sum(shaft.link.startswith(kind) for shaft in shafts)}"
            link = "output" if kind != "idler" and number == len(rows) else link
            phase = mesh.second_angle(driver.phase, math.acos(along), way) % (math.tau / mesh.second.teeth)
            rate = -driver.rate * mesh.first.teeth / mesh.second.teeth
            shafts.append(_Shaft(link, driver.place + along * mesh.center_distance, rate, phase, [pair[1]]))
            contacts.append(_contact((driver.link, link), driver.place, along, mesh))
    if given.reverted:
        shafts[-1].place = 0.0

    rates = {shaft.link: shaft.rate for shaft in shafts}
    figures = Figures(meshes, rates, 1 / rates["output"], given.ratio, {})
    gears, points = figures.gears, {f"O{index}": shaft for index, shaft in enumerate(shafts, 1)}
    links = {"frame": {point: complex(shaft.place) for point, shaft in points.items()}}
    links |= {shaft.link: {point: 0j} for point, shaft in points.items()}
    largest = max(gear.tip_radius for gear in gears.values())

    def tracks(at: Array) -> dict[str, Track]:
        turn = np.radians(at)
        return {s.link: turning(complex(s.place), Jet(s.phase + s.rate * turn, s.rate, 0.0)) for s in shafts}

    def plan(sizes: Sizes) -> Plan:
        parts = Plan(footprint=(0.4j * largest, -0.4j * largest))
        for point, shaft in points.items():
            for name in shaft.gears:
                mates = tuple(first for first, second in meshes if second == name)
                region, envelope = wheel(gears[name], sizes), swept(gears[name])
                parts += Plan(
                    (Body(name, shaft.link, region, levels[name], None, mates, envelope, hub=True),)
                )
            holes, place = dict.fromkeys(shaft.gears, 0j), complex(shaft.place)
            parts += Plan(
                axles=(
                    Axle(point, shaft.link, 0j, holes, place, keyed=True, handle=_HANDLES.get(shaft.link)),
                )
            )
        return parts

    pin, thickness = suited_stock(gears.values())
    loads, load_units = loading(contacts, {shaft.link: point for point, shaft in points.items()})
    return planar(
        Skeleton(links, (), "input", tuple(contacts), extent=2 * largest),
        tracks,
        plan,
        pin_diameter=pin,
        thickness=thickness,
        cycle=Cycle(0.0, cycle_length(rates, "stages" if given.ratio is None else "ratio"), closed=True),
        summary=figures.summary,
        findings=figures.findings,
        units=UNITS | load_units,
        loading=loads,
        plots=Plot.of_links(*[link for link in links if link != "frame"])[:2],
    )


def _contact(links: tuple[str, str], center: float, along: int, mesh: Mesh) -> Contact:
    return toothed(
        links, lambda _: (complex(center + along * mesh.pitch_point), complex(along)), mesh.pressure_angle
    )


def _tooth_counts(given: GearTrain) -> Stages:
    if given.ratio is None:
        return given.stages or (_DEFAULT_REVERTED if given.reverted else _DEFAULT)
    if given.stages:
        raise InputError(
            f"ratio = {given.ratio:g} chooses the tooth counts, but stages gives them; leave one out"
        )
    if not 1e-3 <= abs(given.ratio) <= 1e3:
        raise InputError(f"ratio = {given.ratio:g} must be from 0.001 to 1000, with either sign")
    modules = given.modules or (given.module,)
    return stages_for(given.ratio, (modules[0], modules[-1]) if given.reverted else None)


def _mesh_stages(given: GearTrain, stages: Stages) -> list[list[Mesh]]:
    shape = [len(stage) for stage in stages]
    modules = given.modules or (given.module,) * len(stages)
    if len(modules) != len(stages):
        raise InputError(f"modules = {list(modules)} must have one for each of the {len(stages)} stages")
    if given.shifts and [len(row) for row in given.shifts] != shape:
        raise InputError(
            f"shifts = {[*map(list, given.shifts)]} must be like {[[0] * count for count in shape]}"
        )
    if given.reverted and len(stages) != 2:
        raise InputError(
            f"reverted = true needs two stages, and stages = {[*map(list, stages)]} has {len(stages)}"
        )

    def stage(index: int, shifts: Sequence[float] | None) -> list[Mesh]:
        def mesh(shifts: Sequence[float]) -> list[Mesh]:
            return mesh_row(given, modules[index], stages[index], shifts)

        return mesh(shifts) if shifts else least_shifted(given, stages[index], mesh, _least_contact)

    rows = [stage(index, given.shifts[index] if given.shifts else None) for index in range(len(stages))]
    if given.reverted and abs(span(rows[0]) - span(rows[1])) > 1e-6:
        nominal = [sum(m.first.pitch_radius + m.second.pitch_radius for m in row) for row in rows]
        if given.shifts or abs(nominal[0] - nominal[1]) > 1e-6:
            raise InputError(
                why_not_coaxial(stages, modules, [span(row) for row in rows] if given.shifts else nominal)
            )
        shorter = int(span(rows[1]) < span(rows[0]))
        rows[shorter] = stretched(
            rows[shorter], span(rows[1 - shorter]), lambda shifts: stage(shorter, shifts)
        )
    return rows


def _least_contact(row: Sequence[Mesh]) -> float:
    return min(mesh.contact_ratio for mesh in row)
