"""One step of an assembly, and what its part joins."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.model.parts import Construction, Part

_TOUCH = 0.01  # mm


class Step(NamedTuple):
    """`text` brings in the parts `added`, in that order. Any other part that it names is there already."""

    added: tuple[str, ...]
    text: str


def partners(construction: Construction, part: Part, among: Iterable[Part]) -> list[str]:
    """Those that it has a fit or a contact with."""
    pairs = ((other.name, frozenset((part.name, other.name))) for other in among)
    return [name for name, pair in pairs if pair in construction.fits or pair in construction.contacts]


def moved_box(box: Array, matrix: Array) -> Array:
    """The box around a moved one. Each is its lowest and highest corner."""
    corners = np.array([*product(*box.T, [1])]) @ matrix[:3].T
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def closeness(first: Array, second: Array) -> float:
    """The volume that two boxes share, or else less than 0 by their gap. Faces that touch share a little."""
    shared = np.minimum(first[1], second[1]) - np.maximum(first[0], second[0]) + _TOUCH
    return float(shared.prod() if shared.min() > 0 else shared.min())
