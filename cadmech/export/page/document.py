"""Fills the page's template."""

import base64
import hashlib
import html
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import jinja2

from cadmech.analysis.charts import Chart
from cadmech.export import figures
from cadmech.export.page.packing import packed
from cadmech.export.page.scene import scene_data
from cadmech.export.page.viewer import viewer_files
from cadmech.export.parts.bill import bill_of_materials
from cadmech.export.parts.order import assembly_order
from cadmech.model.findings import PairGap, Report
from cadmech.motion.planar import PlanarTravel
from cadmech.pipeline import Pipeline
from cadmech.spec.describe import entries, inline

_GAPS_OF_A_KIND = {"free": 6, "contact": 3, "fit": 3}
_MOST_FINDINGS = _MOST_FAULTS = 40
_SCRIPTS = ("charts.js", "model.js", "page.js")


def page_text(pipeline: Pipeline, report: Report, at: float) -> str:
    travel, clearance = pipeline.travel, pipeline.spec.check.clearance
    faults = [p for p in report.pairs if p.gap <= 0 or (p.kind == "free" and p.gap < clearance)][
        :_MOST_FAULTS
    ]
    pairs = [*faults, *(pair for pair in figures.tightest(report, _GAPS_OF_A_KIND) if pair not in faults)]
    findings = report.findings[:_MOST_FINDINGS]
    stops = [*(pair.at for pair in pairs), *(one.at for one in findings if one.at is not None)]
    data = {
        "at": at,
        "cycle": vars(travel.cycle),
        "unit": travel.skeleton.drive_unit,
        "speed": pipeline.drive.speed * (6 if travel.skeleton.turns else 1),
        "isFlat": isinstance(travel, PlanarTravel),
        "name": pipeline.name,
        "scene": scene_data(pipeline, at, stops),
        "charts": [_chart(chart) for chart in (*pipeline.motion_charts(), *pipeline.gap_charts())],
        "gaps": [{"parts": pair.parts, "at": pair.at} for pair in pairs],
    }
    script = "\n".join(map(_own_file, _SCRIPTS))
    bill = bill_of_materials(pipeline)
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(_own_file("page.html")).render(
        report=report,
        verdict=figures.verdict(report, len(pipeline.parts)),
        findings=findings,
        figures=[
            (key.replace("_", " "), text) for key, text in figures.key_figures(pipeline, report.summary)
        ],
        tables=figures.summary_tables(report.summary, pipeline.units),
        gaps=[(pair, figures.gap_text(pair), _where(pipeline, pair), pair in faults) for pair in pairs],
        clearance=clearance,
        parameters=_parameters(pipeline, report),
        bill=bill,
        mass=sum(item.count * item.mass for item in bill),
        steps=assembly_order(pipeline),
        styles=_own_file("page.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        viewer=viewer_files(),
        data=packed(data),
    )


def framed(page: str) -> str:
    """For a notebook, whose own styles and scripts the page must not meet."""
    style = "width: 100%; height: 760px; border: 1px solid #d9dde3; border-radius: 6px"
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def _own_file(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _where(pipeline: Pipeline, pair: PairGap) -> str:
    return f"{pair.at:.1f}{pipeline.travel.skeleton.drive_unit}"


def _chart(chart: Chart) -> dict[str, Any]:
    curves = [{"label": label, "values": rows.astype("f4")} for label, rows in chart.curves.items()]
    return vars(chart) | {"curves": curves}


def _parameters(pipeline: Pipeline, report: Report) -> Iterator[tuple[str, str, str]]:
    """Each with its value and meaning."""
    for prefix, table in (("", pipeline.parameters), ("drive.", pipeline.drive)):
        given = table.model_dump(mode="json")
        for entry in entries(type(table)):
            if (value := given[entry.name]) is not None:
                text = value if isinstance(value, str) else figures.with_unit(inline(value), entry.unit)
                yield prefix + entry.name, text, entry.description
    for name, text in figures.choices(report):
        yield name, text, ""
