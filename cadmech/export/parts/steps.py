"""One step of an assembly."""

from collections.abc import Iterable
from typing import NamedTuple

from cadmech.model.parts import Construction, Part


class Step(NamedTuple):
    """`text` brings in the parts `added`, in that order. Any other part that it names is there already."""

    added: tuple[str, ...]
    text: str


def partners(construction: Construction, part: Part, among: Iterable[Part]) -> list[str]:
    """Those that it has a fit or a contact with."""
    pairs = ((other.name, frozenset((part.name, other.name))) for other in among)
    return [name for name, pair in pairs if pair in construction.fits or pair in construction.contacts]
