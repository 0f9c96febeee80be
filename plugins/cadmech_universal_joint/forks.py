"""The sizes of a fork, its cross and its caps, in mm. All follow the fork's width."""

import math
from dataclasses import dataclass

from cadmech.kit import InputError, Sizes

_DEPTH, _LEAST_DEPTH, _MOST_DEPTH = 0.45, 0.3, 5.0  # In widths.
_NARROWEST = 10.0


@dataclass(frozen=True)
class Fork:
    """`depth` is from the cross's center to the bottom of the fork, and `length` to the end of its hub."""

    width: float
    depth: float

    @classmethod
    def of(cls, width: float, depth: float | None) -> "Fork":
        if width < _NARROWEST:
            raise InputError(f"fork_width = {width:g} is too small to make; use {_NARROWEST:g} or more")
        if depth is not None and not _LEAST_DEPTH <= depth / width <= _MOST_DEPTH:
            raise InputError(
                f"fork_depth = {depth:g} does not suit fork_width = {width:g}; use from "
                f"{_LEAST_DEPTH * width:g} to {_MOST_DEPTH * width:g}"
            )
        return cls(width, depth or _DEPTH * width)

    @property
    def inside(self) -> float:
        """From the axis to an ear."""
        return 0.38 * self.width

    @property
    def ear_radius(self) -> float:
        return 0.15 * self.width

    @property
    def back(self) -> float:
        """From the cross's center to where the hub starts."""
        return self.depth + 0.15 * self.width

    @property
    def length(self) -> float:
        return self.back + 0.25 * self.width

    @property
    def hub_radius(self) -> float:
        return 0.2 * self.width

    @property
    def trunnion(self) -> float:
        """Its diameter."""
        return 0.125 * self.width

    @property
    def cap_radius(self) -> float:
        return 0.1 * self.width

    @property
    def block(self) -> float:
        """Half the side of the cross's center."""
        return 0.14 * self.width

    @property
    def swept_radius(self) -> float:
        return math.hypot(0.54 * self.width, self.hub_radius)

    def require_room_for(self, sizes: Sizes) -> None:
        if not 0.1 * self.width <= sizes.pin_diameter <= 0.32 * self.width:
            raise InputError(
                f"stock.pin_diameter = {sizes.pin_diameter:g} does not suit the hub of fork_width = "
                f"{self.width:g}; use from {0.1 * self.width:g} to {0.32 * self.width:g}"
            )
        if sizes.fit > 0.04 * self.width:
            raise InputError(
                f"stock.fit = {sizes.fit:g} leaves the caps of fork_width = {self.width:g} no wall; use "
                f"{0.04 * self.width:g} or less"
            )
