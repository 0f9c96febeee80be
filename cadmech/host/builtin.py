"""The host's own exporters and checks, registered like anyone else's. Each loads its code when it is used."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cadmech.analysis.soundness import motion_findings
from cadmech.host.hooks import Check, Exporter, MechanismType, hookimpl
from cadmech.machine.parameters import Machine
from cadmech.model.mechanism import Mechanism

if TYPE_CHECKING:
    from cadmech.design import Design

_OF_A_PICTURE = ("size", "view", "traces")


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    summary = "Several mechanisms on one base, each driven by a shaft of another."
    return [MechanismType("machine", "machine", summary, Machine, _machine)]


@hookimpl
def cadmech_exporters() -> list[Exporter]:
    return [
        Exporter(".step", _step),
        Exporter(".stp", _step),
        Exporter(".glb", _glb, moves=True),
        Exporter(".html", _page, moves=True),
        Exporter(".csv", _late("table", "write_table"), ("steps",)),
        Exporter(".png", _late("film.writers", "write_png"), _OF_A_PICTURE),
        Exporter(".gif", _late("film.writers", "write_gif"), (*_OF_A_PICTURE, "frames"), moves=True),
        Exporter(".mp4", _late("film.writers", "write_mp4"), (*_OF_A_PICTURE, "frames"), moves=True),
        Exporter(".mjcf", _late("robot.mjcf", "write_mjcf")),
        Exporter(".xml", _late("robot.mjcf", "write_mjcf")),
        Exporter(".urdf", _late("robot.urdf", "write_urdf"), companions=_late("robot.urdf", "mesh_writers")),
    ]


@hookimpl
def cadmech_checks() -> list[Check]:
    return [Check("motion", lambda design: motion_findings(design._pipeline.travel))]


def _machine(given: Machine) -> Mechanism:
    from cadmech.machine.build import machine

    return machine(given)


def _late(module: str, function: str) -> Callable[..., Any]:
    """A function of `cadmech.export` that takes the design's pipeline."""

    def call(design: "Design", path: Path, at: float, **options: Any) -> Any:
        return getattr(import_module(f"cadmech.export.{module}"), function)(
            design._pipeline, path, at, **options
        )

    return call


def _page(design: "Design", path: Path, at: float) -> None:
    from cadmech.export.page.document import page_text

    path.write_text(page_text(design._pipeline, design.check(), at), encoding="utf-8")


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
