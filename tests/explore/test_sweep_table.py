import csv
from contextlib import closing
from pathlib import Path

import pytest

from cadmech import InputError
from cadmech.explore.sweep.grid import Grid
from cadmech.explore.sweep.outcome import Outcome
from cadmech.explore.sweep.table import Table

GRID = Grid({"mechanism": "any"}, Path(), [("lift", [1, "=A1", -3, "4 cm"])])
OUTCOMES = {
    2: Outcome("refused", reason='too "long",\nby far: é'),
    4: Outcome("pass", 0.1, 0.2, summary={"lift": 5, "=sum": "@x"}),
    1: Outcome("fail", -0.5, summary={"verdict": 7, "lift": -6}),
    3: Outcome("pass", summary={"=sum": 8}),
}


def fill(path, mark="s123"):
    with closing(Table(path, GRID, mark)) as table:
        missing = set(table.missing())
        for number in filter(missing.__contains__, OUTCOMES):
            table.add(number, OUTCOMES[number])
        table.sort()
    return table.verdicts


@pytest.fixture
def path(tmp_path):
    fill(tmp_path / "rows.csv")
    return tmp_path / "rows.csv"


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_columns_grow_with_the_designs_and_names_stay_text(path):
    columns = ("design", "lift", "verdict", "least_gap", "summary.lift", "'=sum", "summary.verdict")
    assert [tuple(row[name] for name in columns) for row in rows_of(path)] == [
        ("1", "1", "fail", "-0.5", "-6", "", "7"),
        ("2", "'=A1", "refused", "", "", "", ""),
        ("3", "-3", "pass", "", "", "8", ""),
        ("4", "40", "pass", "0.1", "5", "'@x", ""),
    ]
    assert [file.name for file in path.parent.iterdir()] == ["rows.csv"]


def test_it_resumes_from_a_cut_anywhere(path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    whole, rows = path.read_bytes(), rows_of(path)
    for size in [*range(0, len(whole), 3), *range(len(whole) - 3, len(whole) + 1)]:
        path.write_bytes(whole[:size])
        assert sum(fill(path).values()) == 4
        assert rows_of(path) == rows, size


def test_it_resumes_a_file_that_a_spreadsheet_has_sorted_and_thinned(path):
    rows, (heading, *lines) = rows_of(path), path.read_bytes().splitlines()
    path.write_bytes(b"\xef\xbb\xbf" + b"\r\n".join([heading, lines[3], lines[0], b"", b""]))
    fill(path)
    assert rows_of(path) == rows


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda _: b"my notes", "something other"),
        (lambda _: b"\xff\x00\rab\n\xfe", "something other"),
        (lambda text: text.replace(b"lift", b"rise", 1)[:-5], "something other"),
        (lambda text: text.replace(b"s123", b"s124")[:-2], "another spec or grid"),
        (lambda text: b"\n".join(text.replace(b"s123", b"s124").splitlines()[:2]), "another spec or grid"),
        (lambda text: text + text.splitlines(True)[1], "line 6 is damaged or repeated"),
        (lambda text: text.replace(b"\n3,", b"\n9,"), "line 4 is damaged"),
        (lambda text: text + b"a note\n", "line 6 is damaged"),
        (lambda text: text + b"a note", "line 6 is damaged"),
    ],
)
def test_a_file_that_is_not_this_sweeps_is_left_alone(path, change, words):
    path.write_bytes(text := change(path.read_bytes()))
    with pytest.raises(InputError, match=words):
        fill(path)
    assert path.read_bytes() == text


def test_one_sweep_at_a_time_writes_a_file(tmp_path):
    pytest.importorskip("fcntl")
    with closing(Table(tmp_path / "rows.csv", GRID, "s123")) as table:
        for number in (2, 4):
            table.add(number, OUTCOMES[number])
            with pytest.raises(InputError, match="another sweep is writing"):
                fill(tmp_path / "rows.csv")


def test_a_failed_rewrite_keeps_every_row(path, monkeypatch):
    def full(_):
        raise OSError("No space left")

    path.write_bytes(text := b"".join(path.read_bytes().splitlines(True)[:-1]))
    monkeypatch.setattr("os.fsync", full)
    with closing(Table(path, GRID, "s123")) as table, pytest.raises(OSError, match="No space"):
        table.add(4, Outcome("pass", summary={"new": 1}))
    assert [file.read_bytes() for file in path.parent.iterdir()] == [text]
