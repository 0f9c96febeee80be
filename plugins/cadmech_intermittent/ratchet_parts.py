"""The wheel, pawls, springs and links of a ratchet."""

import cmath
import math
from dataclasses import replace

import numpy as np

from cadmech.kit import (
    CONTACT_GAP,
    Axle,
    Body,
    Disc,
    InputError,
    Line,
    Plan,
    Region,
    Sizes,
    circle,
    elbow,
    extension_spring,
    hull,
    placed,
    repeated,
)
from cadmech_intermittent.pawl import Pawl
from cadmech_intermittent.strokes import Strokes

_PIN, _KNEE, _BOSS, _ABOVE_TEETH = 0.1, 0.095, 0.12, 0.035  # In the wheel's radii.
_LEG, _TAPER = math.radians(62), math.radians(17)  # The leg's angle to the rim, and half that of its point.

# Each pawl with the names of its pivot, its nose, its spring's pin, its spring and that spring's two eyes.
PAWLS = {
    "driving_pawl": ("D", "N", "E", "driving_spring", ("driving_eye_1", "driving_eye_2")),
    "holding_pawl": ("H", "M", "F", "holding_spring", ("holding_eye_1", "holding_eye_2")),
}


def thickest_pin(strokes: Strokes) -> float:
    """The pawls have to hold theirs, and the crank two side by side."""
    return min(_PIN * strokes.pawl.radius, strokes.crank / 2.4)


def knee(pawl: Pawl) -> complex:
    """Where the spring pulls, in the pawl's own coordinates. The pawl arches over the teeth through it."""
    up = -1j * pawl.face * cmath.rect(1, _LEG)
    along, height = (pawl.nose / up).real, (1 + _KNEE + _ABOVE_TEETH) * pawl.radius
    clearing = math.sqrt(along**2 + height**2 - abs(pawl.nose) ** 2) - along
    leg = max(clearing, (_KNEE * pawl.radius - pawl.nose_radius) / math.sin(_TAPER))
    return pawl.length * (1 + leg * up / (pawl.nose - pawl.pivot))


def ratchet_plan(strokes: Strokes, sizes: Sizes) -> Plan:
    pawl, boss = strokes.pawl, sizes.boss_radius
    if sizes.pin_diameter > 1.005 * thickest_pin(strokes):
        raise InputError(
            f"stock.pin_diameter = {sizes.pin_diameter:g} is too thick for the pawls or the crank at "
            f"radius = {pawl.radius:g}; use at most {thickest_pin(strokes):.3g} mm"
        )

    def bar(name: str, length: float, hub: float = boss) -> Body:
        return Body(name, name, Region(hull([Disc(0j, hub), Disc(length, boss)])))

    claw = Region(
        elbow(
            Disc(0j, _BOSS * pawl.radius),
            Disc(knee(pawl), _KNEE * pawl.radius),
            Disc(pawl.length, pawl.nose_radius - CONTACT_GAP),
        )
    )
    bodies = (
        bar("arm", pawl.pivot, 1.5 * boss),
        Body("wheel", "wheel", _wheel(strokes), envelope=Region(circle(pawl.radius))),
        *(Body(name, name, claw, level_with="wheel", touches=("wheel",)) for name in PAWLS),
        bar("crank", strokes.crank, 1.3 * boss),
        bar("rod", strokes.rod),
    )
    on_shaft = dict.fromkeys(("arm", "wheel", *(eyes[0] for *_, eyes in PAWLS.values())), 0j)
    axles = (
        Axle("O", "wheel", 0j, on_shaft, 0j, keyed=True, handle="coupling"),
        Axle("K", "crank", 0j, {"crank": 0j}, strokes.shaft, keyed=True, handle="wheel"),
        Axle("A", "crank", strokes.crank, {"crank": strokes.crank, "rod": 0j}),
        Axle("D", "arm", pawl.pivot, {"arm": pawl.pivot, "driving_pawl": 0j, "rod": strokes.rod}),
        Axle("H", "frame", strokes.holding_pivot, {"holding_pawl": 0j}, strokes.holding_pivot),
    )
    footprint = (-0.5 * pawl.radius * (1 + 1j),)
    return sum((_spring(name, pawl, sizes) for name in PAWLS), Plan(bodies, axles, footprint=footprint))


def _wheel(strokes: Strokes) -> Region:
    pawl = strokes.pawl
    tooth = (Line(pawl.tip, pawl.root), Line(pawl.root, pawl.radius * pawl.face))
    windows = repeated(circle(0.17 * pawl.radius, 0.5 * pawl.radius), 5)
    outline = placed(repeated(tooth, pawl.teeth), 0j, cmath.rect(1, strokes.pickup))
    return Region(outline, tuple((window,) for window in windows))


def _spring(name: str, pawl: Pawl, sizes: Sizes) -> Plan:
    """From the pawl's knee to the wheel's shaft, where it pulls on neither the wheel nor the arm."""
    _, _, pin, spring, eyes = PAWLS[name]
    angles = pawl.ride(np.linspace(0, pawl.pitch + pawl.overtravel, 200)).angle.value
    lengths = abs(pawl.pivot + knee(pawl) * np.exp(1j * angles))
    plan = extension_spring(sizes, eyes, float(lengths.min()), float(lengths.max()))
    axle = Axle(pin, name, knee(pawl), {name: knee(pawl), eyes[1]: 0j})
    return replace(plan, axles=(axle,), springs=(replace(plan.springs[0], name=spring),))
