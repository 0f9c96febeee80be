"""What a plugin hands to the host."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypedDict, TypeVar

from cadmech.arrays import Array
from cadmech.model.findings import Finding
from cadmech.model.loading import Loading
from cadmech.model.parts import Construction
from cadmech.model.plots import Plot
from cadmech.model.skeleton import Skeleton
from cadmech.model.spatial import SpatialSkeleton
from cadmech.spec.tables import Spec

if TYPE_CHECKING:
    from cadmech.analysis.finished import FinishedParts
    from cadmech.analysis.study import Study
    from cadmech.layout.plan import Plan
    from cadmech.layout.sizes import Sizes
    from cadmech.motion.motion import Motion
    from cadmech.motion.planar import PlanarTravel

Links = TypeVar("Links", covariant=True)  # A track for each link in the plane, or a pose in space.
Inspection: TypeAlias = Callable[["FinishedParts"], tuple[Mapping[str, Any], Iterable[Finding]]]
Finish: TypeAlias = Callable[[Construction, "Sizes"], Construction]


@dataclass(frozen=True)
class Cycle:
    """A range of the drive coordinate. A `closed` one repeats; any other is run there and back."""

    start: float
    stop: float
    closed: bool

    @property
    def length(self) -> float:
        return self.stop - self.start


FULL_TURN = Cycle(0.0, 360.0, closed=True)


class Kinematics(Protocol[Links]):
    """Every link's motion as a function of the drive coordinate."""

    @property
    def reach(self) -> Cycle:
        """All that the drive can do without the mechanism being taken apart."""

    @property
    def home(self) -> float:
        """The position shown when none is asked for."""

    @property
    def change_points(self) -> tuple[float, ...]:
        """The positions within reach where another motion branches off."""

    @property
    def dead_centers(self) -> tuple[float, ...]:
        """The ends of the reach at which the links may jam."""

    def tracks(self, at: Array) -> Links:
        """`at` is within reach. The answer at one position does not depend on the others."""


@dataclass(frozen=True)
class Formula:
    """Kinematics that are known in closed form."""

    function: Callable[[Array], Any]
    reach: Cycle
    home: float
    change_points: tuple[float, ...] = ()
    dead_centers: tuple[float, ...] = ()

    def tracks(self, at: Array) -> Any:
        return self.function(at)


@dataclass(frozen=True)
class Blueprint:
    """How a mechanism of flat layers gets its parts, so that a machine can stack it with others.

    `plans` gives those to try in turn. `finish` may change the parts once they are made.
    """

    sizes: Callable[[Spec], "Sizes"]
    plans: Callable[["PlanarTravel", "Sizes"], Iterable["Plan"]]
    finish: Finish | None = None


class Measures(TypedDict, total=False):
    """What a mechanism has to say about itself.

    `values` are its own quantities at each position and `summary` those over the cycle; `units` gives the
    unit of either, by name. `findings` are for `check`. `inspect` takes the finished parts, and gives
    further figures and findings.
    """

    values: Callable[["Motion"], Mapping[str, Array]] | None
    summary: Callable[["Study"], Mapping[str, Any]] | None
    findings: Callable[["Study"], Iterable[Finding]] | None
    units: Mapping[str, str]
    inspect: Inspection | None
    plots: Sequence[Plot]
    loading: Loading


@dataclass(frozen=True)
class Mechanism:
    """One mechanism with its dimensions chosen.

    `assemble(None)` gives the motion as designed; `assemble(at)` gives it as put together at a position
    that the first cannot reach. `construct` takes the travel, of the kind that goes with the skeleton.
    `usual_range` stands in for a `drive.range` that is left out. The rest are its `Measures`.
    """

    skeleton: Skeleton | SpatialSkeleton
    assemble: Callable[[float | None], Kinematics[Any]]
    construct: Callable[[Any, Spec], Construction]
    pin_diameter: Callable[[Spec, str], float]
    values: Callable[["Motion"], Mapping[str, Array]] | None = None
    summary: Callable[["Study"], Mapping[str, Any]] | None = None
    findings: Callable[["Study"], Iterable[Finding]] | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    inspect: Inspection | None = None
    usual_range: tuple[float, float] | None = None
    plots: Sequence[Plot] = ()
    loading: Loading = field(default_factory=Loading)
    blueprint: Blueprint | None = None
