"""The host's own exporters and checks, registered like anyone else's."""

from pathlib import Path
from typing import TYPE_CHECKING

from cadmech.analysis.soundness import motion_findings
from cadmech.host.hooks import Check, Exporter, hookimpl

if TYPE_CHECKING:
    from cadmech.design import Design


@hookimpl
def cadmech_exporters() -> list[Exporter]:
    return [Exporter(".step", _step), Exporter(".stp", _step), Exporter(".glb", _glb)]


@hookimpl
def cadmech_checks() -> list[Check]:
    return [Check("motion", lambda design: motion_findings(design._pipeline.travel))]


def _step(design: "Design", path: Path, at: float) -> None:
    groups = design._pipeline.groups(at)
    from cadmech.export.step import write_step

    write_step(path, design.name, groups)


def _glb(design: "Design", path: Path, at: float) -> None:
    groups, travel = design._pipeline.groups(at), design._pipeline.travel
    from cadmech.export.glb import write_glb
    from cadmech.export.keyframes import keyframes

    frames = keyframes(travel, at, design.drive.rates[0])
    write_glb(path, design.name, groups, frames, travel.link_index, design._pipeline.solids)
