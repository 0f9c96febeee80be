"""The driver and the wheel of a Geneva drive."""

import cmath
import math

import numpy as np

from cadmech.kit import (
    Arc,
    Axle,
    Body,
    Disc,
    Fitting,
    InputError,
    Line,
    Loop,
    Placement,
    Plan,
    Prism,
    Region,
    Sizes,
    circle,
    hull,
    placed,
    repeated,
)
from cadmech_intermittent.indexing import Indexing

_STEEL, _PAD_COLOR = "#c9ced6", "#f2b134"
_HORN = 0.6  # The wheel's width beside a slot's mouth, in pin diameters.
_SECTOR = 0.72  # An internal drive's locking radius, in cranks.
_PAD = math.radians(32)  # Half the arc that each of its pads covers.


def thickest_pin(drive: Indexing) -> float:
    """The crank has to hold the pin and the lock, and to pass the wheel's shaft."""
    return min(drive.crank / 4, (drive.distance - drive.crank) / 2.8)


def lock_contact(drive: Indexing) -> complex:
    """The direction from the driver's axis to a place, on the +Y side, where the lock bears on the wheel."""
    return -cmath.rect(1, -_PAD / 2) if drive.internal else cmath.rect(1, drive.handover / 2)


def geneva_plan(drive: Indexing, sizes: Sizes) -> Plan:
    if sizes.pin_diameter > 1.005 * thickest_pin(drive):
        raise InputError(
            f"stock.pin_diameter = {sizes.pin_diameter:g} is too thick for slots = {drive.slots} at "
            f"center_distance = {drive.distance:g}; use at most {thickest_pin(drive):.3g} mm"
        )
    return _internal(drive, sizes) if drive.internal else _external(drive, sizes)


def _external(drive: Indexing, sizes: Sizes) -> Plan:
    """The locking disc stands on the crank, in the wheel's layer."""
    hollow = drive.crank - sizes.hole_radius - _HORN * sizes.pin_diameter
    radius = hollow - sizes.play
    outline = _cross(drive, sizes.hole_radius, hollow)
    depth = _relief(drive, radius, outline, sizes.margin)
    # A wheel of many slots sweeps over the driver's axis. The shaft then ends below it, beside the disc.
    holds_shaft = depth > sizes.head_radius + sizes.play
    if not holds_shaft:
        depth = min(depth, -sizes.head_radius - sizes.margin)
    horn = cmath.rect(radius, drive.handover)
    rim = Arc(0j, radius, drive.handover, math.tau - 2 * drive.handover)
    center = (radius**2 - depth**2) / (2 * (horn.real - depth))
    spread = cmath.phase(horn - center)
    disc = (rim, Arc(center, center - depth, -spread, 2 * spread - math.tau))
    crank = hull([Disc(0j, radius + sizes.play), Disc(drive.crank, sizes.boss_radius)])
    bodies = (
        Body("driver", "driver", Region(crank, (_pin_section(drive, sizes),))),
        Body("lock", "driver", Region(disc), level_with="wheel", on="driver", fits=("wheel",)),
        Body("wheel", "wheel", Region(outline), envelope=Region(circle(abs(outline[0].start)))),
    )
    on_shaft = ("driver", "lock") if holds_shaft else ("driver",)
    footprint = (drive.distance + drive.mouth * (0.3 + 0.5j),)
    return Plan(bodies, footprint=footprint) + _pins(drive, sizes, on_shaft, "wheel")


def _cross(drive: Indexing, half_width: float, hollow: float) -> Loop:
    """Each slot lies between two horns, and a hollow for the disc follows. The first points along -X."""
    corner, station = complex(drive.mouth, half_width), cmath.rect(drive.distance, drive.half_step)
    bottom, tip = drive.distance - drive.crank, complex(drive.mouth, drive.crank - hollow)
    edges = (
        Line(tip.conjugate(), corner.conjugate()),
        Line(corner.conjugate(), complex(bottom, -half_width)),
        Arc(bottom, half_width, -math.pi / 2, -math.pi),
        Line(complex(bottom, half_width), corner),
        Line(corner, tip),
        Arc(station, hollow, -math.pi / 2, -2 * drive.handover),
    )
    return placed(repeated(edges, drive.slots), 0j, -1)


def _relief(drive: Indexing, radius: float, wheel: Loop, margin: float) -> float:
    """Where the arc that is cut from the disc crosses the crank's line, to let the wheel's horns by."""
    turn = np.linspace(-drive.handover, drive.handover, 241)[:, None]
    corners = np.array([wheel[0].start, wheel[0].end, wheel[4].start, wheel[4].end])
    seen = (drive.distance + corners * np.exp(1j * drive.wheel_angle(turn).value)) * np.exp(-1j * turn)
    points = (seen.reshape(-1, 1) + margin * np.exp(1j * np.linspace(0, math.tau, 24))).ravel()
    horn = cmath.rect(radius, drive.handover)
    points = points[(abs(points) < radius) & (points.real < horn.real)]
    centers = (radius**2 - abs(points) ** 2) / (2 * (horn.real - points.real))
    center = float(centers.min(initial=drive.distance))
    return center - abs(horn - center)


def _internal(drive: Indexing, sizes: Sizes) -> Plan:
    """A slotted ring hangs from a spider. The locking sector, opposite the pin, runs in pads under it."""
    pin, radius = sizes.pin_diameter, _SECTOR * drive.crank
    rim = circle(drive.distance + drive.crank + 1.5 * pin)
    stations = [-cmath.rect(1, math.tau * index / drive.slots) for index in range(drive.slots)]
    to_slot = cmath.rect(1, -drive.half_step)

    face = Arc(drive.distance, radius + sizes.play, _PAD, -2 * _PAD)
    back = Arc(drive.distance, radius + 1.2 * pin, -_PAD, 2 * _PAD)
    pads = [
        placed((face, Line(face.end, back.start), back, Line(back.end, face.start)), 0j, station)
        for station in stations
    ]
    reach = drive.distance - 0.55 * drive.crank
    studs = [circle(0.5 * pin, reach * station) for station in stations]
    windows = [circle(0.55 * drive.crank - 1.2 * pin, drive.distance * station) for station in stations]
    ring = Region(rim, (placed(_groove(drive, sizes.hole_radius), 0j, -to_slot), *pads, *windows))
    bodies = (
        Body("driver", "driver", Region(_sector_crank(drive, radius, pin), (_pin_section(drive, sizes),))),
        Body("wheel", "wheel", ring, envelope=Region(rim, (circle(drive.distance - drive.crank),))),
        Body("spider", "wheel", Region(_spider(drive, reach, pin), tuple(studs))),
        *(Body(f"stud_{n}", "wheel", Region(stud), "spider", on="wheel") for n, stud in enumerate(studs, 1)),
    )
    prisms = [Prism(Region(pad), -sizes.pitch, sizes.thickness) for pad in pads]
    fittings = tuple(
        Fitting(f"pad_{n}", "wheel", (prism,), Placement(), _PAD_COLOR, fits=("driver",), down_to="driver")
        for n, prism in enumerate(prisms, 1)
    )
    footprint = (drive.distance * (1.5 + 0.7j),)
    return Plan(bodies, fittings=fittings, footprint=footprint) + _pins(drive, sizes, ("driver",), "spider")


def _groove(drive: Indexing, half_width: float) -> Loop:
    """The slots, the first along +X, and between them the lobes that the pin goes round in the dwell."""
    end, station = drive.distance + drive.crank, cmath.rect(drive.distance, drive.half_step)
    edges = (
        Line(complex(drive.mouth, -half_width), complex(end, -half_width)),
        Arc(end, half_width, -math.pi / 2, math.pi),
        Line(complex(end, half_width), complex(drive.mouth, half_width)),
        Arc(station, drive.crank - half_width, -math.pi / 2, -2 * drive.handover),
    )
    return repeated(edges, drive.slots)


def _spider(drive: Indexing, reach: float, half_width: float) -> Loop:
    """A spoke to each lobe, the first along -X."""
    crotch = cmath.rect(half_width / math.sin(drive.half_step), drive.half_step)
    end = Arc(reach, half_width, -math.pi / 2, math.pi)
    spoke = (Line(crotch.conjugate(), end.start), end, Line(end.end, crotch))
    return placed(repeated(spoke, drive.slots), 0j, -1)


def _sector_crank(drive: Indexing, radius: float, half_width: float) -> Loop:
    sector = Arc(0j, radius, math.pi - drive.handover, 2 * drive.handover)
    boss, waist = Arc(drive.crank, half_width, -math.pi / 2, math.pi), 1j * half_width
    return (
        sector,
        Line(sector.end, -waist),
        Line(-waist, boss.start),
        boss,
        Line(boss.end, waist),
        Line(waist, sector.start),
    )


def _pin_section(drive: Indexing, sizes: Sizes) -> Loop:
    return circle(sizes.pin_diameter / 2, drive.crank)


def _pins(drive: Indexing, sizes: Sizes, on_shaft: tuple[str, ...], hub: str) -> Plan:
    """The two shafts, and the pin that is pressed into the crank."""
    shafts = (
        Axle("O", "driver", 0j, dict.fromkeys(on_shaft, 0j), 0j, keyed=True, handle="wheel"),
        Axle("W", "wheel", 0j, {hub: 0j}, complex(drive.distance), keyed=True, handle="coupling"),
    )
    prism = Prism(Region(_pin_section(drive, sizes)), 0.0, sizes.top(1))
    pin = Fitting("drive_pin", "driver", (prism,), Placement(), _STEEL, fits=("wheel",))
    return Plan(axles=shafts, fittings=(pin,))
