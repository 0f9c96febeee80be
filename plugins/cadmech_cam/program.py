"""The follower's lift as a function of the cam's travel, which is in radians, or in mm for a wedge."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cadmech.kit import Array, greatest
from cadmech_cam.laws import Curve


class Piece(NamedTuple):
    """A stretch with one formula. If it `is_plain`, the cam's edge there is one arc or line."""

    start: float
    stop: float
    curve: Curve
    is_plain: bool = False


def dwell(start: float, stop: float, lift: float = 0.0) -> Piece:
    return Piece(start, stop, lambda x: np.outer([lift, 0, 0, 0], np.ones(len(x))), is_plain=True)


@dataclass(frozen=True)
class Program:
    """`segments` are the stretches that the user knows, as (start, stop, law)."""

    pieces: tuple[Piece, ...]
    segments: tuple[tuple[float, float, str], ...]
    repeats: bool = True

    @property
    def length(self) -> float:
        return self.pieces[-1].stop

    def __call__(self, x: Array) -> Array:
        """The lift and its first three derivatives: (4, positions)."""
        x = x % self.length if self.repeats else x
        index = np.searchsorted([piece.start for piece in self.pieces[1:]], x, side="right")
        result = np.empty((4, len(x)))
        for number in np.flatnonzero(np.bincount(index)):
            chosen = index == number
            result[:, chosen] = self.pieces[number].curve(x[chosen])
        return result

    def greatest(
        self, measure: Callable[[Array, Array], Array], start: float = 0.0, stop: float = np.inf
    ) -> tuple[float, float]:
        """The most that `measure(x, lift)` reaches, and where. Each side of a jump counts."""

        def within(piece: Piece) -> tuple[float, float]:
            return greatest(
                lambda x: measure(x, piece.curve(x)), max(piece.start, start), min(piece.stop, stop)
            )

        pieces = [piece for piece in self.pieces if min(piece.stop, stop) - max(piece.start, start) > 1e-9]
        return max(map(within, pieces), key=lambda found: round(found[0], 9))

    @cached_property
    def stroke(self) -> float:
        return self.greatest(lambda _, lift: lift[0])[0]

    def jumps(self, order: int) -> list[float]:
        """Where that derivative of the lift changes at once."""

        def steps() -> Iterator[tuple[float, float]]:
            for before, after in zip(self.pieces[-1:] + self.pieces, self.pieces, strict=False):
                if after.start or self.repeats:
                    step = after.curve(np.array([after.start])) - before.curve(np.array([before.stop]))
                    yield after.start, step[order, 0]

        noise = 1e-7 * self.stroke / self.length**order
        return [place for place, step in steps() if abs(step) > noise]
