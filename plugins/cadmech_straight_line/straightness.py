"""How long and how straight the path of the tracing point P is."""

import cmath
import math
from collections.abc import Mapping

import numpy as np

from cadmech.kit import Array, Mechanism, Plot, Sketch, Study, greatest, linkage

UNITS = {"stroke": "mm", "departure": "mm"}
_SAMPLES = 241
PLOTS = (
    Plot.of_path("Path", "P"),
    Plot("Speed", {"P": lambda motion: np.linalg.norm(motion.points["P"].velocity, axis=1)}, "mm/s"),
    *(
        Plot(f"Position along {axis.upper()}", Plot.of_point("P", axis)[0].curves, "mm")
        for axis in ("x", "y")
    ),
)


def guiding(sketch: Sketch, usual_range: tuple[float, float], **lengths: float) -> Mechanism:
    """The linkage, measured over the range that it is driven through. `lengths` are further figures."""

    def summary(study: Study) -> Mapping[str, float]:
        return straightness(study, study.cycle.start, study.cycle.stop) | lengths

    units = UNITS | dict.fromkeys(lengths, "mm")
    return linkage(sketch, usual_range=usual_range, summary=summary, units=units, plots=PLOTS)


def straightness(study: Study, start: float, stop: float) -> dict[str, float]:
    """P's `stroke` along the line that it strays least from, and its greatest `departure` from that line."""

    def path(at: Array) -> Array:
        position = study.motion(at).points["P"].position
        return np.asarray(position[:, 0] + 1j * position[:, 1])

    def extent(direction: complex) -> float:
        ahead, _ = greatest(lambda at: (path(at) / direction).real, start, stop)
        behind, _ = greatest(lambda at: -(path(at) / direction).real, start, stop)
        return ahead + behind

    along = _narrowest_band(path(np.linspace(start, stop, _SAMPLES)))
    return {"stroke": extent(along), "departure": extent(1j * along) / 2}


def _narrowest_band(points: Array) -> complex:
    """The direction of the closest two parallel lines that have all the points between them."""
    centered = points - points.mean()
    axis = cmath.rect(1, cmath.phase((centered**2).sum()) / 2)  # That of the least-squares line.
    level = centered / axis

    def narrowness(tilt: Array) -> Array:
        return np.asarray(-np.ptp((level * np.exp(-1j * tilt)[:, None]).imag, axis=1))

    # Tilted further than this, the two farthest points alone need a wider band than the level one.
    limit = 2 * math.atan2(np.ptp(level.imag), np.ptp(level.real))
    return axis * cmath.rect(1, greatest(narrowness, -limit, limit)[1])
