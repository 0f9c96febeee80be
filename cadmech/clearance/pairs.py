"""The least gap over the cycle between every two parts that move against each other, and the verdict."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from cadmech.clearance.prisms import PrismSurvey
from cadmech.clearance.survey import Survey
from cadmech.model.findings import Finding, PairGap
from cadmech.model.parts import Construction
from cadmech.motion.planar import PlanarTravel
from cadmech.motion.travel import Travel

if TYPE_CHECKING:
    from cadmech.cad.store import Solids

REPORTED_WITHIN = 5.0  # mm


def check_clearance(
    travel: Travel, construction: Construction, clearance: float, solids: "Callable[[], Solids] | None" = None
) -> tuple[tuple[PairGap, ...], list[Finding]]:
    """The pairs that come within 5 mm, or `clearance` if that is more, tightest first; and their faults.

    `solids` is asked only if there is more than prisms that move in a plane.
    """
    reach, surveys, flat = max(REPORTED_WITHIN, clearance), list[Survey](), []
    if isinstance(travel, PlanarTravel) and (flat := [part for part in construction.parts if part.is_flat]):
        surveys.append(PrismSurvey(travel, construction, clearance, reach, flat))
    if solids and len(flat) < len(construction.parts):
        from cadmech.clearance.solids import SolidSurvey

        surveys.append(SolidSurvey(travel, construction, clearance, reach, solids(), flat))
    pairs = sorted((pair for survey in surveys for pair in survey.gaps()), key=lambda p: (p.gap, p.parts))
    findings = [*_too_close(pairs, clearance, travel.skeleton.drive_unit)]
    return tuple(pairs), findings + [finding for survey in surveys for finding in survey.findings()]


def _too_close(pairs: Sequence[PairGap], clearance: float, drive_unit: str) -> Iterator[Finding]:
    for pair in pairs:
        parts, where = " and ".join(pair.parts), f"at {pair.at:.2f}{drive_unit}"
        if pair.gap <= 0:
            how = f"overlap by {-pair.gap:.3g} mm" if pair.gap else "leave no gap"
            yield Finding("error", "overlap", f"{parts} {how} {where}", pair.at)
        elif pair.kind == "free" and pair.gap < clearance:
            message = f"{parts} come within {pair.gap:g} mm {where}; check.clearance is {clearance:g} mm"
            yield Finding("error", "clearance", message, pair.at)
