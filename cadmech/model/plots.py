"""The plots that a plugin asks for. The host draws them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal, TypeAlias

from cadmech.arrays import Array

if TYPE_CHECKING:
    from cadmech.motion.motion import Motion

Curve: TypeAlias = "str | Callable[[Motion], Array]"

_OF_A_LINK = {"Angle": "°", "Angular velocity": "rad/s", "Angular acceleration": "rad/s²"}
_OF_A_SLIDE = {"Displacement": "mm", "Velocity": "mm/s", "Acceleration": "mm/s²"}


@dataclass(frozen=True)
class Plot:
    """Curves in one unit, against the drive's position or, if `polar`, around it.

    `curves` are names of the mechanism's `values`, or a label for each name or function of the motion.
    `unit` may be left out where the first is a name. A plot of kind "path" has names of points.
    """

    title: str
    curves: Sequence[str] | Mapping[str, Curve]
    unit: str | None = None
    kind: Literal["cycle", "polar", "path"] = "cycle"

    @property
    def labeled(self) -> Mapping[str, Curve]:
        if isinstance(self.curves, Mapping):
            return self.curves
        names = [self.curves] if isinstance(self.curves, str) else self.curves
        return {name if self.kind == "path" else name.replace("_", " "): name for name in names}

    @classmethod
    def of_path(cls, title: str, *points: str) -> "Plot":
        """The paths of points, seen from +Z. They are also traced on the assembly."""
        return cls(title, points, "mm", "path")

    @classmethod
    def of_links(cls, *links: str) -> tuple["Plot", ...]:
        """Three plots: angle, angular velocity and angular acceleration."""
        return _three(_OF_A_LINK, {link: partial(_row, "links", link) for link in links})

    @classmethod
    def of_slides(cls, *slides: str) -> tuple["Plot", ...]:
        """Three plots of sliding joints: displacement, velocity and acceleration along the guide."""
        return _three(_OF_A_SLIDE, {slide: partial(_row, "slides", slide) for slide in slides})

    @classmethod
    def of_point(cls, point: str, axis: Literal["x", "y", "z"]) -> tuple["Plot", ...]:
        """The same three, of a point along one axis."""

        def along(order: int, motion: "Motion") -> Array:
            return motion.points[point][order][:, "xyz".index(axis)]

        return _three(_OF_A_SLIDE, {f"{point} along {axis.upper()}": along})


def _row(table: str, name: str, order: int, motion: "Motion") -> Array:
    return getattr(motion, table)[name][order]


def _three(
    units: Mapping[str, str], rows: Mapping[str, Callable[[int, "Motion"], Array]]
) -> tuple[Plot, ...]:
    return tuple(
        Plot(title, {label: partial(row, order) for label, row in rows.items()}, unit)
        for order, (title, unit) in enumerate(units.items())
    )
