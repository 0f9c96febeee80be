"""Many four-bars at once, in closed form. Points are complex numbers, and angles are in radians."""

from typing import NamedTuple

import numpy as np

from cadmech.kit import Array


class Linkages(NamedTuple):
    """A row for each. The fixed pivots `a` and `d` have one column; the rest have one for each position.

    `at` is the crank's direction, and `error` the greatest miss, in one column.
    """

    a: Array
    b: Array
    c: Array
    d: Array
    p: Array
    at: Array
    error: Array

    @classmethod
    def of(cls, a: Array, b: Array, c: Array, d: Array, p: Array, at: Array, error: Array) -> "Linkages":
        """From arrays of which some may have a single row."""
        parts = [np.atleast_2d(part) for part in (a, b, c, d, p, at, error)]
        rows = np.broadcast_shapes(*((len(part),) for part in parts))[0]
        return cls(*(np.broadcast_to(part, (rows, part.shape[1])) for part in parts))

    def where(self, rows: Array) -> "Linkages":
        return Linkages(*(part[rows] for part in self))

    @property
    def lengths(self) -> Array:
        """Ground, crank, coupler and rocker, each as a column."""
        b, c = self.b[:, :1], self.c[:, :1]
        return abs(np.array([self.d - self.a, b - self.a, c - b, c - self.d]))

    @property
    def sides(self) -> Array:
        """1 where C is to the left of B→D, and -1 where it is to the right."""
        return np.sign(((self.c - self.b) * (self.d - self.b).conj()).imag)

    def transmission(self, full_turn: bool) -> Array:
        """The least angle of BCD from a straight line, in degrees; 0 where the crank cannot get through."""
        turned = None if full_turn else self.at - np.angle(self.d - self.a)
        worst = abs(transmission_cosines(self.lengths, turned)).max(axis=0)
        return np.degrees(np.arccos(np.minimum(worst[:, 0], 1)))


def transmission_cosines(lengths: Array, turned: Array | None) -> Array:
    """The extremes of cos BCD while the crank goes through `turned` from AD, or else right round."""
    ground, crank, coupler, rocker = lengths
    nearest, farthest = np.ones_like(ground), -np.ones_like(ground)
    if turned is not None:
        ends = turned[..., :1], turned[..., -1:]
        start, span, cosines = np.minimum(*ends), abs(ends[1] - ends[0]), np.cos(ends)
        nearest = np.where(-start % (2 * np.pi) <= span, 1, cosines.max(axis=0))
        farthest = np.where((np.pi - start) % (2 * np.pi) <= span, -1, cosines.min(axis=0))
    diagonal = ground**2 + crank**2 - 2 * ground * crank * np.array([nearest, farthest])
    cosine: Array = (coupler**2 + rocker**2 - diagonal) / (2 * coupler * rocker)
    return cosine


def coupler_direction(diagonal: Array, coupler: Array, rocker: Array, side: Array) -> Array:
    """From B to C, where `diagonal` is D - B. Links that cannot meet lie along it."""
    span = abs(diagonal)
    cosine = np.clip((span**2 + coupler**2 - rocker**2) / (2 * span * coupler), -1, 1)
    direction: Array = diagonal / span * (cosine + 1j * side * np.sqrt(1 - cosine**2))
    return direction


def turning(directions: Array, way: int) -> Array:
    """The angles at which a crank meets `directions` in order, counter-clockwise if `way` is 1."""
    angles = np.angle(directions)
    steps = way * (way * np.diff(angles, prepend=angles[:, :1]) % (2 * np.pi))
    at: Array = angles[:, :1] + steps.cumsum(axis=1)
    return at
