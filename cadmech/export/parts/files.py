"""The files of `build --parts`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

from cadmech.export.parts.bill import Item, bill_of_materials
from cadmech.export.parts.dxf import write_dxf
from cadmech.export.parts.formats import FOLDER, FORMATS, require_workable
from cadmech.export.parts.meshes import write_3mf, write_stl
from cadmech.export.parts.order import assembly_order
from cadmech.export.parts.sheets import Sheet, sheets_of
from cadmech.export.text import csv_text
from cadmech.pipeline import Pipeline

__all__ = ["FORMATS", "part_writers"]

Writer: TypeAlias = Callable[[Path], object]
_COLUMNS = ("part", "count", "material", "mass_g", "x_mm", "y_mm", "z_mm", "file", "sheets", "instances")


def part_writers(pipeline: Pipeline, formats: Sequence[str], kerf: float = 0.0) -> dict[str, Writer]:
    """By name, for `write_together`. With no `formats` there are none."""
    require_workable(formats, kerf)
    if not formats:
        return {}
    writers, rows = dict[str, Writer](), list[Sequence[object]]([_COLUMNS])
    for item in bill_of_materials(pipeline):
        sheets = _sheets(item) if item.stem and "dxf" in formats else {}
        if item.stem and set(formats) != {"dxf"}:
            writers.update(_solid_writers(pipeline, item, formats))
        for name, sheet in sheets.items():
            writers[name] = partial(write_dxf, name=item.name, sheet=sheet, kerf=float(kerf))
        rows.append(_row(item, sheets))
    steps = "".join(f"{number}. {step}\n" for number, step in enumerate(assembly_order(pipeline), 1))
    for name, text in {"bom.csv": csv_text(rows), "assembly.txt": steps}.items():
        writers[name] = partial(Path.write_text, data=text, encoding="utf-8")
    return {f"{FOLDER}/{name}": write for name, write in writers.items()}


def _sheets(item: Item) -> dict[str, Sheet]:
    """No stem has a dot, so a further sheet cannot take another part's name."""
    numbered = enumerate(sheets_of(item.part), 1)
    return {f"{item.stem}{f'.{number}' * (number > 1)}.dxf": sheet for number, sheet in numbered}


def _solid_writers(pipeline: Pipeline, item: Item, formats: Sequence[str]) -> Iterator[tuple[str, Writer]]:
    from cadmech.export.parts.printed import Printed
    from cadmech.export.step import write_part_step

    part = item.part
    printed = Printed(part, pipeline.solids.shapes[part.name])
    writers: dict[str, Writer] = {
        "step": lambda path: write_part_step(path, part, printed.solid),
        "stl": lambda path: write_stl(path, part, *printed.mesh),
        "3mf": lambda path: write_3mf(path, part, *printed.mesh),
    }
    return ((f"{item.stem}.{kind}", write) for kind, write in writers.items() if kind in formats)


def _row(item: Item, sheets: dict[str, Sheet]) -> Sequence[object]:
    figures = float(f"{1000 * item.mass:.5g}"), *(round(length, 3) for length in item.size)
    cuts = "; ".join(f"{name} {s.top - s.bottom:g} mm at z {s.bottom:g}" for name, s in sheets.items())
    return (
        item.name,
        item.count,
        item.material,
        *figures,
        item.stem or "(buy)",
        cuts,
        " ".join(item.instances),
    )
