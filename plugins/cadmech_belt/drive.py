"""The belt drive as a mechanism: shafts that turn evenly, and belts whose shape stands still."""

from cadmech.kit import Cycle, InputError, Mechanism, Plot
from cadmech_belt.figures import UNITS, Figures
from cadmech_belt.layered import layered
from cadmech_belt.parameters import BeltDrive
from cadmech_belt.section import section_for
from cadmech_belt.stages import lay_out, shafts_of
from cadmech_belt.upright import upright

_MOST_TURNS = 1000


def belt_drive(given: BeltDrive) -> Mechanism:
    if not given.stages:  # Not min_length, which would also blame the list for one faulty stage.
        raise InputError("stages = [] must have one for each belt: driver, driven and center_distance")
    spans = lay_out(given.stages, given.slip)
    speeds = {shaft.link: abs(shaft.rate) for shaft in shafts_of(spans)}
    slowest, fastest = min(speeds.values()), max(speeds.values())
    if fastest > _MOST_TURNS * slowest:
        raise InputError(
            f"the diameters in stages make one shaft {fastest / slowest:,.0f} times as fast as another; "
            f"a whole cycle can be checked and animated for {_MOST_TURNS:,} at most"
        )

    section = section_for(given, spans)
    figures = Figures(given, spans, section)
    needs_solids = given.belt == "v" or any(stage.crossed for stage in given.stages)
    return (upright if needs_solids else layered)(
        spans,
        section,
        cycle=Cycle(0.0, 360 / slowest, closed=True),
        summary=figures.summary,
        findings=figures.findings,
        units=UNITS,
        plots=Plot.of_links(*speeds)[:2],
    )
