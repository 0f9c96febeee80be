"""A mechanism as flat bodies on axles, before any has a layer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Literal

from cadmech.errors import PluginError, suggest
from cadmech.geometry.outline import Loop, Region
from cadmech.model.parts import Prism
from cadmech.model.placement import Placement, X, Z
from cadmech.model.skeleton import FRAME
from cadmech.spec.materials import Material


@dataclass(frozen=True)
class Lip:
    """What holds a shoe in the slot of the body `guide`: a flange above, and below a disc within it."""

    guide: str
    flange: Loop
    keeper_radius: float


@dataclass(frozen=True)
class Body:
    """A plate of one layer's thickness, in the coordinates of `link`. Its axles' holes are cut later.

    It shares the layer of the body `level_with`, or stands `on` another as one piece with it. It stays in
    contact with the bodies that it `touches`. Layers are chosen for its `envelope`, if it has one.
    A `hub` lengthens its grip on its axle. It runs against the bodies that it `fits`, with play.
    It has its link's color and the stock's material, unless it has a `color`, "#rrggbb", or a `material`.
    """

    name: str
    link: str
    region: Region
    level_with: str | None = None
    on: str | None = None
    touches: tuple[str, ...] = ()
    envelope: Region | None = None
    hub: bool = False
    lip: Lip | None = None
    fits: tuple[str, ...] = ()
    color: str | None = None
    material: Material | None = None

    @property
    def level(self) -> str:
        return self.level_with or self.name


@dataclass(frozen=True)
class Axle:
    """A pin at `place` on `link`. It passes through each body of `holes`, at that place on the body.

    With a `ground`, it also passes through a plate of the frame there. A `keyed` axle has a flat, and
    turns the bodies of its own link with it. Its `handle` is a handwheel, a tall cap, or a small
    output coupling where there is room for one.
    """

    name: str
    link: str
    place: complex
    holes: Mapping[str, complex]
    ground: complex | None = None
    keyed: bool = False
    handle: Literal["wheel", "knob", "coupling"] | None = None


def bolts(body: str, places: Iterable[complex], name: str | None = None) -> tuple[Axle, ...]:
    """Pins that hold a body of the frame to the base. They are numbered after `name`, or else the body."""
    return tuple(Axle(f"{name or body}_{n}", FRAME, at, {body: at}, at) for n, at in enumerate(places, 1))


@dataclass(frozen=True)
class Spring:
    """A coil between two bodies of one layer. Their links point the same way along it.

    `shortest` is the least distance between their origins, of which the coil spans all but two `inset`s.
    """

    name: str
    ends: tuple[str, str]
    inset: float
    shortest: float


@dataclass(frozen=True)
class Fitting:
    """A further part that is fixed to `body`, in any direction: a road wheel, say.

    Its `placement` is in the link's coordinates, but with z from the body's underside. The layers are chosen
    without it, so it is for the check to judge. It is the two sides of a joint with the parts that it `fits`.
    One that lies flat may reach `down_to` another body. That gets the layer just below, which is kept clear
    for the fitting.
    """

    name: str
    body: str
    prisms: tuple[Prism, ...]
    placement: Placement
    color: str | None = None
    fits: tuple[str, ...] = ()
    down_to: str | None = None

    def __post_init__(self) -> None:
        if self.down_to and (self.placement.z_axis, self.placement.x_axis) != (Z, X):
            raise PluginError(
                f"{self.name} must lie flat to reach down to {self.down_to}; use Placement.flat"
            )


@dataclass(frozen=True)
class Plan:
    """Plans add up. The base reaches under the points of `footprint`, as well as under its pivots."""

    bodies: tuple[Body, ...] = ()
    axles: tuple[Axle, ...] = ()
    springs: tuple[Spring, ...] = ()
    footprint: tuple[complex, ...] = ()
    fittings: tuple[Fitting, ...] = ()

    def body(self, name: str) -> Body:
        bodies = {body.name: body for body in self.bodies}
        if name not in bodies:
            raise PluginError(f"the plan has no body '{name}'; {suggest(name, bodies)}")
        return bodies[name]

    def reshaped(self, name: str, outline: Loop, holes: tuple[Loop, ...] | None = None) -> "Plan":
        """With another outline for one body. It keeps its slots and windows, unless `holes` replaces them."""
        old = self.body(name)
        new = replace(old, region=Region(outline, old.region.holes if holes is None else holes))
        return replace(self, bodies=tuple(new if body is old else body for body in self.bodies))

    def __add__(self, other: "Plan") -> "Plan":
        return Plan(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))


class Names:
    """Hands out part names, adding a number to one that is taken."""

    def __init__(self, *taken: str) -> None:
        self._taken = set(taken)

    def new(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return name
