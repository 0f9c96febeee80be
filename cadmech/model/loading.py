"""What a plugin adds to the forces that the host works out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cadmech.arrays import Array, Series
from cadmech.model.placement import Vector
from cadmech.model.plots import Plot
from cadmech.model.skeleton import FRAME, Contact

if TYPE_CHECKING:
    from cadmech.dynamics.forces import Forces
    from cadmech.motion.motion import Motion


@dataclass(frozen=True)
class Load:
    """A `force` in N at `place` on a link, and a `torque` in N·m about the link's Z axis.

    The force has three components in the axes of the link `against`, which takes the reaction. Each, like
    the torque, is a number or has one for each position. A load that `resists` always opposes the motion.
    """

    link: str
    force: Sequence[Series] = (0.0, 0.0, 0.0)
    place: Vector = (0.0, 0.0, 0.0)
    torque: Series = 0.0
    against: str = FRAME
    resists: bool = False


@dataclass(frozen=True)
class Loading:
    """`masses` gives links a mass in kg at one place, in place of their solids'. `loads` are its own.

    The links in `driven` are moved at their joints by something else than the drive: at all positions, or at
    those that a function picks. The contacts in `rubbing` have their forces among the loads. `output` is the
    link or point that does the work. `values` and `plots` are added to its others when there are forces.
    """

    masses: Mapping[str, tuple[float, Vector]] = field(default_factory=dict)
    loads: Callable[["Motion"], Iterable[Load]] | None = None
    driven: Mapping[str, Callable[[Array], Array] | None] = field(default_factory=dict)
    rubbing: Sequence[Contact] = ()
    output: str | None = None
    values: Callable[["Forces"], Mapping[str, Array]] | None = None
    plots: Sequence[Plot] = ()
