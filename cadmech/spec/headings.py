"""Which column of a table holds what, and in which unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cadmech.errors import listed
from cadmech.spec.spelling import folded
from cadmech.spec.units import is_a_unit

_BRACKETED = re.compile(r"(.*?)[(\[](.*)[)\]]")
_TRAILING = re.compile(r"(.+?)(?:\s+in\s+|\s*[/,]\s*|[\s_-]+|(?=°))([^\s_-]+)")
_COUNTERS = ("", "#", "index", "n", "no", "no.", "nr", "nr.", "row", "id", "point")


class Heading(NamedTuple):
    name: str
    unit: str = ""

    @property
    def counts_rows(self) -> bool:
        return folded(self.name) in _COUNTERS

    def names(self, column: str) -> bool:
        return bool(_words(self.name) & _words(column))


def heading_of(cell: str) -> Heading:
    """From "lift", "lift (in)", "lift [in]", "lift / in", "lift_in" or "in"."""
    if match := _BRACKETED.fullmatch(cell):
        return Heading(match[1].strip(), match[2].strip())
    if (match := _TRAILING.fullmatch(cell)) and is_a_unit(match[2]):
        return Heading(match[1], match[2])
    return Heading(cell, cell if is_a_unit(cell) and len(cell) > 1 else "")


def places_of(columns: Sequence[str], headings: Sequence[Heading]) -> list[int]:
    """By name. Where not all are named, they must be the only columns, and in their order."""
    named = {}
    for index, column in enumerate(columns):
        fitting = [place for place, heading in enumerate(headings) if heading.names(column)]
        exact = [place for place in fitting if folded(headings[place].name) == folded(column)]
        own = exact or [place for place in fitting if sum(map(headings[place].names, columns)) == 1]
        if len(own) == 1:
            named[index] = own[0]
    if len(named) == len(columns):
        return list(named.values())
    if len(headings) == len(columns) and all(index == place for index, place in named.items()):
        return list(range(len(columns)))
    raise ValueError(f"keep only the columns {listed(columns)}, in that order, or head them with those names")


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", text.casefold()))
