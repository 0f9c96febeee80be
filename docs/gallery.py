"""Writes gallery.md, its pictures and the README's animation: python docs/gallery.py"""

import tempfile
from itertools import groupby
from pathlib import Path

from PIL import Image

import cadmech

DOCS = Path(__file__).parent
IMAGES = DOCS / "images"
SIZE, COLUMNS = (400, 300), 3
INTRODUCTION = """# Gallery

Every mechanism with its default parameters. `python docs/gallery.py` makes this page.
"""


def picture(name: str) -> str:
    """Draws it, and gives its path from the page."""
    file = IMAGES / f"{name}.webp"
    with tempfile.TemporaryDirectory() as folder:
        drawn = cadmech.make(name).export(Path(folder, "drawn.png"), size=SIZE, traces=True)
        with Image.open(drawn) as image:
            image.save(file, quality=82, method=6)
    return file.relative_to(DOCS).as_posix()


def section(name: str) -> str | None:
    """Where the docs describe it. Another package's mechanism has no section."""
    heading = f"## `{name}`"
    pages = (page for page in sorted(DOCS.glob("*.md")) if heading in page.read_text("utf-8").splitlines())
    return next((f"{page.name}#{name}" for page in pages), None)


def cell(name: str, summary: str) -> str:
    shown, link = f"![{name}]({picture(name)})<br>`{name}`", section(name)
    return (f"[{shown}]({link})" if link else shown) + "<br>" + summary.replace("|", r"\|")


def table(cells: list[str]) -> str:
    cells = cells + [""] * (-len(cells) % COLUMNS)
    rows = [cells[start : start + COLUMNS] for start in range(0, len(cells), COLUMNS)]
    return "".join(f"| {' | '.join(row)} |\n" for row in ([""] * COLUMNS, ["---"] * COLUMNS, *rows))


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    kinds = sorted(cadmech.catalog(), key=lambda kind: (kind.family, kind.name))
    page = INTRODUCTION
    for family, members in groupby(kinds, lambda kind: kind.family):
        cells = [cell(kind.name, kind.summary) for kind in members]
        page += f"\n## {family[0].upper()}{family[1:]}\n\n{table(cells)}"
    (DOCS / "gallery.md").write_text(page, "utf-8")
    opening = cadmech.load(DOCS.parent / "assemblies" / "jansen_leg.toml")
    opening.export(IMAGES / "opening.gif", size=(400, 340), frames=40, traces=True)


if __name__ == "__main__":
    main()
