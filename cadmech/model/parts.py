"""Parts as stacks of prisms: the one source of both the solids and the clearance check."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from cadmech.geometry.outline import Region


@dataclass(frozen=True)
class Placement:
    """A turn of `angle` radians about Z, then a move to `position` in mm."""

    position: tuple[float, float, float]
    angle: float = 0.0


@dataclass(frozen=True)
class Prism:
    region: Region
    bottom: float
    top: float


@dataclass(frozen=True)
class Coil:
    """A spring along X, from its part's origin to `inset` short of the origin of `far_link`.

    The part's prisms hold the half of it nearest its own link. The same at the far link hold the rest.
    """

    far_link: str
    inset: float
    radius: float
    turns: int = 9


@dataclass(frozen=True)
class Part:
    """One solid, the union of its prisms, carried by `link`.

    The prisms are drawn about the part's own origin, which lies at `position` and `height` in the link's
    coordinates, so that equal parts share one solid. `color` is sRGB, "#rrggbb".
    """

    name: str
    link: str
    prisms: tuple[Prism, ...]
    color: str
    position: complex = 0j
    height: float = 0.0
    coil: Coil | None = None

    @property
    def placement(self) -> Placement:
        """In its link."""
        return Placement((self.position.real, self.position.imag, self.height))

    @property
    def rgb(self) -> tuple[float, float, float]:
        red, green, blue = (channel / 255 for channel in bytes.fromhex(self.color[1:]))
        return red, green, blue


@dataclass(frozen=True)
class Construction:
    """All parts of a design.

    `fits` holds the pairs of parts that are the two sides of a joint, and `contacts` those that stay in
    touch. `choices` is what was decided on the way, in the shape of the spec tables that would ask for it.
    """

    parts: tuple[Part, ...]
    fits: frozenset[frozenset[str]] = frozenset()
    contacts: frozenset[frozenset[str]] = frozenset()
    choices: Mapping[str, Any] = field(default_factory=dict)
