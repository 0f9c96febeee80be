"""The object that users hold. It runs each stage when first needed, and keeps the result."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from numpy.typing import ArrayLike

from cadmech.analysis.effort import joint_figures
from cadmech.analysis.instant import instant_centers, rubbing_speeds
from cadmech.arrays import Array
from cadmech.dynamics.forces import Forces
from cadmech.errors import InputError, suggest, within
from cadmech.export.files import write_together
from cadmech.export.parts.formats import FOLDER, require_workable
from cadmech.export.sheets.sheet import require_sheet, write_sheet
from cadmech.host.hooks import MechanismType
from cadmech.host.reading import read
from cadmech.host.registry import Registry, installed
from cadmech.model.findings import Report
from cadmech.model.mechanism import Cycle
from cadmech.model.parts import Part
from cadmech.model.plain import JSON_FORMAT, plain, to_json
from cadmech.motion.motion import Motion
from cadmech.pipeline import Pipeline
from cadmech.spec.parameters import Parameters
from cadmech.spec.reader import read_spec
from cadmech.spec.settings import copied, override
from cadmech.spec.tables import Drive, Spec
from cadmech.spec.validation import validate
from cadmech.spec.writer import rebased, spec_text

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
        self._folder = Path(folder)
        self._given, self._spec, parameters, mechanism, drive = read(spec, self._folder, self._registry)
        self.mechanism: str = self._spec.mechanism
        self.name: str = self._spec.name or self.mechanism
        self.parameters: Parameters = parameters
        self.drive: Drive = drive
        self._pipeline = Pipeline(self.name, self._spec, parameters, mechanism, drive)

    def __repr__(self) -> str:
        return f"<Design {self.name!r}: {self.mechanism}, {self.parameters}>"

    @property
    def spec(self) -> dict[str, Any]:
        """A copy of the spec that it was made from."""
        return copied(self._given)

    def with_settings(self, **settings: Any) -> "Design":
        """This design with other parameters or tables, given as for `make`."""
        spec = override(self._given, settings, self._registry.speller())
        return Design(spec, self._folder, _registry=self._registry)

    def save(self, path: str | PathLike[str], comment: str = "") -> Path:
        """Writes its spec as a .toml or .json file. The files that it names are still found from there."""
        file, folder = Path(path), self._folder.absolute()
        validated = validate(Spec, self._given, folder=folder).model_dump()
        own = validate(type(self.parameters), validated["parameters"], "parameters", folder).model_dump()
        spec = rebased(self._given, validated | {"parameters": own}, folder, file.absolute().parent)
        text = spec_text(spec, file.suffix, comment)
        return write_together(
            file.parent, {file.name: partial(Path.write_text, data=text, encoding="utf-8")}
        )[0]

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

    def values(self, at: ArrayLike | None = None) -> dict[str, Array]:
        """The `values` of `analyze`, each with an entry for every position."""
        motion = self.motion(at)
        return self._pipeline.values(motion, self._pipeline.asked_forces(motion))

    @property
    def units(self) -> dict[str, str]:
        """Of `at`, and of those values and figures of the summary that have one."""
        return {"at": self._pipeline.travel.skeleton.drive_unit.strip(), **self._pipeline.units}

    def forces(self, at: ArrayLike | None = None) -> Forces:
        """At one position or a row of them. Without `[dynamics]`, it is as with an empty one."""
        return self._pipeline.forces(self.motion(at))

    def analyze(self, at: float | None = None) -> dict[str, Any]:
        """The figures at one position and over the cycle, as `cadmech analyze --json` gives them."""
        pipeline, at = self._pipeline, self._pipeline.position(at)
        motion = self.motion(at)
        forces = pipeline.asked_forces(motion)
        rubbing = rubbing_speeds(pipeline.whole, motion, partial(pipeline.mechanism.pin_diameter, self._spec))
        joints, contacts = joint_figures(forces) if forces else ({}, {})
        return plain(
            {
                "format": JSON_FORMAT,
                "mechanism": self.mechanism,
                "at": at,
                "links": {name: _first_rows(link) for name, link in motion.links.items()},
                "points": {name: _first_rows(point) for name, point in motion.points.items()},
                "joints": {
                    name: {"rubbing_speed": speed, "force": None} | joints.get(name, {})
                    for name, speed in rubbing.items()
                },
                "contacts": contacts,
                "instant_centers": instant_centers(pipeline.whole, at),
                "values": {name: series[0] for name, series in pipeline.values(motion, forces).items()},
                "summary": pipeline.summary,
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
        pipeline, construction = self._pipeline, self._pipeline.construction
        (pairs, found), (figures, inspected) = pipeline.clearance, pipeline.inspection()
        findings = [*pipeline.findings(), *inspected, *construction.findings, *found]
        findings += (finding for check in self._registry.checks.values() for finding in check.run(self))
        findings.sort(key=lambda finding: finding.severity != "error")
        parameters = self.parameters.model_dump(mode="json", context=self._folder)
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

    def export(self, path: str | PathLike[str], at: float | None = None, **options: Any) -> Path:
        """Writes one file, of the kind that its suffix names. Some kinds take `options`, such as `size`."""
        file, at = Path(path), self._pipeline.position(at)
        exporter = self._registry.exporter(file.suffix, options)
        companions = exporter.companions(self, file, at) if exporter.companions else {}
        write = partial(self._write, file.suffix, at, **options)
        return write_together(file.parent, {file.name: write, **companions})[0]

    def plot(
        self,
        path: str | PathLike[str],
        at: float | None = None,
        *,
        only: Sequence[str] = (),
        skeleton: bool = False,
    ) -> Path:
        """Draws the plots to a .png, .svg or .pdf file: all, or `only` those with these titles.

        With `skeleton`, it draws the skeleton at `at` instead, with its instant centers and its polygons.
        """
        file, at = Path(path), None if at is None else self._pipeline.position(at)
        require_sheet(file.suffix)
        write = partial(write_sheet, self._pipeline, at=at, only=only, skeleton=skeleton)
        return write_together(file.parent, {file.name: write})[0]

    def build(
        self,
        folder: str | PathLike[str],
        at: float | None = None,
        *,
        parts: Sequence[str] = (),
        kerf: float = 0.0,
    ) -> list[Path]:
        """Writes assembly.step, assembly.glb, report.json and report.html, even if the check fails.

        `parts` are the formats to write each part in, under parts/. `kerf` is the width of a DXF file's cut.
        """
        from cadmech.export.parts.files import part_writers

        require_workable(parts, kerf)
        at, report = self._pipeline.position(at), to_json(self.check().to_dict())
        writers: dict[str, Callable[[Path], object]] = {
            "assembly.step": partial(self._write, ".step", at),
            "assembly.glb": partial(self._write, ".glb", at),
            "report.json": partial(Path.write_text, data=report),
            "report.html": partial(self._write, ".html", at),
        }
        return write_together(
            Path(folder), writers | part_writers(self._pipeline, parts, kerf), tidy=[FOLDER]
        )

    def _write(self, suffix: str, at: float, path: Path, **options: Any) -> None:
        self._registry.exporter(suffix).write(self, path, at, **options)

    def _repr_html_(self) -> str:
        """How a notebook shows a design: as its report page."""
        from cadmech.export.page.document import framed, page_text

        return framed(page_text(self._pipeline, self.check(), self.home))


def _first_rows(arrays: NamedTuple) -> dict[str, Any]:
    return {key: rows[0] for key, rows in arrays._asdict().items()}


def catalog() -> list[MechanismType]:
    """The installed mechanisms by family and name, each with its `name`, `family` and `summary`."""
    return sorted(installed().mechanisms.values(), key=lambda kind: (kind.family, kind.name))


def make(mechanism: str, /, **settings: Any) -> Design:
    """A design from a mechanism's name and parameters.

    `name`, and tables such as `drive={"speed": 90}`, set those parts of the spec.
    """
    return Design(override({"mechanism": mechanism}, settings, installed().speller()))


def load(path: str | PathLike[str], /, **settings: Any) -> Design:
    """A design from a TOML or JSON spec file. `settings` override it, as in `make`."""
    file = Path(path)
    spec = override(read_spec(file), settings, installed().speller())
    try:
        return Design(spec, file.parent)
    except InputError as error:
        raise within(file, error) from None
