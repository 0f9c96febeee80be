"""The motion of one link at many positions of the drive.

Derivatives are by the drive coordinate: per radian for a turning drive, per mm for a sliding one.
"""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from cadmech.arrays import Series


class Jet(NamedTuple):
    """A value with its first and second derivatives."""

    value: Series
    first: Series
    second: Series


class Track:
    """A link's rotation, with the derivatives of its angle, and the paths of its points."""

    __slots__ = ("_anchor", "_points", "accel", "rate", "turn")

    def __init__(self, turn: Series, rate: Series, accel: Series, known: dict[complex, Jet]) -> None:
        """`known` holds the path of at least one point, by its place on the link."""
        self.turn, self.rate, self.accel = turn, rate, accel
        self._points = known
        self._anchor = next(iter(known))

    def point(self, local: complex) -> Jet:
        if local not in self._points:
            self._points[local] = self.under(local)
        return self._points[local]

    def under(self, local: Series) -> Jet:
        """The motion of the link itself at `local`, which may differ from position to position."""
        anchor = self._points[self._anchor]
        arm = self.turn * (local - self._anchor)
        spin = 1j * self.rate
        swing = spin * arm
        return Jet(
            anchor.value + arm, anchor.first + swing, anchor.second + spin * swing + 1j * self.accel * arm
        )

    def locate(self, position: Series) -> Series:
        """A place in the frame, in this link's coordinates."""
        return self._anchor + (position - self._points[self._anchor].value) * self.turn.conjugate()


def at_rest() -> Track:
    return Track(1 + 0j, 0.0, 0.0, {0j: Jet(0j, 0j, 0j)})


Tracks: TypeAlias = Mapping[str, Track]
