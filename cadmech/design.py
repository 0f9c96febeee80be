"""The object that users hold. It runs each stage when first needed, and keeps the result."""

from collections.abc import Mapping
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from cadmech.analysis.instant import instant_centers, rubbing_speeds
from cadmech.errors import InputError, suggest
from cadmech.export.files import write_together
from cadmech.host.registry import Registry, installed
from cadmech.model.findings import Report
from cadmech.model.mechanism import Cycle
from cadmech.model.parts import Part
from cadmech.model.plain import JSON_FORMAT, plain, to_json
from cadmech.motion.motion import Motion
from cadmech.pipeline import Pipeline
from cadmech.spec.reader import copied, override, read_spec
from cadmech.spec.tables import Drive, Parameters, SlidingDrive, Spec, TurningDrive
from cadmech.spec.validation import validate

if TYPE_CHECKING:
    import cadquery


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
        mechanism = kind.build(self.parameters)
        drive = TurningDrive if mechanism.skeleton.turns else SlidingDrive
        self.drive: Drive = validate(drive, self._spec.drive, "drive")
        self._pipeline = Pipeline(self.name, self._spec, mechanism, self.drive)

    def __repr__(self) -> str:
        return f"<Design {self.name!r}: {self.mechanism}, {self.parameters}>"

    @property
    def cycle(self) -> Cycle:
        """The range of `at` that is checked and animated."""
        return self._pipeline.travel.cycle

    @property
    def home(self) -> float:
        """The mechanism's own choice of position, or the middle of a cycle that leaves that out."""
        return self._pipeline.home

    def motion(self, at: ArrayLike | None = None) -> Motion:
        """Position, velocity and acceleration at one position or a row of them."""
        return self._pipeline.motion(self.home if at is None else at)

    @property
    def summary(self) -> dict[str, Any]:
        """The key figures over the cycle."""
        return plain(self._pipeline.summary)

    def analyze(self, at: float | None = None) -> dict[str, Any]:
        """The kinematics at one position and over the cycle, as `cadmech analyze --json` gives them."""
        at, mechanism = self._pipeline.position(at), self._pipeline.mechanism
        motion = self.motion(at)
        rubbing = rubbing_speeds(self._pipeline.whole, motion, partial(mechanism.pin_diameter, self._spec))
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
                "instant_centers": instant_centers(self._pipeline.whole, at),
                "values": {name: series[0] for name, series in self._pipeline.values(motion).items()},
                "summary": self._pipeline.summary,
            }
        )

    @property
    def parts(self) -> tuple[Part, ...]:
        """Every part, with its `name`, `link` and `color`."""
        return self._pipeline.construction.parts

    def check(self) -> Report:
        """Motion and clearance over the whole cycle."""
        return self._report

    @cached_property
    def _report(self) -> Report:
        construction = self._pipeline.construction
        pairs, found = self._pipeline.clearance()
        figures, inspected = self._pipeline.inspection()
        own = (
            self._pipeline.mechanism.findings(self._pipeline.study)
            if self._pipeline.mechanism.findings
            else ()
        )
        findings = [*own, *inspected, *construction.findings, *found]
        findings += (finding for check in self._registry.checks.values() for finding in check.run(self))
        findings.sort(key=lambda finding: finding.severity != "error")
        parameters = self.parameters.model_dump(mode="json")
        stock, layout = (construction.choices.get(table, {}) for table in ("stock", "layout"))
        summary = self.summary | plain(figures)
        return Report(self.mechanism, self.name, parameters, summary, tuple(findings), pairs, stock, layout)

    def solid(self, part: str) -> "cadquery.Solid":
        """A copy of one part, in the coordinates of its link: to be changed, and given to `with_part`."""
        from cadmech.cad.posed import cadquery_solid

        parts = {one.name: one for one in self.parts if not one.coil}
        if part not in parts:
            raise InputError(f"'{part}' is no rigid part of {self.name}; {suggest(part, parts)}")
        return cadquery_solid(self._pipeline.solids.in_link(parts[part]))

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

        return cadquery_assembly(self.name, self._pipeline.groups(self._pipeline.position(at)))

    def export(self, path: str | PathLike[str], at: float | None = None) -> Path:
        """Writes one file, of the kind that its suffix names."""
        file = Path(path)
        write = partial(self._write, file.suffix, self._pipeline.position(at))
        self._registry.exporter(file.suffix)
        return write_together(file.parent, {file.name: write})[0]

    def build(self, folder: str | PathLike[str], at: float | None = None) -> list[Path]:
        """Writes assembly.step, assembly.glb and report.json, even if the check fails."""
        at, report = self._pipeline.position(at), to_json(self.check().to_dict())
        writers = {f"assembly{suffix}": partial(self._write, suffix, at) for suffix in (".step", ".glb")}
        return write_together(Path(folder), {**writers, "report.json": lambda path: path.write_text(report)})

    def _write(self, suffix: str, at: float, path: Path) -> None:
        self._registry.exporter(suffix).write(self, path, at)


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
