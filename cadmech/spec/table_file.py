"""Tables of numbers in CSV files, as spreadsheets and other programs save them."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import InputError, listed
from cadmech.limits import TABLE_BYTES
from cadmech.spec.headings import Heading, heading_of, places_of
from cadmech.spec.hints import options
from cadmech.spec.numerals import Mark, mark_of, split
from cadmech.spec.text import read_text
from cadmech.spec.units import PLAIN, Quantity, is_a_unit

_DELIMITERS, _SAMPLE, _MOST_MISTAKES = ";\t|, ", 200, 10
_LIKE_A_NUMBER = re.compile(r"[-+\u2212]?([.,]?\d|nan$|inf$)", re.IGNORECASE)


class _Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_a_comment(self) -> bool:
        return self.cells[0].startswith("#") and not self.cells[0].endswith(("!", "?", "/A"))  # As in #N/A.

    @property
    def numbers(self) -> int:
        return 0 if self.is_a_comment else sum(map(_is_number, self.cells))

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


def read_table(path: str, columns: Mapping[str, Any], required: int | None = None) -> Array:
    """The numbers of a CSV file, as a row for each of `columns`: a name, and its type such as `Angle`.

    Columns are found by their headings or else by their order, and come in mm, degrees and so on whatever
    unit the file gives. Those after the first `required` are left out if the file lacks them.
    """
    lines = list(enumerate(read_text(Path(path), TABLE_BYTES).split("\n"), 1))
    least = required or len(columns)
    delimiter = max(_DELIMITERS, key=lambda one: _fit(islice(_rows(lines, one), _SAMPLE), least))
    rows = list(_rows(lines, delimiter))
    start = next((n for n, row in enumerate(rows) if row.numbers >= least), None)
    if start is None:
        raise InputError(f"{path}: has no row of the numbers {listed(list(columns)[:least])}")
    headings, strays = _headings(rows[:start], list(columns), least)
    body = [row for row in (*strays, *rows[start:]) if not row.is_a_comment]

    filled = sorted({place for row in body for place, cell in enumerate(row.cells) if _is_number(cell)})
    if headings:
        filled = [place for place in filled if place < len(headings)]
        filled = filled[len(filled) > least and headings[filled[0]].counts_rows :]
    names = list(columns)[: max(least, len(filled))]
    try:
        found = places_of(names, [headings[place] if headings else Heading("") for place in filled])
    except ValueError as error:
        raise InputError(f"{path}: has {len(filled)} columns of numbers; {error}") from None

    places = [filled[place] for place in found]
    marks = {mark_of(row.cell(place)) for row in body for place in places} - {None}
    mark, mistakes = marks.pop() if len(marks) == 1 else None, list[tuple[int, str]]()
    if mark is None and delimiter == ";":
        mistakes += _points_in_doubt(body, places)
    if headings:
        advice = "has more cells than there are headings; write a decimal comma as a point"
        mistakes += [(row.line, advice) for row in body if any(map(_is_number, row.cells[len(headings) :]))]
    table = []
    for name, place in zip(names, places, strict=True):
        kind = next((hint for hint in options(columns[name]) if isinstance(hint, Quantity)), PLAIN)
        unit = headings[place].unit if headings else ""
        try:
            kind.factor(unit)
        except ValueError as error:
            raise InputError(f"{path}: the heading of {name}: {error}") from None
        table.append(list(_numbers(body, place, name, kind, unit, mark, mistakes)))
    if mistakes:
        shown = [f"{path}, line {line}: {mistake}" for line, mistake in sorted(mistakes)[:_MOST_MISTAKES]]
        more = [f"{path}: and {len(mistakes) - len(shown):,} more"] * (len(mistakes) > len(shown))
        raise InputError("\n".join(shown + more))
    return np.array(table)


def _rows(lines: Sequence[tuple[int, str]], delimiter: str) -> Iterator[_Row]:
    for number, line in lines:
        try:
            cells = next(
                csv.reader([re.sub("^# +", "#", line)], delimiter=delimiter, skipinitialspace=True), []
            )
        except csv.Error:
            cells = [line]
        if any(cells := [cell.strip() for cell in cells]):
            yield _Row(number, cells)


def _fit(rows: Iterator[_Row], least: int) -> tuple[int, int]:
    """How many rows are all numbers, and how many have enough."""
    verdicts = [[_is_number(cell) for cell in row.cells if cell] for row in rows]
    enough = [row for row in verdicts if sum(row) >= least]
    return sum(map(all, enough)), len(enough)


def _is_number(cell: str) -> bool:
    try:
        found = split(cell)
    except ValueError:
        return True
    return found is not None and (not found[1] or is_a_unit(found[1]))


def _headings(above: Sequence[_Row], columns: Sequence[str], least: int) -> tuple[list[Heading], list[_Row]]:
    """From the rows above the first one of numbers; and those of them that were meant to be numbers."""

    def read(row: _Row) -> list[Heading]:
        return [heading_of(cell) for cell in (row.cells[0].lstrip("# "), *row.cells[1:])]

    def rank(row: _Row) -> tuple[int, bool, int]:
        named = sum(any(heading.names(column) for heading in read(row)) for column in columns)
        return (
            named,
            not all(heading.unit == heading.name or not heading.name for heading in read(row)),
            row.line,
        )

    worded = [row for row in above if not any(_LIKE_A_NUMBER.match(cell.lstrip("# ")) for cell in row.cells)]
    if not (
        header := max((row for row in worded if sum(map(bool, row.cells)) >= least), key=rank, default=None)
    ):
        return [], [row for row in above if row not in worded and sum(map(bool, row.cells)) > 1]
    headings, below = read(header), [row for row in above if row.line > header.line]
    if below and all(is_a_unit(cell.strip("()[]")) for cell in below[0].cells if cell.strip("()[]-")):
        units = below.pop(0)
        headings = [
            Heading(one.name, units.cell(n).strip("()[]-") or one.unit) for n, one in enumerate(headings)
        ]
    return headings, [row for row in below if any(cell.strip("-=: ") for cell in row.cells)]


def _points_in_doubt(body: Sequence[_Row], places: Sequence[int]) -> Iterator[tuple[int, str]]:
    """Where semicolons divide the cells, a point often divides thousands."""
    for row in body:
        for cell in (row.cell(place) for place in places if "," not in row.cell(place)):
            try:
                split(cell, ",")
            except ValueError as error:
                yield row.line, f"{error}, or add a 0 after a decimal"


def _numbers(
    body: Sequence[_Row],
    place: int,
    name: str,
    kind: Quantity,
    unit: str,
    mark: Mark | None,
    mistakes: list[tuple[int, str]],
) -> Iterator[float]:
    for row in body:
        try:
            yield kind.parse(row.cell(place), unit, mark)
        except ValueError as error:
            mistakes.append((row.line, f"{name} = '{row.cell(place)[:40]}': {error}"))
