"""Figures as people read them, for the terminal and the page alike."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cadmech.model.findings import PairGap, Report
from cadmech.pipeline import Pipeline


class Table(NamedTuple):
    title: str
    heads: list[str]
    rows: list[list[str]]


def number(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{round(value, 6) if abs(value) >= 1e-5 else 0:.5g}" if abs(value) < 1e5 else f"{value:.0f}"
    return f"[{', '.join(map(number, value))}]" if isinstance(value, list) else str(value)


def with_unit(text: str, unit: str) -> str:
    return text + (unit if unit == "°" else f" {unit}".rstrip())


def named_figures(figures: Mapping[str, Any], units: Mapping[str, str]) -> list[tuple[str, str]]:
    """Each by its dotted key, with its unit. Tables, and figures that do not apply, are left out."""
    return [
        (
            key,
            with_unit(
                number(value),
                units.get(key) or units.get(key.rpartition(".")[2]) or units.get(key.split(".")[0], ""),
            ),
        )
        for key, value in _flattened("", figures)
    ]


def _members(
    summary: Mapping[str, Any], units: Mapping[str, str]
) -> Iterator[tuple[str, Any, dict[str, str]]]:
    """Those of a machine, each with its own summary and units."""
    for name, own in summary.get("members", {}).items():
        yield (
            name,
            own,
            {key.partition(".")[2]: unit for key, unit in units.items() if key.startswith(f"{name}.")},
        )


def key_figures(pipeline: Pipeline, summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    figures, cycle, unit = dict(summary), pipeline.travel.cycle, pipeline.travel.skeleton.drive_unit
    mobility, kutzbach, _ = (figures.pop(key) for key in ("mobility", "kutzbach", "cycle"))
    figures.pop("members", None)
    way = "and round again" if cycle.closed else "and back"
    return [
        *(
            (f"{name}.{key}", text)
            for name, own, units in _members(summary, pipeline.units)
            for key, text in named_figures(own, units)
        ),
        *named_figures(figures, pipeline.units),
        ("mobility", f"{mobility} (Kutzbach's count: {kutzbach})"),
        ("cycle", f"{cycle.start:.6g}{unit} to {cycle.stop:.6g}{unit}, {way}"),
    ]


def summary_tables(summary: Mapping[str, Any], units: Mapping[str, str]) -> Iterator[Table]:
    """The parts of the summary that have a row for each gear, segment or the like."""
    for name, own, its_units in _members(summary, units):
        yield from (
            one._replace(title=f"{name}: {one.title.lower()}") for one in summary_tables(own, its_units)
        )
    for name, rows in summary.items():
        if _is_table(rows):
            every = dict.fromkeys(key for row in rows for key in row)
            keys = [key for key in every if any(row.get(key) is not None for row in rows)]
            heads = [key.replace("_", " ") + (f" ({units[key]})" if units.get(key) else "") for key in keys]
            cells = [[number(row.get(key)) for key in keys] for row in rows]
            yield Table(name.replace("_", " ").capitalize(), heads, cells)


def choices(report: Report) -> Iterator[tuple[str, str]]:
    """The stock and the layers."""
    if stock := report.stock:
        sizes = f"{stock['thickness']:g} mm thick, {stock['pin_diameter']:g} mm pins, {stock['fit']:g} mm fit"
        yield "stock", f"{stock['material']}, {sizes}"
    if layout := report.layout:
        layers = sorted(layout["layers"].items(), key=lambda item: item[1])
        top = f"; a plate in {layout['top_layer']} holds {', '.join(layout['top'])}" if layout["top"] else ""
        yield "layers", ", ".join(f"{name} {layer}" for name, layer in layers) + top


def verdict(report: Report, parts: int) -> str:
    return f"{parts} parts, {'clear of each other over the whole cycle' if report.ok else 'with faults'}"


def tightest(report: Report, counts: Mapping[str, int]) -> list[PairGap]:
    """So many of each kind."""
    return [
        pair for kind, count in counts.items() for pair in [p for p in report.pairs if p.kind == kind][:count]
    ]


def gap_text(pair: PairGap) -> str:
    return f"{pair.gap:.{4 if pair.kind == 'contact' else 3}f} mm"


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(row, dict) for row in value)


def _flattened(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _flattened(f"{key}.{name}" if key else name, item)
    elif value is not None and not _is_table(value):
        yield key, value
