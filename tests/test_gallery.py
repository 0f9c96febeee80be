"""If these fail, run: python docs/gallery.py"""

import re

from tests.catalog import MECHANISMS, ROOT

DOCS = ROOT / "docs"


def test_every_mechanism_has_a_small_picture_that_leads_to_its_section():
    text = (DOCS / "gallery.md").read_text(encoding="utf-8")
    cells = re.findall(r"\[!\[(.+?)\]\((.+?)\).*?\]\((.+?)#(.+?)\)", text)
    assert sorted(name for name, *_ in cells) == MECHANISMS
    for name, picture, page, anchor in cells:
        assert 1_000 < (DOCS / picture).stat().st_size < 25_000, name
        assert anchor == name
        assert f"## `{name}`" in (DOCS / page).read_text(encoding="utf-8")


def test_the_opening_animation_is_small():
    assert 10_000 < (DOCS / "images" / "opening.gif").stat().st_size < 400_000
