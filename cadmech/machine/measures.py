"""What a machine has to say: all that its members do, each at its own position and speed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from cadmech.analysis.charts import plots_of
from cadmech.analysis.soundness import motion_findings
from cadmech.analysis.study import Study
from cadmech.arrays import Array
from cadmech.machine.coupling import Coupled
from cadmech.model.findings import Finding
from cadmech.model.loading import Load, Loading
from cadmech.model.mechanism import Cycle, Measures
from cadmech.model.placement import Vector
from cadmech.model.plots import Curve, Plot
from cadmech.model.skeleton import Contact
from cadmech.model.tree import in_space
from cadmech.motion.motion import Motion
from cadmech.motion.planar import PlanarTravel


@dataclass(frozen=True)
class View:
    """A member by itself, over its `share` of the machine's `cycle`."""

    member: Coupled
    share: PlanarTravel
    cycle: Cycle

    @cached_property
    def ratio(self) -> float:
        """The mean, where it is not steady."""
        if self.member.ratio is not None:
            return self.member.ratio
        steps = np.diff(self.member.drive(np.linspace(self.cycle.start, self.cycle.stop, 721)).value)
        return float(np.copysign(abs(steps).sum(), steps.sum() + 1e-6) / self.cycle.length)

    def study(self, motion: Motion) -> Study:
        return Study(
            self.member.whole, self.share, (self.ratio * motion.speed, self.ratio * motion.acceleration)
        )

    def motion(self, motion: Motion) -> Motion:
        return self.study(motion).motion(self.member.within_reach(self.member.drive(motion.at).value))

    def values(self, motion: Motion) -> Mapping[str, Array]:
        """None if its drive is not steady: its speeds would be wrong."""
        own = self.member.mechanism.values
        found = own(self.motion(motion)) if own and self.member.ratio is not None else {}
        return {self.named(key): series for key, series in found.items()}

    def summary(self, study: Study) -> dict[str, Any]:
        own = self.member.mechanism.summary
        return {"drive_ratio": self.member.ratio, **(own(self.study(study.sampled)) if own else {})}

    def findings(self, study: Study) -> Iterator[Finding]:
        member, own = self.member, self.member.mechanism.findings
        for finding in (*(own(self.study(study.sampled)) if own else ()), *motion_findings(self.share)):
            at = None
            if finding.at is not None and member.ratio:
                at = member.machine_home + (finding.at - member.phase) / member.ratio
                at = (
                    self.cycle.start + (at - self.cycle.start) % self.cycle.length
                    if self.cycle.closed
                    else at
                )
            yield replace(finding, message=f"{member.name}: {finding.message}", at=at)

    def plots(self) -> Iterator[Plot]:
        member = self.member
        for plot in plots_of(member.mechanism, {}):
            title = f"{member.name}: {plot.title[:1].lower()}{plot.title[1:]}"
            if plot.kind == "path":
                yield Plot.of_path(title, *(member.point(str(point)) for point in plot.labeled.values()))
            elif member.ratio is not None and plot.kind == "cycle":
                yield replace(
                    plot, title=title, curves={key: self._curve(one) for key, one in plot.labeled.items()}
                )

    def _curve(self, curve: Curve) -> Curve:
        return self.named(curve) if isinstance(curve, str) else lambda motion: curve(self.motion(motion))

    def loads(self, motion: Motion) -> Iterator[Load]:
        own, seats = self.member.mechanism.loading.loads, self.member.seats
        for load in own(self.motion(motion)) if own else ():
            seat, against = seats[load.link], seats[load.against]
            force = against.turn * (load.force[0] + 1j * load.force[1])
            place = in_space(seat(complex(*load.place[:2])))
            yield replace(
                load, link=seat.link, against=against.link, force=(force.real, force.imag, 0.0), place=place
            )

    def picks(self, when: Callable[[Array], Array], at: Array) -> Array:
        return when(self.member.within_reach(self.member.drive(at).value))

    def named(self, name: str) -> str:
        return f"{self.member.name}.{name}"


def machine_measures(views: Sequence[View], rubbing: Sequence[Contact]) -> Measures:
    units, masses = dict[str, str](), dict[str, tuple[float, Vector]]()
    driven = dict[str, Callable[[Array], Array] | None]()
    for view in views:
        member, loading = view.member, view.member.mechanism.loading
        units |= {view.named(name): unit for name, unit in member.mechanism.units.items()}
        masses |= {
            member.seats[link].link: mass for link, mass in loading.masses.items() if link in member.own_links
        }
        driven |= {
            member.seats[link].link: when and partial(view.picks, when)
            for link, when in loading.driven.items()
        }
    return Measures(
        values=lambda motion: {
            name: series for view in views for name, series in view.values(motion).items()
        },
        summary=lambda study: {"members": {view.member.name: view.summary(study) for view in views}},
        findings=lambda study: [finding for view in views for finding in view.findings(study)],
        units=units,
        plots=[plot for view in reversed(views) for plot in view.plots()],
        loading=Loading(
            masses, lambda motion: [load for view in views for load in view.loads(motion)], driven, rubbing
        ),
    )
