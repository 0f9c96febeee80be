"""The gallery, which is the index of the family pages; its pictures, and the README's animation."""

import tempfile
from pathlib import Path

from PIL import Image

import cadmech
from docs.generate.pages import DOCS, family_pages, mechanisms_on

GALLERY, _IMAGES = DOCS / "gallery.md", DOCS / "images"
_SIZE, _COLUMNS = (400, 300), 3
_INTRODUCTION = """<!-- Written by: python -m docs.generate -->

# Gallery

Every mechanism with its default parameters. Each picture leads to its family's page, which has a sketch,
the parameters and the figures that `cadmech analyze` gives.

In a sketch, a filled dot is fixed, a purple line is a point's path, and red shows the drive coordinate `at`.
Pins and the base are left out, and a parameter that would not show at its default has another value. A table
gives the range that always holds; a limit that depends on other parameters is named in the error.
"""


def gallery_text() -> str:
    summaries = {kind.name: kind.summary.replace("|", r"\|") for kind in cadmech.catalog()}
    titles = {page: page.read_text("utf-8").partition("\n")[0].removeprefix("# ") for page in family_pages()}
    links = {page: page.relative_to(DOCS).as_posix() for page in sorted(titles, key=titles.__getitem__)}
    text = (
        _INTRODUCTION + "\n" + " ·\n".join(f"[{titles[page]}]({link})" for page, link in links.items()) + "\n"
    )
    for page, link in links.items():
        cells = [
            f"[![{name}](images/{name}.webp)<br>`{name}`]({link}#{name})<br>{summaries[name]}"
            for name in mechanisms_on(page)
        ]
        text += f"\n## {titles[page]}\n\n{_table(cells)}"
    return text


def _table(cells: list[str]) -> str:
    cells = cells + [""] * (-len(cells) % _COLUMNS)
    rows = [cells[start : start + _COLUMNS] for start in range(0, len(cells), _COLUMNS)]
    return "".join(f"| {' | '.join(row)} |\n" for row in ([""] * _COLUMNS, ["---"] * _COLUMNS, *rows))


def draw_pictures(*, again: bool) -> None:
    """Those that are missing, or with `again` all of them."""
    for name in (name for page in family_pages() for name in mechanisms_on(page)):
        if again or not (_IMAGES / f"{name}.webp").exists():
            _draw(name)
    if again:
        opening = cadmech.load(DOCS.parent / "assemblies" / "jansen_leg.toml")
        opening.export(_IMAGES / "opening.gif", size=(400, 340), frames=40, traces=True)


def _draw(name: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        drawn = cadmech.make(name).export(Path(folder, "drawn.png"), size=_SIZE, traces=True)
        with Image.open(drawn) as image:
            image.save(_IMAGES / f"{name}.webp", quality=82, method=6)
