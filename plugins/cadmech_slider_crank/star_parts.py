"""The bodies of a star of cylinders. However many there are, they take the same layers."""

import cmath
import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadmech.kit import Axle, Body, Loop, Plan, Region, Sizes, circle, mirrored, placed, polygon, repeated
from cadmech_slider_crank.engine_limits import require, require_bore, require_crank
from cadmech_slider_crank.engine_outlines import (
    between_spokes,
    box,
    connecting_rod,
    lines,
    on_circle,
)
from cadmech_slider_crank.star import Star

BLOCK = "crankcase"
_FINS, _BOLTS = 6, 3
_LAP = 0.4  # Of a piston's face over its cylinder's wall, in pin diameters.


class StarParts:
    """The crankcase and its cylinders are one plate on `link`, with the first cylinder along `turn`."""

    def __init__(self, star: Star, sizes: Sizes, link: str, turn: complex) -> None:
        self.star, self.sizes, self.link, self.turn = star, sizes, link, turn
        pin, self.half_pitch = sizes.pin_diameter, math.pi / star.cylinders
        heights = star.pose(np.linspace(0, math.tau, 361))[1]
        lowest, highest = float(heights.min()), float(heights.max())
        self.face = star.bore / 2 + _LAP * pin  # Half the side of a piston's square face.
        self.skirt = lowest - self.face  # The nearest that a piston comes to the center.
        self._require_room()

        spread = math.sin(self.half_pitch)
        self.inner = max(lowest - self.face / 2, (star.bore + pin) / 2 / spread)
        between = (self.face + sizes.head_radius + 1.5 * sizes.margin) / spread
        self.bolt_circle = max(self.inner + sizes.boss_radius, between)
        self.outer = self.bolt_circle + sizes.boss_radius
        self.roof = max(highest + self.face + sizes.margin + 0.3 * pin, self.outer + 3 * pin)
        self.radius = self.roof + 1.5 * pin

    def _require_room(self) -> None:
        star, sizes, gap = self.star, self.sizes, 1.1 * self.sizes.margin
        require_crank(star.crank, sizes)
        require_bore("bore", star.bore, sizes)
        eyes = 2 * sizes.boss_radius + gap
        least = max(eyes / 2 / math.sin(self.half_pitch), eyes)
        require("knuckle_radius", star.knuckle_radius, least, f"crowds {star.cylinders} rods", sizes)

        # A longer rod lifts the pistons by at least as much.
        hub = star.knuckle_radius + 2 * eyes - star.rod
        web = star.crank + sizes.boss_radius + gap - self.skirt
        require("rod", star.rod, star.rod + max(hub, web), "brings the pistons too near the crank", sizes)
        apart = (self.face + gap / 2 / math.cos(self.half_pitch)) / math.tan(self.half_pitch)
        fault = f"lets {star.cylinders} pistons of bore = {star.bore:g} meet at the bottom"
        require("rod", star.rod, star.rod + apart - self.skirt, fault, sizes)

    @cached_property
    def bolts(self) -> list[complex]:
        """On the crankcase, between cylinders."""
        first, ways = self.turn * cmath.rect(self.bolt_circle, self.half_pitch), self.star.ways
        return [first * ways[round(index * len(ways) / _BOLTS)] for index in range(_BOLTS)]

    def plan(self, plain: Plan) -> Plan:
        """All but the crank and its pin. Each piston is a shoe of the `plain` plan, grown to its bore."""
        star, sizes = self.star, self.sizes
        master = Region(connecting_rod(star.rod, star.knuckle_radius + sizes.boss_radius, sizes))
        block = self._block()
        finless = Region(circle(math.hypot(self.radius, self.outer)), block.holes)  # Quicker to stack.
        bodies = [Body(BLOCK, self.link, block, envelope=finless), Body("master_rod", "master_rod", master)]
        length, axles = star.rod - star.knuckle_radius, []
        rod = Region(connecting_rod(length, sizes.boss_radius, sizes))
        piston = Region(box(-star.bore / 2, star.bore / 2, star.bore / 2))
        lip = plain.body("piston_1").lip
        lip = lip and replace(lip, guide=BLOCK, flange=self._face(), keeper_radius=self.face)
        for number, way in enumerate(star.ways, 1):
            name, small_end = f"piston_{number}", {"master_rod": star.rod}
            bodies.append(Body(name, name, piston, level_with=BLOCK, lip=lip))
            if number > 1:
                own, knuckle = f"rod_{number}", star.knuckle_radius * way
                bodies.append(Body(own, own, rod, level_with="rod_2"))
                axles.append(Axle(f"K{number}", "master_rod", knuckle, {"master_rod": knuckle, own: 0j}))
                small_end = {own: length}
            axles.append(Axle(f"S{number}", name, 0j, {name: 0j, **small_end}))
        return Plan(tuple(bodies), tuple(axles))

    def _face(self) -> Loop:
        """With two ring grooves under the crown."""
        side, groove = self.face, self.face - 0.8 * _LAP * self.sizes.pin_diameter
        steps = [(-1.0, side)]
        for start in (0.4, 0.7):
            steps += [(start, side), (start, groove), (start + 0.15, groove), (start + 0.15, side)]
        return polygon(mirrored([complex(x * side, -y) for x, y in (*steps, (1.0, side))]))

    def _block(self) -> Region:
        bore, count = self.star.bore / 2 + self.sizes.play, self.star.cylinders
        wall = self.star.bore / 2 + self.sizes.pin_diameter

        def round_the_star(radius: float, half_width: float, side: list[complex]) -> Loop:
            cylinder = lines(mirrored([on_circle(radius, -half_width), *side]))
            edges = (*cylinder, between_spokes(radius, half_width, count))
            return placed(repeated(edges, count), 0j, self.turn)

        cavity = round_the_star(self.inner, bore, [complex(self.roof, -bore)])
        return Region(round_the_star(self.outer, wall, self._fins(wall)), (cavity,))

    def _fins(self, wall: float) -> list[complex]:
        """One side of a cylinder, outward. The last fin is the head."""
        pin, corners = self.sizes.pin_diameter, []
        start = self.outer + pin
        step = (self.radius - start) / (2 * _FINS - 1)
        for x in (start + 2 * step * index for index in range(_FINS)):
            tip = min(wall + 0.3 * self.star.bore, x * math.tan(self.half_pitch) - 0.4 * pin)
            corners += [
                complex(x, -wall),
                complex(x, -tip),
                complex(x + step, -tip),
                complex(x + step, -wall),
            ]
        return corners[:-1]
