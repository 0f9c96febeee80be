"""The generated files that need no parts, as they should be."""

from pathlib import Path

from cadmech.host.registry import installed
from cadmech.host.schema import spec_schema
from cadmech.model.plain import to_json
from docs.generate.gallery import GALLERY, gallery_text
from docs.generate.pages import DOCS, family_pages, filled
from docs.generate.sketches import drawings


def texts() -> dict[Path, str]:
    pages = {page: filled(page, drawings()) for page in family_pages()}
    return pages | {GALLERY: gallery_text(), DOCS / "spec.schema.json": to_json(spec_schema(installed()))}
