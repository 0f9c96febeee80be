"""If these fail, run: python -m docs.generate"""

import re

import numpy as np
import pytest
import shapely

from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import WrongDimension
from docs.generate.drawing.svg import UNITS
from docs.generate.pages import DOCS, family_pages, mechanisms_on, sketch_file
from docs.generate.sketches import drawings
from docs.generate.texts import texts
from tests.catalog import MECHANISMS

DRAWINGS = drawings()


def test_tables_gallery_and_schema_are_current():
    assert [file.name for file, text in texts().items() if file.read_text(encoding="utf-8") != text] == []


def test_every_mechanism_has_one_section_a_small_picture_and_a_sketch():
    assert sorted(name for page in family_pages() for name in mechanisms_on(page)) == MECHANISMS
    for name in MECHANISMS:
        assert 1_000 < (DOCS / "images" / f"{name}.webp").stat().st_size < 25_000, name
    files = sorted(file.stem for file in sketch_file("any").parent.iterdir())
    assert files == sorted(DRAWINGS) == [name for name in MECHANISMS if name != "machine"]


def lines_of(svg):
    paths = re.findall(r'<path[^>]* d="(.*?)"', svg)
    runs = [np.array(re.findall(r"-?\d+", run), int) for path in paths for run in path.split("M")[1:]]
    return [shapely.LineString(run.reshape(-1, 2).cumsum(axis=0)) for run in runs]


@pytest.mark.parametrize("name", DRAWINGS)
def test_sketch_is_current_and_small(name):
    """Not byte for byte: another platform may round a corner or place a label otherwise."""
    kept, drawn = sketch_file(name).read_text(encoding="utf-8"), DRAWINGS[name].svg()
    assert len(kept) < 15_000
    assert re.findall(r">([^<]+)</text>", kept) == re.findall(r">([^<]+)</text>", drawn)
    old, new = (shapely.MultiLineString(lines_of(re.sub(r".* thin.*", "", svg))) for svg in (kept, drawn))
    assert old.hausdorff_distance(new) < UNITS


@pytest.mark.parametrize(
    "marks",
    [
        lambda s: s.length("crank", "B", "C"),
        lambda s: s.length("no_such_parameter", "A", "B"),
        lambda s: s.radius("rocker", "A", "B"),
        lambda s: s.angle("ground_angle", "A", 0, s.direction("A", "B")),
        lambda s: s.crank("D", "C"),
    ],
)
def test_a_sketch_cannot_lie(marks):
    with pytest.raises(WrongDimension):
        sketch("four-bar")(marks).svg()


def test_the_opening_animation_is_small():
    assert 10_000 < (DOCS / "images" / "opening.gif").stat().st_size < 400_000
