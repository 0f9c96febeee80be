"""What the check of prisms and the check of solids have in common."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from cadmech.model.findings import Finding, PairGap
from cadmech.model.parts import Construction
from cadmech.motion.travel import Travel

Names: TypeAlias = tuple[str, str]
NO_GAP = 1e-9  # mm


class Survey(ABC):
    """Measures some of a design's pairs of parts, if they come within `reach`."""

    def __init__(self, travel: Travel, construction: Construction, clearance: float, reach: float) -> None:
        self.travel, self.construction, self.clearance, self.reach = travel, construction, clearance, reach

    @abstractmethod
    def gaps(self) -> Iterator[PairGap]: ...

    @abstractmethod
    def findings(self) -> Iterator[Finding]:
        """The faults that no gap shows."""

    def kind(self, names: Names) -> Literal["free", "fit", "contact"]:
        if frozenset(names) in self.construction.contacts:
            return "contact"
        return "fit" if frozenset(names) in self.construction.fits else "free"

    def required(self, names: Names) -> float:
        return self.clearance if self.kind(names) == "free" else 0.0

    def pair_gap(self, names: Names, gap: float, phase: float) -> PairGap:
        return PairGap(names, self.kind(names), math.floor(gap * 1e4 + 1e-5) / 1e4, self._at(phase))

    def parted(self, names: Names, width: float, phase: float) -> Finding:
        at = self._at(phase)
        where = f"at {at:.2f}{self.travel.skeleton.drive_unit}"
        how = f"{width:.3g}" if math.isfinite(width) else f"more than {self.reach:g}"
        return Finding(
            "error", "lost-contact", f"{' and '.join(names)} should touch, but are {how} mm apart {where}", at
        )

    def _at(self, phase: float) -> float:
        return round(float(self.travel.at(np.array(phase))), 4)
