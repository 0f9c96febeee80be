"""The frame of a mechanism in space: upright bearing blocks, with tenons pressed into one base plate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadmech.geometry.edges import Line
from cadmech.geometry.outline import Loop, Region
from cadmech.geometry.shapes import Disc, circle, hull, polygon
from cadmech.layout import colors
from cadmech.layout.sizes import Sizes
from cadmech.model.parts import Part, Prism
from cadmech.model.placement import Placement
from cadmech.model.skeleton import FRAME

_BOSS, _FOOT, _SCREW = (
    0.6,
    1.6,
    0.25,
)  # In shaft diameters: around a hole, to each side, and a screw's radius.


@dataclass(frozen=True)
class Stand:
    """A block from z = 0 to `length` in its `placement`, whose Y is up. `holes` are in its XY.

    It covers the radius `face` around its origin.
    """

    name: str
    placement: Placement
    length: float
    holes: tuple[Disc, ...]
    face: float = 0.0

    def in_plan(self, across: float, along: float) -> complex:
        x, y, *_ = self.placement.matrix @ (across, 0, along * self.length, 1)
        return complex(x, y)


def frame_parts(
    name: str, stands: Sequence[Stand], floor: float, covered: Sequence[Disc], sizes: Sizes
) -> Iterator[Part]:
    """The base has its top at z = `floor`, and reaches under the `covered` discs."""
    shaft, outline, holes = sizes.pin_diameter, list(covered), list[Loop]()
    blocks = []
    for stand in stands:
        bosses = [Disc(hole.center, hole.radius + _BOSS * shaft) for hole in stand.holes]
        bosses += [Disc(0j, stand.face)] if stand.face else []
        foot = max(_FOOT * shaft, *(abs(boss.center.real) + boss.radius for boss in bosses))
        drop = floor - stand.placement.position[2]
        edge = _with_tenon(
            hull([*bosses, Disc(complex(-foot, drop), 0), Disc(complex(foot, drop), 0)]), sizes
        )
        region = Region(edge, tuple(circle(hole.radius, hole.center) for hole in stand.holes))
        blocks.append(
            Part(stand.name, FRAME, (Prism(region, 0, stand.length),), colors.GUIDE, stand.placement)
        )

        corners = [(-1, 0), (1, 0), (1, 1), (-1, 1)]
        holes.append(polygon([stand.in_plan(side * 0.6 * foot, end) for side, end in corners]))
        screws = [stand.in_plan(side * (foot + 3 * _SCREW * shaft), 0.5) for side in (-1, 1)]
        holes += [circle(_SCREW * shaft, screw) for screw in screws]
        outline += [Disc(screw, stand.length / 2 + 0.4 * shaft) for screw in screws]
    plate = Prism(Region(hull(outline), tuple(holes)), 0.0, sizes.thickness)
    yield Part(name, FRAME, (plate,), colors.FRAME, Placement.flat(0j, floor - sizes.thickness))
    yield from blocks


def _with_tenon(outline: Loop, sizes: Sizes) -> Loop:
    index = min(range(len(outline)), key=lambda i: (outline[i].start + outline[i].end).imag)
    left, right = outline[index].start, outline[index].end
    inset, down = 0.2 * (right - left), -1j * sizes.thickness
    corners = [left, left + inset, left + inset + down, right - inset + down, right - inset, right]
    return (*outline[:index], *map(Line, corners, corners[1:]), *outline[index + 1 :])
