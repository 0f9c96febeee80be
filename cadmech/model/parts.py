"""Parts, as stacks of prisms or as solids. Each is the one source of both the files and the check."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from cadmech.geometry.outline import Region
from cadmech.model.findings import Finding
from cadmech.model.placement import Placement, Vector, X, Z
from cadmech.spec.materials import Material

_AT_THE_ORIGIN = Placement()


@dataclass(frozen=True)
class Prism:
    region: Region
    bottom: float
    top: float


@dataclass(frozen=True)
class Coil:
    """A spring along X, from its part's origin to the point `far_end` of `far_link`, which is turned alike.

    The part itself is the room that the spring takes at its `shortest`. The same at the far end holds the
    rest of it.
    """

    far_link: str
    far_end: Vector
    shortest: float
    radius: float
    turns: int = 9


@dataclass(frozen=True)
class Part:
    """One solid, carried by `link`: the union of its `prisms`, or else the kernel's shape `solid`.

    It is drawn about its own origin, which has a `placement` in the link's coordinates, so that equal parts
    share one solid. `color` is sRGB, "#rrggbb". A user's part has a `source`, the same for all of one file.
    `material` is for a part that is not made of the stock. In a machine, it may belong to a `member`.
    """

    name: str
    link: str
    prisms: tuple[Prism, ...]
    color: str
    placement: Placement = _AT_THE_ORIGIN
    coil: Coil | None = None
    solid: Any = field(default=None, compare=False, repr=False)
    source: str | None = None
    opacity: float = 1.0
    material: Material | None = None
    member: str | None = None

    @property
    def is_flat(self) -> bool:
        """Whether it is prisms that lie square in its link."""
        return bool(self.prisms) and (self.placement.z_axis, self.placement.x_axis) == (Z, X)

    @property
    def rigid_pieces(self) -> tuple["Part", ...]:
        """A spring is two pieces, one on the link at each end."""
        if not self.coil:
            return (self,)
        start = self.coil.far_end - self.coil.shortest * self.placement.matrix[:3, 0]
        far = replace(self.placement, position=tuple(start.tolist()))
        return self, replace(self, link=self.coil.far_link, placement=far)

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
    findings: tuple[Finding, ...] = ()
