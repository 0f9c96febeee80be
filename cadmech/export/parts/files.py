"""The files of `build --parts`."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TypeAlias

from cadmech.export.parts.bill import Item, bill_csv, bill_of_materials
from cadmech.export.parts.formats import FOLDER, FORMATS, require_workable
from cadmech.export.parts.order import assembly_order
from cadmech.pipeline import Pipeline

__all__ = ["FORMATS", "part_writers"]

Writer: TypeAlias = Callable[[Path], object]


def part_writers(pipeline: Pipeline, formats: Sequence[str], kerf: float = 0.0) -> dict[str, Writer]:
    """By name, for `write_together`. With no `formats` there are none."""
    require_workable(formats, kerf)
    if not formats:
        return {}
    items = bill_of_materials(pipeline)
    own = [dict(_writers(pipeline, item, formats, float(kerf))) if item.stem else {} for item in items]
    steps = "".join(f"{number}. {step}\n" for number, step in enumerate(assembly_order(pipeline), 1))
    texts = {"bom.csv": bill_csv(items, [list(files) for files in own]), "assembly.txt": steps}
    writers = {name: write for files in own for name, write in files.items()}
    writers |= {name: partial(Path.write_text, data=text, encoding="utf-8") for name, text in texts.items()}
    return {f"{FOLDER}/{name}": write for name, write in writers.items()}


def _writers(
    pipeline: Pipeline, item: Item, formats: Sequence[str], kerf: float
) -> Iterator[tuple[str, Writer]]:
    yield from ()
