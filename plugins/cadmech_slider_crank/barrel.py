"""A closed cylinder, cut open along its axis, whose piston rod leaves through a gland."""

from dataclasses import dataclass

from cadmech.kit import (
    Body,
    Fitting,
    Loop,
    Placement,
    Plan,
    Prism,
    Region,
    Sizes,
    circle,
    mirrored,
    placed,
    polygon,
)
from cadmech_slider_crank.engine_outlines import box

_COLORS = {"liner": "#c9a24b", "gland": "#c9a24b", "bed": "#3d434b"}
# In pin diameters.
_PISTON, _ROD, _END_GAP, _LINER, _WALL, _FLANGE, _GLAND, _PEG = 2.4, 1.2, 0.4, 0.4, 0.9, 0.7, 2.0, 0.35
_LEDGE = 0.15  # Of the back, around the walls.


@dataclass(frozen=True)
class Barrel:
    """Along X, with the middle of the stroke at the origin and the gland toward -X."""

    bore: float
    stroke: float
    sizes: Sizes

    @property
    def rod_half_width(self) -> float:
        return _ROD / 2 * self.sizes.pin_diameter

    @property
    def head_end(self) -> float:
        """From the middle to the outside of the closed end."""
        return self._half_length + (_LINER + _WALL) * self.sizes.pin_diameter

    @property
    def gland_end(self) -> float:
        return self.head_end + _GLAND * self.sizes.pin_diameter

    @property
    def half_width(self) -> float:
        """Over the flanges."""
        return self.bore / 2 + (_LINER + _WALL + _FLANGE) * self.sizes.pin_diameter

    @property
    def _half_length(self) -> float:
        return self.stroke / 2 + (_PISTON / 2 + _END_GAP) * self.sizes.pin_diameter + self.sizes.margin

    def piston(self, middle: float) -> list[complex]:
        """The corners of a piston with two ring grooves, from one side of its rod round to the other."""
        length, side = _PISTON * self.sizes.pin_diameter, self.bore / 2
        groove = side - 0.1 * length
        steps = [(-0.5, self.rod_half_width), (-0.5, side)]
        for start in (-0.3, 0.1):
            steps += [(start, side), (start, groove), (start + 0.2, groove), (start + 0.2, side)]
        return mirrored([complex(middle + x * length, -y) for x, y in (*steps, (0.5, side))])

    def plan(
        self,
        name: str,
        link: str,
        piston: str,
        pins: tuple[float, ...],
        origin: complex = 0j,
        turn: complex = 1,
    ) -> Plan:
        """A back with walls on it. The body `piston` slides on a bed, in a liner, and under a pegged gland.

        Pins go through the back at the places `pins` along the axis; the bed makes room for their caps.
        """
        sizes, pin = self.sizes, self.sizes.pin_diameter

        def region(outline: Loop, *holes: Loop) -> Region:
            return Region(placed(outline, origin, turn), tuple(placed(hole, origin, turn) for hole in holes))

        outside, bore, seat = self._outside(), self._cavity(sizes.play), self._cavity(_LINER * pin)
        stud = complex(-self.gland_end + _GLAND / 2 * pin, self.rod_half_width + (_LINER + 0.8) * pin)
        pegs = [circle(_PEG * pin, center) for center in (stud, stud.conjugate())]
        walls = Body(f"{name}_walls", link, region(polygon(outside + seat[::-1]), *pegs), piston, on=name)

        pocket = min(sizes.head_radius + sizes.clearance + sizes.play, self.bore / 2)
        top, caps = sizes.thickness + sizes.play, [circle(pocket, x) for x in pins]
        floor, cover = sizes.thickness - sizes.pitch, box(-self.gland_end, -self.head_end, self._neck)
        inserts: dict[str, tuple[Prism, ...]] = {
            "liner": (Prism(region(polygon(seat + bore[::-1])), floor, top),),
            "bed": (Prism(region(polygon(bore), *caps), floor, -sizes.play),),
            "gland": (
                Prism(region(cover), top, top + sizes.head_height),
                *(Prism(region(peg), 0.0, top) for peg in pegs),
            ),
        }
        fittings = tuple(
            Fitting(f"{name}_{part}", walls.name, prisms, Placement(), _COLORS[part], (piston,))
            for part, prisms in inserts.items()
        )
        back = polygon(self._outside(_LEDGE * pin))
        return Plan((Body(name, link, region(back)), walls), fittings=fittings)

    @property
    def _neck(self) -> float:
        return self.rod_half_width + (_LINER + 1.6) * self.sizes.pin_diameter

    def _cavity(self, beyond: float) -> list[complex]:
        """The corners of the room that piston and rod need, made wider by `beyond`."""
        end, side, rod = self._half_length + beyond, self.bore / 2 + beyond, self.rod_half_width + beyond
        steps = [(-self.gland_end, rod), (-end, rod), (-end, side), (end, side)]
        return mirrored([complex(x, -y) for x, y in steps])

    def _outside(self, beyond: float = 0.0) -> list[complex]:
        pin, neck = self.sizes.pin_diameter, self._neck + beyond
        end, flange = self.head_end + beyond, self.half_width + beyond
        inner, wall = self.head_end - 1.5 * pin - beyond, flange - _FLANGE * pin
        steps = [(-self.gland_end - beyond, neck), (-end, neck), (-end, flange), (-inner, flange)]
        steps += [(-inner, wall), (inner, wall), (inner, flange), (end, flange)]
        return mirrored([complex(x, -y) for x, y in steps])
