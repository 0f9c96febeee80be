"""The motion of one link at many positions of the drive.

Derivatives are by the drive coordinate: per radian for a turning drive, per mm for a sliding one.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cadmech.arrays import Series, complex_of


class Jet(NamedTuple):
    """A value with its first and second derivatives."""

    value: Series
    first: Series
    second: Series

    @classmethod
    def constant(cls, value: Series) -> "Jet":
        return cls(value, 0.0, 0.0)

    @classmethod
    def steady(cls, drive: Series, rate: float = 1.0) -> "Jet":
        """`rate` times the drive coordinate, which is given in radians or mm."""
        return cls(rate * drive, rate, 0.0)

    def scaled(self, factor: complex) -> "Jet":
        return Jet(factor * self.value, factor * self.first, factor * self.second)

    def chained(self, inner: "Jet") -> "Jet":
        """The chain rule, for a jet whose derivatives are by the value of `inner`."""
        return Jet(
            self.value, self.first * inner.first, self.second * inner.first**2 + self.first * inner.second
        )

    def direction(self) -> "Jet":
        """The angle of a vector in the plane, from -π to π."""
        rate = self.first / self.value
        return Jet(np.angle(self.value), rate.imag, (self.second / self.value - rate**2).imag)

    def plus(self, other: "Jet") -> "Jet":
        if self.first is _STILL:
            return Jet(self.value + other.value, other.first, other.second)
        return Jet(self.value + other.value, self.first + other.first, self.second + other.second)

    def minus(self, other: "Jet") -> "Jet":
        if other.first is _STILL:
            return Jet(self.value - other.value, self.first, self.second)
        return Jet(self.value - other.value, self.first - other.first, self.second - other.second)


# The derivatives of a point of the frame. Sums skip them, which saves a pass over the positions.
_STILL = complex(0)


class Track:
    """A link's rotation, with the derivatives of its angle, and the paths of its points."""

    def __init__(self, turn: Series, rate: Series, accel: Series, known: dict[complex, Jet]) -> None:
        """`known` holds the path of at least one point, by its place on the link."""
        self.turn, self.rate, self.accel = turn, rate, accel
        self._points = known
        self._anchor = next(iter(known))
        self.shared: dict[str, Any] = {}  # Work that the dyads held by this link have in common.

    def point(self, local: complex) -> Jet:
        if local not in self._points:
            self._points[local] = self.under(local)
        return self._points[local]

    def under(self, local: Series) -> Jet:
        """The motion of the link itself at `local`, which may differ from position to position."""
        anchor = self._points[self._anchor]
        arm = self.turn * (local - self._anchor)
        swing = complex_of(-(self.rate * self.rate), self.accel)
        return anchor.plus(Jet(arm, 1j * self.rate * arm, swing * arm))

    def locate(self, position: Series) -> Series:
        """A place in the frame, in this link's coordinates."""
        return self._anchor + (position - self._points[self._anchor].value) * self.turn.conjugate()


class Bar(Track):
    """A link known by the paths of two points. Any other is a fixed blend of those."""

    def __init__(
        self, rate: Series, accel: Series, ends: dict[complex, Jet], span: Jet | None = None
    ) -> None:
        """`span` is the second path less the first, if that is at hand."""
        self.rate, self.accel, self._points, self._span = rate, accel, ends, span
        self._anchor, self._far = ends
        self.shared = {}

    @cached_property
    def turn(self) -> Series:
        near, far = self._points[self._anchor], self._points[self._far]
        return (far.value - near.value) * (1 / (self._far - self._anchor))

    def under(self, local: Series) -> Jet:
        near, share = self._points[self._anchor], (local - self._anchor) / (self._far - self._anchor)
        value, first, second = self._span or self._points[self._far].minus(near)
        return near.plus(Jet(share * value, share * first, share * second))


class Ground(Track):
    def __init__(self) -> None:
        super().__init__(1 + 0j, 0.0, 0.0, {0j: self.under(0j)})

    def under(self, local: Series) -> Jet:
        return Jet(local, _STILL, _STILL)


Tracks: TypeAlias = Mapping[str, Track]
