"""Where a plugin puts together a mechanism in space: its own solids, and the host's shafts and frame."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from cadmech.errors import InputError, PluginError, suggest
from cadmech.geometry.outline import Loop, Region
from cadmech.geometry.shapes import Disc, circle, scalloped_circle
from cadmech.layout import colors
from cadmech.layout.hardware import hole
from cadmech.layout.plan import Names
from cadmech.layout.sizes import Sizes
from cadmech.layout.stands import Stand, frame_parts
from cadmech.model.parts import Coil, Construction, Part, Prism
from cadmech.model.placement import Placement, Vector
from cadmech.model.skeleton import FRAME
from cadmech.motion.spatial import SpatialTravel
from cadmech.spec.materials import Material

if TYPE_CHECKING:
    import cadquery

_BEARING, _WHEEL, _COLLAR, _GRIP = 1.5, 2.2, 1.3, 0.8  # In shaft diameters.
_ROUGH = 0.1  # The chord error, in mm, of a mesh that only tells how low a solid reaches.
_AT_THE_ORIGIN = Placement()


class Bench:
    """Distances along a link are along its Z axis. Shafts have the stock's pin diameter, and a flat."""

    def __init__(self, travel: SpatialTravel, sizes: Sizes) -> None:
        self.sizes = sizes
        self._travel, self._parts = travel, dict[str, Part]()
        self._fits, self._contacts = set[frozenset[str]](), set[frozenset[str]]()
        self._stands, self._room = list[Stand](), list[tuple[Vector, float]]()
        self._solids: dict[tuple[int, str], tuple[Any, Any]] = {}
        others = (link for link in travel.skeleton.links if link not in (FRAME, travel.skeleton.driver))
        self._colors = dict(zip(others, cycle(colors.LINKS), strict=False))
        self._colors |= {FRAME: colors.GUIDE, travel.skeleton.driver: colors.DRIVER}

    def add(
        self,
        name: str,
        link: str,
        shape: Any,
        placement: Placement = _AT_THE_ORIGIN,
        *,
        hardware: bool = False,
        color: str | None = None,
        material: Material | None = None,
    ) -> None:
        """One solid: a `Workplane`, a `Shape` or a tuple of `Prism`s.

        It has its link's color, unless it is `hardware`, as pins are, or has a `color` of its own, "#rrggbb".
        It is made of the stock, unless it has a `material`.
        """
        color = color or (colors.STEEL if hardware else self._colors.get(link, ""))
        prisms, solid = (shape, None) if isinstance(shape, tuple) else ((), self._solid(name, shape, color))
        self._keep(Part(name, link, prisms, color, placement, solid=solid, material=material))

    def mount(self, name: str, link: str, shape: Any, way: int = -1) -> None:
        """Adds a solid that turns about its link's level Z axis, with all that it needs to do so.

        It is bored and pressed on a shaft. That runs in a bearing on the side `way`, 1 or -1, and ends in
        a handwheel if the link is the driver, or else a collar.
        """
        from cadmech.cad.posed import cadquery_solid

        solid = cadquery_solid(self._solid(name, shape, ""))
        box, block, shaft = solid.BoundingBox(), f"{name}_bearing", f"{name}_shaft"
        bored = solid.cut(self.shaft_hole(box.zmin - 1, box.zmax + 1))
        if len(bored.Solids()) != 1:
            raise InputError(
                f"stock.pin_diameter = {self.sizes.pin_diameter:g} leaves {name} no hub; use a thinner shaft"
            )
        self.add(name, link, bored)
        shoulder, tip = (round(z, 6) for z in (box.zmax, box.zmin)[::way])
        is_driven = link == self._travel.skeleton.driver and "handwheel" not in self._parts
        _, end = self.bearing(block, link, shoulder, way, "handwheel" if is_driven else f"{name}_collar")
        self.shaft(shaft, link, end, tip)
        self.fit(block, name, shaft)

    def fit(self, part: str, *others: str) -> None:
        """`part` and each of the others are the two sides of a joint."""
        self._fits.update(frozenset((part, other)) for other in others)

    def contact(self, part: str, other: str) -> None:
        """The two stay in touch. Leave `SOLID_CONTACT_GAP` between them."""
        self._contacts.add(frozenset((part, other)))

    @property
    def shaft_section(self) -> Loop:
        """The hole in a prism that is pressed on a shaft."""
        return hole(self.sizes, 0j, keyed=True)

    def shaft(self, name: str, link: str, start: float, stop: float) -> None:
        rod = Prism(Region(self.shaft_section), 0.0, abs(stop - start))
        self._keep(Part(name, link, (rod,), colors.STEEL, Placement.flat(0j, min(start, stop))))

    def shaft_hole(self, start: float, stop: float) -> "cadquery.Solid":
        """What to cut from a solid that is pressed on a shaft."""
        from cadmech.cad.posed import cadquery_solid
        from cadmech.cad.solids import make_solids

        rod = Prism(Region(self.shaft_section), min(start, stop), max(start, stop))
        return cadquery_solid(make_solids([Part("hole", FRAME, (rod,), "")])["hole"])

    def block(
        self, name: str, link: str, start: float, stop: float, holes: Sequence[Disc], face: float = 0.0
    ) -> None:
        """An upright block on the base, across a level link's axis from `start` to `stop`.

        `holes` are given as across + i·up. It reaches at least the radius `face` around the axis.
        """
        self._require_link(name, link)
        axes = self._travel.sampled_matrices[self._travel.link_index[link], 0]
        if abs(axes[2, 2]) > 1e-9:
            raise PluginError(
                f"{name} needs the Z axis of {link} to be level; start its pose with "
                "Pose().placed(Placement(z_axis=X, x_axis=Y))"
            )
        origin, along = axes[:3] @ (0, 0, min(start, stop), 1), axes[:3, 2]
        placement = Placement(*(tuple(v.tolist()) for v in (origin, along, np.cross((0, 0, 1), along))))
        self._stands.append(Stand(name, placement, float(abs(stop - start)), tuple(holes), face))

    def bearing(
        self,
        name: str,
        link: str,
        shoulder: float,
        way: int,
        end: str,
        sockets: Sequence[Disc] = (),
        face: float = 0.0,
    ) -> tuple[float, float]:
        """A block on the base for a level shaft, beyond `shoulder` in the direction `way`, 1 or -1.

        Beyond that comes the part `end`, which holds the shaft in: a handwheel if it has that name, or else a
        collar. `sockets` are more holes; `face` is as for `block`. Gives where the block and the shaft end.
        """
        sizes, shaft = self.sizes, self.sizes.pin_diameter
        near, far, outer, last = shoulder + way * np.cumsum(
            [sizes.play, _BEARING * shaft, sizes.play, _GRIP * shaft]
        )
        self.block(name, link, near, far, (Disc(0j, sizes.hole_radius), *sockets), face)
        placement = self._stands[-1].placement

        radius = (_WHEEL if end == "handwheel" else _COLLAR) * shaft
        rim = scalloped_circle(radius, 10, 0.4 * shaft) if end == "handwheel" else circle(radius)
        disc = Prism(Region(rim, (self.shaft_section,)), 0.0, _GRIP * shaft)
        self._keep(Part(end, link, (disc,), self._colors[link], Placement.flat(0j, float(min(outer, last)))))
        self._room.append(((*placement.position[:2], placement.position[2] - radius), 0.0))
        self.fit(name, end)
        return float(far), float(last)

    def spring(self, name: str, link: str, start: Vector, far_link: str, stop: Vector, rod: float) -> None:
        """A coil around a rod of radius `rod`, from `start` on one link along +X to `stop` on the other.

        Both links must have the frame's directions.
        """
        from cadmech.cad.coil import COIL_BORE, coil_room

        matrices, index = self._travel.sampled_matrices, self._travel.link_index
        lengths = (matrices[index[far_link]] @ (*stop, 1) - matrices[index[link]] @ (*start, 1))[:, 0]
        shortest, radius = float(lengths.min()), (rod + self.sizes.play) / COIL_BORE
        if lengths.max() > 2 * shortest:
            raise PluginError(f"{name} must be at least as long as its stroke, when it is shortest")
        coil = Coil(far_link, stop, shortest, radius)
        self._keep(
            Part(name, link, (), colors.SPACER, Placement(start), coil, coil_room(coil), material="steel")
        )

    def make_room(self, center: Vector, radius: float) -> None:
        """Keeps the base below this ball, and lets it reach under the middle of it.

        If this is never called, the base keeps below every moving solid and every block's holes.
        """
        self._room.append(((*center[:2], center[2] - radius), 0.7 * radius))

    def _room_for_all(self) -> Iterator[tuple[Vector, float]]:
        from cadmech.cad.mesh import closed_facets

        for stand in self._stands:
            x, y, z = stand.placement.position
            depth = max([stand.face, *(hole.radius - hole.center.imag for hole in stand.holes)])
            yield (x, y, z - depth - self.sizes.pin_diameter / 2), 0.0  # A hole has a rim.
        for part in self._parts.values():
            if part.solid and not part.coil and part.link != FRAME:
                corners = np.unique(closed_facets(part.solid, _ROUGH).corners.reshape(-1, 3), axis=0)
                places = self._travel.sampled_matrices[self._travel.link_index[part.link]]
                places = places @ part.placement.matrix
                lowest = min((corners @ up[:3]).min() + up[3] for up in places[:, 2]) - _ROUGH
                x, y, _ = (places[:, :3] @ (*(corners.min(0) + corners.max(0)) / 2, 1)).mean(0).tolist()
                yield (x, y, round(float(lowest), 3)), self.sizes.pin_diameter

    def _solid(self, name: str, shape: Any, color: str) -> Any:
        """Parts of one shape and color share one."""
        from cadmech.cad.brought import own_copy, solids_in

        if (key := (id(shape), color)) not in self._solids:
            try:
                found = solids_in(shape)
            except InputError as error:
                raise PluginError(f"{name} {error}") from None
            if len(found) != 1:
                raise PluginError(f"{name} must be one solid, but has {len(found)}")
            self._solids[key] = shape, own_copy(found[0].solid)
        return self._solids[key][1]

    def _require_link(self, name: str, link: str) -> None:
        if link not in self._colors:
            raise PluginError(f"{name} is on '{link}', which is no link; {suggest(link, self._colors)}")

    def _keep(self, part: Part) -> None:
        self._require_link(part.name, part.link)
        if part.name in self._parts:
            raise PluginError(f"two parts are named {part.name}")
        self._parts[part.name] = part

    def _construction(self, stock: dict[str, Any]) -> Construction:
        frame = []
        if self._stands:
            if not any(radius for _, radius in self._room):
                self._room += self._room_for_all()
            floor = (
                min(point[2] for point, _ in self._room) - self.sizes.margin - 0.3 * self.sizes.pin_diameter
            )
            covered = [Disc(complex(*point[:2]), radius) for point, radius in self._room if radius]
            frame = list(
                frame_parts(Names(*self._parts).new("base"), self._stands, floor, covered, self.sizes)
            )
        own, self._parts = self._parts, {}
        for part in (*frame, *own.values()):
            self._keep(part)
        for name in {name for pair in self._fits | self._contacts for name in pair} - self._parts.keys():
            raise PluginError(
                f"'{name}' is in a fit or contact, but is no part; {suggest(name, self._parts)}"
            )
        parts = tuple(self._parts.values())
        return Construction(parts, frozenset(self._fits), frozenset(self._contacts), {"stock": stock})
