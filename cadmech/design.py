"""The object that users hold. It runs each stage when first needed, and keeps the result."""

from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from cadmech.analysis.finished import Finished
from cadmech.analysis.instant import instant_centers, rubbing_speeds
from cadmech.analysis.soundness import general_summary
from cadmech.analysis.study import Study
from cadmech.arrays import Array
from cadmech.clearance.pairs import check_clearance
from cadmech.errors import InputError, suggest
from cadmech.export.files import write_together
from cadmech.host.registry import Registry, installed
from cadmech.model.findings import Finding, Report
from cadmech.model.mechanism import Cycle
from cadmech.model.parts import Construction, Part
from cadmech.model.plain import JSON_FORMAT, plain, to_json
from cadmech.motion.drive import positions, travels
from cadmech.motion.motion import Motion
from cadmech.spec.reader import copied, override, read_spec
from cadmech.spec.tables import Drive, Parameters, SlidingDrive, Spec, TurningDrive
from cadmech.spec.validation import validate

if TYPE_CHECKING:
    import cadquery

    from cadmech.cad.posed import Group
    from cadmech.cad.store import Solids


class Design:
    """One mechanism with its dimensions, drive and stock. Get one from `make` or `load`.

    `at` is always the drive coordinate, in degrees or mm. Left out, it is `home`.
    """

    def __init__(
        self, spec: Mapping[str, Any], folder: str | PathLike[str] = ".", *, _registry: Registry | None = None
    ) -> None:
        """`spec` has the shape of a spec file. The files that it names are relative to `folder`."""
        self._registry = _registry or installed()
        self._given, self._folder = copied(spec), Path(folder)
        self._spec = validate(Spec, spec, folder=self._folder)
        kind = self._registry.mechanism(self._spec.mechanism)
        self.mechanism: str = kind.name
        self.name: str = self._spec.name or kind.name
        self.parameters: Parameters = validate(
            kind.parameters, self._spec.parameters, "parameters", self._folder
        )
        self._mechanism = kind.build(self.parameters)
        drive = TurningDrive if self._mechanism.skeleton.turns else SlidingDrive
        self.drive: Drive = validate(drive, self._spec.drive, "drive")
        self._whole, self._travel = travels(self._mechanism, self.drive.range or self._mechanism.usual_range)
        self._study = Study(self._whole, self._travel, self.drive.rates)

    def __repr__(self) -> str:
        return f"<Design {self.name!r}: {self.mechanism}, {self.parameters}>"

    @property
    def cycle(self) -> Cycle:
        """The range of `at` that is checked and animated."""
        return self._travel.cycle

    @property
    def home(self) -> float:
        """The mechanism's own choice of position, or the middle of a cycle that leaves that out."""
        try:
            return self._position(self._whole.kinematics.home)
        except InputError:
            return (self.cycle.start + self.cycle.stop) / 2

    def motion(self, at: ArrayLike | None = None) -> Motion:
        """Position, velocity and acceleration at one position or a row of them."""
        asked = self.home if at is None else at
        return self._study.motion(positions(self._mechanism, self.cycle, asked, self._travel is self._whole))

    @property
    def summary(self) -> dict[str, Any]:
        """The key figures over the cycle."""
        return plain(self._summary)

    @cached_property
    def _summary(self) -> dict[str, Any]:
        own = self._mechanism.summary(self._study) if self._mechanism.summary else {}
        return {**own, **general_summary(self._travel)}

    def analyze(self, at: float | None = None) -> dict[str, Any]:
        """The kinematics at one position and over the cycle, as `cadmech analyze --json` gives them."""
        at, mechanism = self._position(at), self._mechanism
        motion = self.motion(at)
        rubbing = rubbing_speeds(self._whole, motion, partial(mechanism.pin_diameter, self._spec))
        values = mechanism.values(motion) if mechanism.values else {}
        return plain(
            {
                "format": JSON_FORMAT,
                "mechanism": self.mechanism,
                "at": at,
                "links": {
                    name: {"angle": link.angle[0], "omega": link.omega[0], "alpha": link.alpha[0]}
                    for name, link in motion.links.items()
                },
                "points": {
                    name: {key: rows[0] for key, rows in point._asdict().items()}
                    for name, point in motion.points.items()
                },
                "joints": {name: {"rubbing_speed": speed} for name, speed in rubbing.items()},
                "instant_centers": instant_centers(self._whole, at),
                "values": {name: np.ravel(series)[0] for name, series in values.items()},
                "summary": self._summary,
            }
        )

    @property
    def parts(self) -> tuple[Part, ...]:
        """Every part, with its `name`, `link` and `color`."""
        return self._construction.parts

    def check(self) -> Report:
        """Motion and clearance over the whole cycle."""
        return self._report

    @cached_property
    def _report(self) -> Report:
        clearance, construction = self._spec.check.clearance, self._construction
        pairs, found = check_clearance(self._travel, construction, clearance, lambda: self._solids)
        figures, inspected = self._inspection()
        own = self._mechanism.findings(self._study) if self._mechanism.findings else ()
        findings = [*own, *inspected, *construction.findings, *found]
        findings += (finding for check in self._registry.checks.values() for finding in check.run(self))
        findings.sort(key=lambda finding: finding.severity != "error")
        parameters = self.parameters.model_dump(mode="json")
        stock, layout = (construction.choices.get(table, {}) for table in ("stock", "layout"))
        summary = self.summary | plain(figures)
        return Report(self.mechanism, self.name, parameters, summary, tuple(findings), pairs, stock, layout)

    def _inspection(self) -> tuple[Mapping[str, Any], Iterable[Finding]]:
        if not self._mechanism.inspect:
            return {}, ()
        return self._mechanism.inspect(Finished(self.parts, self._solids))

    def solid(self, part: str) -> "cadquery.Solid":
        """A copy of one part, in the coordinates of its link: to be changed, and given to `with_part`."""
        from cadmech.cad.posed import cadquery_solid

        parts = {one.name: one for one in self.parts if not one.coil}
        if part not in parts:
            raise InputError(f"'{part}' is no rigid part of {self.name}; {suggest(part, parts)}")
        return cadquery_solid(self._solids.in_link(parts[part]))

    def with_obstacle(self, shape: Any, **settings: Any) -> "Design":
        """This design with a `Workplane`, `Shape`, `Assembly` or STEP file added.

        `settings` are the keys of `[[obstacles]]`, such as `name`, `link` and `position`.
        """
        return self._with("obstacles", shape, settings)

    def with_part(self, part: str, shape: Any, **settings: Any) -> "Design":
        """This design with one solid in place of a generated part. `settings`: see `[[replacements]]`."""
        return self._with("replacements", shape, {"part": part, **settings})

    def _with(self, table: str, shape: Any, settings: Mapping[str, Any]) -> "Design":
        source = (
            {"file": str(Path(shape).absolute())} if isinstance(shape, str | PathLike) else {"shape": shape}
        )
        kept = [
            old
            for old in self._given.get(table, ())
            if "part" not in old or old["part"] != settings.get("part")
        ]
        return Design(
            self._given | {table: [*kept, source | dict(settings)]}, self._folder, _registry=self._registry
        )

    def assembly(self, at: float | None = None) -> "cadquery.Assembly":
        """The parts posed at `at`, in a sub-assembly for each link."""
        from cadmech.cad.posed import cadquery_assembly

        return cadquery_assembly(self.name, self._groups(self._position(at)))

    def export(self, path: str | PathLike[str], at: float | None = None) -> Path:
        """Writes one file, of the kind that its suffix names."""
        file = Path(path)
        write = partial(self._write, file.suffix, self._position(at))
        self._registry.exporter(file.suffix)
        return write_together(file.parent, {file.name: write})[0]

    def build(self, folder: str | PathLike[str], at: float | None = None) -> list[Path]:
        """Writes assembly.step, assembly.glb and report.json, even if the check fails."""
        at, report = self._position(at), to_json(self.check().to_dict())
        writers = {f"assembly{suffix}": partial(self._write, suffix, at) for suffix in (".step", ".glb")}
        return write_together(Path(folder), {**writers, "report.json": lambda path: path.write_text(report)})

    def _write(self, suffix: str, at: float, path: Path) -> None:
        self._registry.exporter(suffix).write(self, path, at)

    def _position(self, at: float | None) -> float:
        if at is None:
            return self.home
        found = positions(self._mechanism, self.cycle, at, self._travel is self._whole)
        if len(found) != 1:
            raise InputError(f"at = {at!r}: must be one number")
        return float(found[0])

    @cached_property
    def _construction(self) -> Construction:
        construction = self._mechanism.construct(self._travel, self._spec)
        if not (self._spec.obstacles or self._spec.replacements):
            return construction
        from cadmech.cad.brought import with_brought

        return with_brought(construction, self._spec, tuple(self._travel.link_index), self._link_axes)

    def _link_axes(self, link: str, at: float) -> Array:
        phase = self._travel.phase(self._position(at))
        return self._travel.matrices(np.array([phase]))[self._travel.link_index[link], 0]

    @cached_property
    def _solids(self) -> "Solids":
        from cadmech.cad.store import Solids

        return Solids(self.parts, self._travel.skeleton.size)

    def _groups(self, at: float) -> list["Group"]:
        from cadmech.cad.posed import groups_at

        return list(groups_at(self._travel, self.parts, self._solids.shapes, at))


def make(mechanism: str, /, **settings: Any) -> Design:
    """A design from a mechanism's name and parameters.

    `name`, and tables such as `drive={"speed": 90}`, set those parts of the spec.
    """
    return Design(override({"mechanism": mechanism}, settings))


def load(path: str | PathLike[str], /, **settings: Any) -> Design:
    """A design from a TOML or JSON spec file. `settings` override it, as in `make`."""
    file = Path(path)
    spec = override(read_spec(file), settings)
    try:
        return Design(spec, file.parent)
    except InputError as error:
        raise InputError("\n".join(f"{file}: {line}" for line in str(error).splitlines())) from None
