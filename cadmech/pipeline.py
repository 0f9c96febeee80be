"""The stages of one design. Each runs when first needed, and its result is kept."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from cadmech.analysis.charts import Chart, chart_positions, charts_of, plots_of, span_of
from cadmech.analysis.effort import force_findings, force_plots, force_summary, force_units, force_values
from cadmech.analysis.finished import FinishedParts
from cadmech.analysis.soundness import general_summary
from cadmech.analysis.study import Study
from cadmech.arrays import Array
from cadmech.clearance.curves import gap_curves
from cadmech.clearance.pairs import check_clearance
from cadmech.dynamics.forces import Forces, require_few_positions
from cadmech.dynamics.setting import Setting
from cadmech.errors import InputError
from cadmech.layout.remedies import construct_or_advise
from cadmech.model.findings import Finding, PairGap
from cadmech.model.inertia import Inertia, prism_inertia
from cadmech.model.mechanism import Mechanism
from cadmech.model.parts import Construction, Part
from cadmech.motion.drive import positions, travels
from cadmech.motion.motion import Motion
from cadmech.spec.dynamics import Dynamics
from cadmech.spec.materials import DENSITIES, Material
from cadmech.spec.parameters import Parameters
from cadmech.spec.step_file import require_readable_steps
from cadmech.spec.tables import Drive, Spec

if TYPE_CHECKING:
    from cadmech.cad.posed import Group
    from cadmech.cad.store import Solids


class Pipeline:
    """`whole` is the travel over all that the mechanism can reach, and `travel` over the cycle used."""

    def __init__(
        self, name: str, spec: Spec, parameters: Parameters, mechanism: Mechanism, drive: Drive
    ) -> None:
        self.name, self.spec, self.parameters = name, spec, parameters
        self.mechanism, self.drive = mechanism, drive
        self.whole, self.travel = travels(mechanism, drive.range or mechanism.usual_range)
        self.has_forces = spec.dynamics is not None
        self.study = Study(self.whole, self.travel, drive.rates, self.setting if self.has_forces else None)
        self.units = {**(force_units(self.setting) if self.has_forces else {}), **mechanism.units}

    @cached_property
    def setting(self) -> Setting:
        pin_diameter = partial(self.mechanism.pin_diameter, self.spec)
        given = self.spec.dynamics or Dynamics()
        return Setting(given, self.mechanism.loading, self.travel, self._link_inertia, pin_diameter)

    @property
    def home(self) -> float:
        try:
            return self.position(self.whole.kinematics.home)
        except InputError:
            return (self.travel.cycle.start + self.travel.cycle.stop) / 2

    def position(self, at: float | None) -> float:
        """One position within the cycle."""
        if at is None:
            return self.home
        found = self._positions(at)
        if len(found) != 1:
            raise InputError(f"at = {at!r}: must be one number")
        return float(found[0])

    def motion(self, at: ArrayLike) -> Motion:
        return self.study.motion(self._positions(at))

    def _positions(self, at: ArrayLike) -> Array:
        return positions(self.mechanism, self.travel.cycle, at, self.travel is self.whole)

    def forces(self, motion: Motion) -> Forces:
        require_few_positions(motion, len(self.travel.skeleton.links))
        return Forces(self.setting, motion)

    def values(self, motion: Motion, forces: Forces | None = None) -> dict[str, Array]:
        """The mechanism's own quantities, and any `forces`', each with an entry for every position."""
        own = dict(self.mechanism.values(motion) if self.mechanism.values else {})
        if forces:
            own |= {
                name: rows for name, rows in force_values(self.setting, forces).items() if name not in own
            }
        return {name: np.broadcast_to(series, motion.at.shape) for name, series in own.items()}

    def asked_forces(self, motion: Motion) -> Forces | None:
        """None unless the spec has `[dynamics]`."""
        return self.forces(motion) if self.has_forces else None

    @cached_property
    def summary(self) -> dict[str, Any]:
        own = self.mechanism.summary(self.study) if self.mechanism.summary else {}
        forces = force_summary(self.setting, self.study) if self.has_forces else {}
        return {
            **own,
            **{key: forces[key] for key in forces if key not in own},
            **general_summary(self.travel),
        }

    def findings(self) -> Iterator[Finding]:
        """Of the motion and the forces."""
        yield from self.mechanism.findings(self.study) if self.mechanism.findings else ()
        yield from force_findings(self.setting, self.study) if self.has_forces else ()

    @cached_property
    def construction(self) -> Construction:
        require_readable_steps(self.spec)
        construction = construct_or_advise(self.mechanism, self.parameters, self.travel, self.spec)
        if not (self.spec.obstacles or self.spec.replacements):
            return construction
        from cadmech.cad.brought import with_brought

        return with_brought(construction, self.spec, tuple(self.travel.link_index), self._link_axes)

    def _link_axes(self, link: str, at: float) -> Array:
        phase = self.travel.phase(self.position(at))
        return self.travel.matrices(np.array([phase]))[self.travel.link_index[link], 0]

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.construction.parts

    @cached_property
    def solids(self) -> "Solids":
        from cadmech.cad.store import Solids

        return Solids(self.parts, self.travel.skeleton.size)

    def groups(self, at: float) -> list["Group"]:
        from cadmech.cad.posed import groups_at

        return list(groups_at(self.travel, self.parts, self.solids.shapes, at))

    def material(self, part: Part) -> Material:
        return part.material or self.spec.stock.material

    def inertia(self, part: Part) -> Inertia:
        """Of a rigid part, in its link's coordinates."""
        density = DENSITIES[self.material(part)]
        if part.prisms:
            return prism_inertia(part.prisms, density).moved(part.placement.matrix)
        from cadmech.cad.shapes import solid_inertia

        return solid_inertia(part.solid, density).moved(part.placement.matrix)

    def _link_inertia(self, link: str) -> Inertia:
        try:
            parts = self.parts
        except InputError as error:
            advice = "so the links' masses are not known; list them, and set dynamics.from_solids = false"
            raise InputError(f"{error}\nThe parts cannot be made, {advice}") from None
        return Inertia.total(self.inertia(part) for part in parts if part.link == link and not part.coil)

    @cached_property
    def clearance(self) -> tuple[tuple[PairGap, ...], list[Finding]]:
        return check_clearance(self.travel, self.construction, self.spec.check.clearance, lambda: self.solids)

    def inspection(self) -> tuple[Mapping[str, Any], Iterable[Finding]]:
        if not self.mechanism.inspect:
            return {}, ()
        return self.mechanism.inspect(FinishedParts(self.parts, self.solids))

    def motion_charts(self) -> list[Chart]:
        motion, cycle = self.motion(chart_positions(self.travel)), self.travel.cycle
        jams = bool({cycle.start, cycle.stop} & set(self.travel.kinematics.dead_centers))
        with np.errstate(all="ignore"):
            plots, forces = plots_of(self.mechanism, self.values(motion)), self.asked_forces(motion)
            plots += force_plots(self.setting, forces) if forces else ()
            return list(charts_of(plots, motion, self.values(motion, forces), self.units, jams))

    def gap_charts(self) -> list[Chart]:
        """One, unless no two parts come near."""
        at, curves = gap_curves(self.travel, self.construction, self.clearance[0], lambda: self.solids)
        span = span_of(np.append([*curves.values()], [0.0, limit := self.spec.check.clearance]))
        return [Chart("Gap", "cycle", "mm", at, curves, span, limit)] if curves else []
