"""The CSV file of a sweep, which is also the only record of how far it has got."""

import csv
from array import array
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from cadmech.errors import InputError
from cadmech.explore.sweep.axes import shown
from cadmech.explore.sweep.grid import Grid
from cadmech.explore.sweep.lines import LineFile
from cadmech.explore.sweep.outcome import VERDICTS, Outcome, cell
from cadmech.export.text import csv_text

_RESULTS = Outcome._fields[:-1]
_OWN = ("design", *_RESULTS, "sweep")


class Table:
    """A row is one line, with the sweep's mark. The summary's columns follow, as designs bring them."""

    def __init__(self, path: Path, grid: Grid, mark: str) -> None:
        self._path, self._grid, self._mark = path, grid, mark
        keys = [f"parameters.{key}" if key in _OWN else key for key in grid.axes]
        self._fixed = _as_written(["design", *keys, *_RESULTS, "sweep"])
        self._columns = self._fixed
        self._offsets = array("q", [0]) * grid.size  # Where each design's row starts; 0 for none.
        self.verdicts = dict.fromkeys(VERDICTS, 0)
        self._file = LineFile(path)
        try:
            self._read()
        except BaseException:
            self.close()
            raise

    @property
    def rows(self) -> int:
        return sum(self.verdicts.values())

    def missing(self) -> Iterator[int]:
        return (number for number, offset in enumerate(self._offsets, 1) if not offset)

    def add(self, number: int, outcome: Outcome) -> None:
        names = [f"summary.{name}" if name in self._fixed else name for name in _as_written(outcome.summary)]
        summary = dict(zip(names, outcome.summary.values(), strict=True))
        if new := [name for name in summary if name not in self._columns]:
            self._rewrite(new)
        settings = [cell(shown(value)) for value in self._grid.settings(number).values()]
        figures = map(summary.get, self._columns[len(self._fixed) :])
        row = [number, *settings, *outcome[:-1], self._mark, *figures]
        self._offsets[number - 1] = self._file.add(_line(row))
        self.verdicts[outcome.verdict] += 1

    def sort(self) -> None:
        if any(first > second for first, second in pairwise(filter(None, self._offsets))):
            self._rewrite([])

    def close(self) -> None:
        self._file.close(remove=self._file.is_new and not any(self._offsets))

    def _rewrite(self, new_columns: list[str]) -> None:
        """In the order of the grid."""
        self._columns = [*self._columns, *new_columns]
        self._file.replace(self._rewritten(b"," * len(new_columns) + b"\n"))

    def _rewritten(self, ending: bytes) -> Iterator[bytes]:
        yield (line := _line(self._columns))
        size = len(line)
        for index, offset in enumerate(self._offsets):
            if offset:
                yield (line := self._file.line_at(offset).rstrip(b"\r\n") + ending)
                self._offsets[index], size = size, size + len(line)

    def _read(self) -> None:
        """The file is changed only once all of it is known to be this sweep's."""
        size, lines, fixed = 0, self._file.lines(), _line(self._fixed)
        heading = next(lines, b"")
        if heading.endswith(b"\n"):
            size, self._columns = len(heading), _cells(heading)
            if self._columns[: len(self._fixed)] != self._fixed:
                raise self._refusal("holds something other than this sweep")
        elif not (fixed.startswith(heading) or heading.startswith(fixed[:-1] + b",")):
            raise self._refusal("holds something other than this sweep")
        for place, line in enumerate(lines, 2):
            cells = _cells(line)
            mark = "".join(cells[len(self._fixed) - 1 : len(self._fixed)])
            is_whole = line.endswith(b"\n")
            if mark and not self._mark.startswith(mark):
                raise self._refusal("holds a sweep of another spec or grid")
            is_row = self._take(cells, mark, size) if is_whole else line[:1].isdigit()
            if line.strip(b" \r\n\0") and not is_row:
                raise self._refusal(f"line {place} is damaged or repeated", "delete that line")
            size += len(line) * is_whole
        self._file.cut(size)  # Drops a line that a kill left half written.
        if not size:
            self._file.add(fixed)

    def _take(self, cells: list[str], mark: str, offset: int) -> bool:
        if len(cells) != len(self._columns) or mark != self._mark:
            return False
        number = int(cells[0]) if cells[0].isdecimal() and len(cells[0]) < 10 else 0
        verdict = cells[1 + len(self._grid.axes)]
        if not 1 <= number <= self._grid.size or self._offsets[number - 1] or verdict not in VERDICTS:
            return False
        self._offsets[number - 1] = offset
        self.verdicts[verdict] += 1
        return True

    def _refusal(self, problem: str, advice: str = "move it away") -> InputError:
        return InputError(f"{self._path}: {problem}, and is left as it is; {advice}, or name another file")


def _line(cells: Iterable[object]) -> bytes:
    return csv_text([cells]).encode()


def _cells(line: bytes) -> list[str]:
    try:
        return next(csv.reader([line.decode("utf-8-sig", errors="replace").rstrip("\r\n\0")]))
    except csv.Error:
        return []


def _as_written(names: Iterable[str]) -> list[str]:
    return _cells(_line(names))
