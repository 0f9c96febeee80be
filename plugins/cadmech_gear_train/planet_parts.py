"""The bodies and axles of a planetary set.

The sun is keyed to the middle shaft, on which the carrier and the ring's web ride. A fixed member is
pinned to the base, and a driven carrier or ring has a knob.
"""

import cmath
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from cadmech.kit import Axle, Body, Plan, Region, Sizes, circle, placed
from cadmech_gear_train.bodies import star, swept, wheel
from cadmech_gear_train.mesh import Mesh

_BOLTS = 4


@dataclass(frozen=True)
class PlanetParts:
    inner: Mesh
    outer: Mesh
    is_stepped: bool
    centers: Mapping[str, complex]
    ring_phase: float
    fixed: str
    driven: Collection[str]

    def plan(self, sizes: Sizes) -> Plan:
        sun = self.inner.first
        arms = Region(star(list(self.centers.values()), 2 * sizes.boss_radius))
        plan = Plan(
            (
                Body("sun", "sun", wheel(sun, sizes), envelope=swept(sun), hub=True),
                Body("carrier", "carrier", arms),
            )
        )
        plan += self._ring(sizes)
        for number, link in enumerate(self.centers, 1):
            plan += self._planet(sizes, link, number)
        holes = dict.fromkeys(["sun", "carrier", *["ring_web"] * (self.fixed != "ring")], 0j)
        shaft = Axle("O", "sun", 0j, holes, 0j, keyed=True, handle=None if self.fixed == "sun" else "wheel")
        spread = 0.5 * self.outer.second.root_radius
        return plan + Plan(axles=(shaft,), footprint=tuple(spread * (1 + 1j) * 1j**k for k in range(4)))

    def _planet(self, sizes: Sizes, link: str, number: int) -> Plan:
        """A plain planet turns on a pin of the carrier. A stepped one is keyed to its own shaft."""
        center, gear, step = self.centers[link], self.inner.second, self.outer.first
        touches = ("sun",) if self.is_stepped else ("sun", "ring")
        bodies = [Body(link, link, wheel(gear, sizes), "sun", touches=touches, envelope=swept(gear))]
        if self.is_stepped:
            bodies.append(
                Body(
                    f"{link}_step", link, wheel(step, sizes), "ring", touches=("ring",), envelope=swept(step)
                )
            )
        axle = Axle(
            f"P{number}",
            *((link, 0j) if self.is_stepped else ("carrier", center)),
            holes={"carrier": center} | {body.name: 0j for body in bodies},
            ground=center if self.fixed == "carrier" else None,
            keyed=self.is_stepped,
            handle="knob" if number == 1 and "carrier" in self.driven else None,
        )
        return Plan(tuple(bodies), (axle,))

    def _ring(self, sizes: Sizes) -> Plan:
        ring, is_fixed = self.outer.second, self.fixed == "ring"
        radius = ring.root_radius + sizes.head_radius + sizes.margin + 0.1 * sizes.pin_diameter
        bolts = [cmath.rect(radius, math.tau * (index + 0.5) / _BOLTS) for index in range(_BOLTS)]
        rim = circle(radius + sizes.head_radius + 0.1 * sizes.pin_diameter)
        region = Region(rim, (placed(ring.outline, 0j, cmath.rect(1, self.ring_phase)),))
        envelope = Region(rim, (circle(ring.tip_radius),))
        bodies = [Body("ring", "ring", region, None if self.is_stepped else "sun", envelope=envelope)]
        if not is_fixed:
            bodies.append(Body("ring_web", "ring", Region(star(bolts, 2 * sizes.boss_radius))))
        axles = []
        for number, bolt in enumerate(bolts, 1):
            holes, has_knob = {body.name: bolt for body in bodies}, number == 1 and "ring" in self.driven
            ground = bolt if is_fixed else None
            axles.append(
                Axle(f"ring_{number}", "ring", bolt, holes, ground, handle="knob" if has_knob else None)
            )
        return Plan(tuple(bodies), tuple(axles))
