"""The family pages, whose sketches and parameter tables stand between two comments."""

import re
from collections.abc import Collection
from pathlib import Path

import cadmech
from docs.generate.tables import Tables

DOCS = Path(__file__).parents[1]
_GENERATED = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def family_pages() -> list[Path]:
    return sorted((DOCS / "mechanisms").glob("*.md"))


def mechanisms_on(page: Path) -> list[str]:
    return re.findall(r"^## `(.+)`$", page.read_text("utf-8"), re.MULTILINE)


def sketch_file(mechanism: str) -> Path:
    return DOCS / "mechanisms" / "sketches" / f"{mechanism}.svg"


def filled(page: Path, sketched: Collection[str]) -> str:
    """The page's text, with its generated parts as they should be."""
    text, tables = page.read_text("utf-8"), Tables()
    models = {kind.name: kind.parameters for kind in cadmech.catalog()}
    if [found[2] for found in _GENERATED.finditer(text)] != mechanisms_on(page):
        raise ValueError(f"{page.name}: each section needs <!-- generated: NAME --> and then <!-- end -->")

    def fill(found: re.Match[str]) -> str:
        name = found[2]
        paragraphs = list(tables.paragraphs(name, models[name]))
        if name in sketched:
            file = sketch_file(name).relative_to(page.parent).as_posix()
            paragraphs.insert(0, f"![The dimensions of {name}]({file})")
        return "\n".join([found[1], *(f"{paragraph}\n" for paragraph in paragraphs), found[3]])

    return _GENERATED.sub(fill, text)
