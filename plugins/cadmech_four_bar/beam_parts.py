"""The bodies of a beam engine. The cylinder is cut open, so that the piston shows."""

from dataclasses import dataclass, replace

from cadmech.kit import (
    Body,
    Disc,
    InputError,
    Loop,
    Plan,
    Region,
    Sizes,
    bolts,
    circle,
    hull,
    mirrored,
    placed,
    polygon,
)
from cadmech_four_bar.wheels import spoke_windows

_SPOKES = 6
_PISTON, _ROD, _WALL, _COVER = 2.0, 1.2, 1.0, 2.4  # Thicknesses, in pin diameters.


@dataclass(frozen=True)
class BeamParts:
    """`pivot` is the beam's, and `bottom` is where the crosshead starts its stroke."""

    crank: float
    flywheel_radius: float
    pivot: complex
    crank_arm: float
    piston_arm: float
    bottom: complex
    stroke: float
    bore: float

    def shape(self, plan: Plan, sizes: Sizes) -> Plan:
        windows = spoke_windows(sizes, 0.84 * self.flywheel_radius, self.crank, _SPOKES)
        plan = plan.reshaped("crank", circle(self.flywheel_radius), windows)
        return self._with_column(self._with_piston(self._with_beam(plan, sizes), sizes), sizes)

    def _with_beam(self, plan: Plan, sizes: Sizes) -> Plan:
        """Deepest at the pivot, where it is bent most."""
        boss, ends = sizes.boss_radius, (-self.crank_arm, self.piston_arm)
        depth = max(1.5 * boss, 0.15 * min(self.crank_arm, self.piston_arm))
        outline = hull([Disc(0j, depth), *(Disc(end, boss) for end in ends)])
        windows = [
            hull(Disc(share * end, 0.45 * (depth + share * (boss - depth))) for share in (0.25, 0.7))
            for end in ends
            if abs(end) > 5 * depth
        ]
        return plan.reshaped("beam", outline, tuple(windows))

    def _with_column(self, plan: Plan, sizes: Sizes) -> Plan:
        """Under the beam's pivot, unless the flywheel or the cylinder needs the room."""
        pin, x = sizes.pin_diameter, self.pivot.real
        room = min(x - self.flywheel_radius, self.bottom.real - x - self.bore / 2 - 3.5 * pin) - sizes.margin
        if room < 3 * pin:
            return plan
        foot = complex(x, min(0.0, *(axle.ground.imag for axle in plan.axles if axle.ground is not None)))
        corners = (Disc(foot + complex(side * 3 * pin, -1.5 * pin), 0) for side in (-1, 1))
        column = Body("column", "frame", Region(hull([Disc(self.pivot, 1.6 * pin), *corners])))
        axles = [
            replace(axle, holes={**axle.holes, "column": self.pivot}) if axle.name == "D" else axle
            for axle in plan.axles
        ]
        return replace(plan, axles=tuple(axles)) + Plan((column,), bolts(column.name, [foot]))

    def _with_piston(self, plan: Plan, sizes: Sizes) -> Plan:
        """The host's block becomes the crosshead, keyed to the piston rod. The piston's X axis points up."""
        pin, gap = sizes.pin_diameter, sizes.clearance + sizes.play
        if self.bore < 2 * (pin + gap):
            raise InputError(
                f"bore = {self.bore:g} leaves no piston around its rod; with pins of {pin:g} mm it must be "
                f"at least {2 * (pin + gap):.3g}"
            )
        neck, rod, head, half = 2 * pin, _ROD * pin / 2, _PISTON * pin, self.bore / 2
        top = -neck - 2 * sizes.margin
        roof = top - _COVER * pin
        crown = roof - self.stroke - pin / 2
        floor = crown - head - pin / 2
        piston = _symmetric(
            (crown - head, half - gap),
            (crown, half - gap),
            (crown, rod),
            (-neck, rod),
            (-neck / 2, 0.8 * neck),
            (0.7 * neck, 0.8 * neck),
        )
        wall, end = half + _WALL * pin, floor - _COVER * pin
        flange = wall + 2 * pin
        # Open at the gland, so that it is one outline: up the outside, and down the bore.
        side = [(end, flange), (floor, flange), (floor, wall), (roof, wall), (roof, flange), (top, flange)]
        side += [(top, rod + gap), (roof, rod + gap), (roof, half), (floor, half)]
        cylinder = Body("cylinder", "frame", Region(placed(_symmetric(*side), self.bottom, 1j)), "piston")
        feet = [
            self.bottom + complex(way * (wall + 0.8 * pin), level - _COVER * pin / 2)
            for level in (top, floor)
            for way in (-1, 1)
        ]
        bodies = [replace(body, name="crosshead") if body.name == "piston" else body for body in plan.bodies]
        axles = [
            replace(axle, holes={**axle.holes, "crosshead": 0j}, keyed=True) if axle.name == "S" else axle
            for axle in plan.axles
        ]
        bodies.append(Body("piston", "piston", Region(piston)))
        return replace(plan, bodies=(*bodies, cylinder), axles=(*axles, *bolts("cylinder", feet)))


def _symmetric(*corners: tuple[float, float]) -> Loop:
    """The outline through (along, half width) and the mirror images of those about the X axis."""
    return polygon(mirrored([complex(along, -across) for along, across in corners]))
