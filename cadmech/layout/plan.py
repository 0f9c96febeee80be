"""A mechanism as flat bodies on axles, before any has a layer."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from cadmech.geometry.outline import Loop, Region
from cadmech.layout.sizes import Sizes


@dataclass(frozen=True)
class Lip:
    """What holds a shoe in the slot of the body `guide`: a flange above, and below a disc within it."""

    guide: str
    flange: Loop
    keeper_radius: float


@dataclass(frozen=True)
class Body:
    """A plate of one layer's thickness, in the coordinates of `link`. Its axles' holes are cut later.

    It shares the layer of the body `level_with`, if one is named.
    """

    name: str
    link: str
    region: Region
    level_with: str | None = None
    lip: Lip | None = None

    @property
    def level(self) -> str:
        return self.level_with or self.name


@dataclass(frozen=True)
class Axle:
    """A pin at `place` on `link`. It passes through each body of `holes`, at that place on the body.

    With a `ground`, it also passes through a plate of the frame there. A `keyed` axle has a flat, and
    turns the bodies of its own link with it.
    """

    name: str
    link: str
    place: complex
    holes: Mapping[str, complex]
    ground: complex | None = None
    keyed: bool = False
    handle: Literal["wheel", "knob"] | None = None


@dataclass(frozen=True)
class Plan:
    sizes: Sizes
    bodies: tuple[Body, ...]
    axles: tuple[Axle, ...]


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
