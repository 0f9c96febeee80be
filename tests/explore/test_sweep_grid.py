import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from cadmech import InputError
from cadmech.explore.sweep.axes import axis_of, shown
from cadmech.explore.sweep.grid import Grid
from cadmech.explore.sweep.mistakes import require_well_formed

FOUR_BAR = {"mechanism": "four-bar"}


def grid_of(*vary, spec=FOUR_BAR, folder=Path()):
    return Grid(spec, folder, [text.split("=", 1) for text in vary])


@pytest.mark.parametrize(
    ("given", "values"),
    [
        ("30:50:3", [30, 40, 50]),
        ("0.1:0.4:4", [0.1, 0.2, 0.3, 0.4]),
        ("-0.1:0.2:4", [-0.1, 0, 0.1, 0.2]),
        ("7:9:1", [7]),
        ("6:4", [6, 5, 4]),
        ("3 cm:2in:3", ["30 mm", "40.4 mm", "50.8 mm"]),
        ("0:0.5turn:2", ["0 deg", "180 deg"]),
        ("100g:200g:2", ["0.1 kg", "0.2 kg"]),
        ("1bar:2bar:2", ["1 bar", "2 bar"]),
        ("40", [40]),
        ("open, crossed", ["open", "crossed"]),
        ("30,4cm,true", [30, "4cm", True]),
        ('"a,b","1:2"', ["a,b", "1:2"]),
        ("[20,10],[20,30]", [[20, 10], [20, 30]]),
        (np.array([1.5, 2]), [1.5, 2.0]),
        (range(2), [0, 1]),
        ((None, (1, 2)), [None, [1, 2]]),
    ],
)
def test_values_of_a_range_or_list(given, values):
    axis = axis_of("key", given)
    assert repr([axis[index] for index in range(len(axis))]) == repr(values)


def test_a_cell_is_in_the_plain_unit():
    assert [shown(value) for value in ("4cm", "-1 in", "open", "2 bar", 3)] == [40, -25.4, "open", "2 bar", 3]


def test_the_last_key_changes_fastest():
    grid = grid_of("crank=30,40", "drive.speed=1:3")
    assert [tuple(grid.settings(n).values()) for n in range(1, 7)] == [
        (crank, speed) for crank in (30, 40) for speed in (1, 2, 3)
    ]
    assert grid.spec(6) == {**FOUR_BAR, "parameters": {"crank": 40}, "drive": {"speed": 3}}


def test_the_largest_grid_is_not_stored():
    tracemalloc.start()
    grid = grid_of("crank=1:1000000")
    require_well_formed(grid_of("crank=30"))
    tracemalloc.reset_peak()
    before = tracemalloc.get_traced_memory()[0]
    require_well_formed(grid)
    grid.mark([])
    assert tracemalloc.get_traced_memory()[1] - before < 200_000
    tracemalloc.stop()
    assert grid.settings(grid.size) == {"crank": 1_000_000}


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ([], "needs a key"),
        (["crank="], "at least 1 value"),
        (["crank=1:2:0"], "at least 1 value"),
        (["crank=1:2:" + "9" * 5000], "at most 1,000,000"),
        (["crank=1:2:2.5"], "must be a whole number"),
        (["crank=1:x:3"], "START:STOP:COUNT"),
        (["crank=1:1e999:3"], "START:STOP:COUNT"),
        (["crank=1.5:3"], "add the number of values"),
        (["crank=1cm:2rad:3"], "of one kind"),
        (["crank=1,,2"], "write a list like"),
        (["crank=1:2:1000", "rocker=1:2:1000", "ground=1,2"], "1,000 × 1,000 × 2 = 2,000,000 designs"),
        (["crank=1", "parameters.crank=2"], "varied twice"),
        (["drive.speed=1", "drive={}"], "would undo"),
        (["crnak=1,2"], "did you mean 'crank'"),
        (["drive.sped=1,2"], "did you mean 'speed'"),
        (["stock.fitt=1,2"], "did you mean 'fit'"),
        (["crank=1rad:2rad:3"], "not a unit of length"),
        (["crank=30,abc"], "must be a number"),
        (["circuit=open,crosed"], "'open' or 'crossed'"),
        (["mechanism=four-bar,genva"], "did you mean 'geneva'"),
    ],
)
def test_a_mistyped_grid_is_refused(vary, words):
    with pytest.raises(InputError, match=words):
        require_well_formed(grid_of(*vary))


def test_sizes_are_left_to_the_rows_but_only_those_that_vary():
    spec = {"mechanism": "geneva", "parameters": {"center_distance": -1}}
    require_well_formed(grid_of("slots=0:8:5", "center_distance=-5:50:3", spec=spec))
    with pytest.raises(InputError, match="center_distance = -1"):
        require_well_formed(grid_of("slots=4:8", spec=spec))
    with pytest.raises(InputError, match=r"slots = 5\.3+: must be a whole number"):
        require_well_formed(grid_of("slots=4:8:4", spec={"mechanism": "geneva"}))


def test_a_machines_members_are_held_to_their_own_keys():
    spec = {"mechanism": "machine", "parameters": {"members": {"arm": FOUR_BAR}}}
    require_well_formed(grid_of("members.arm.parameters.crank=-5,30", spec=spec))
    with pytest.raises(InputError, match=r"members\.arm\.parameters\.crnak is not a known key"):
        require_well_formed(grid_of("members.arm.parameters.crnak=30", spec=spec))


def test_the_mark_follows_all_that_decides_the_rows(tmp_path):
    step, plugin = tmp_path / "box.step", tmp_path / "plugin.py"

    def mark(vary="crank=30:50:3", **tables):
        spec = FOUR_BAR | {"obstacles": [{"file": "box.step"}]} | tables
        return grid_of(vary, spec=spec, folder=tmp_path).mark([plugin])

    step.write_text("a")
    plugin.write_text("a")
    marks = [mark(), mark("crank=30:50:4"), mark("rocker=30:50:3"), mark(drive={"speed": 5})]
    assert mark(parameters={"crank": 1}) == marks[0]
    for file in (step, plugin):
        file.write_text("b")
        marks.append(mark())
    assert len(set(marks)) == 6
    with pytest.raises(InputError, match="save a solid as STEP"):
        mark(obstacles=[{"shape": object()}])
