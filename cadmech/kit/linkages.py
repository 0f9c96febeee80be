"""A whole mechanism from a sketch."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from cadmech.analysis.study import Study
from cadmech.arrays import Array
from cadmech.layout.construct import construct
from cadmech.layout.linkage import plan_linkage
from cadmech.layout.sizes import linkage_sizes
from cadmech.model.findings import Finding
from cadmech.model.mechanism import Mechanism
from cadmech.model.parts import Construction
from cadmech.model.sketch import Sketch, interpret
from cadmech.motion.linkage import assemble
from cadmech.motion.motion import Motion
from cadmech.motion.planar import PlanarTravel
from cadmech.spec.tables import Spec


def linkage(
    sketch: Sketch,
    *,
    values: Callable[[Motion], Mapping[str, Array]] | None = None,
    summary: Callable[[Study], Mapping[str, Any]] | None = None,
    findings: Callable[[Study], Iterable[Finding]] | None = None,
    units: Mapping[str, str] | None = None,
) -> Mechanism:
    """The planar linkage that `sketch` shows. Its motion, parts and layers come from the host."""
    skeleton, drawing = interpret(sketch)

    def parts(travel: PlanarTravel, spec: Spec) -> Construction:
        sizes = linkage_sizes(skeleton, spec)
        sizes.require_workable()
        return construct(plan_linkage(travel, sizes), sizes, travel, spec)

    return Mechanism(
        skeleton,
        partial(assemble, skeleton, drawing),
        parts,
        lambda spec, _: linkage_sizes(skeleton, spec).pin_diameter,
        values,
        summary,
        findings,
        units or {},
    )


def angle_at(motion: Motion, a: str, corner: str, b: str) -> Array:
    """The angle a-corner-b at each position, from 0 to 180 degrees."""
    apex = motion.points[corner].position
    (x, y, _), (u, v, _) = ((motion.points[end].position - apex).T for end in (a, b))
    return np.degrees(np.arctan2(abs(x * v - y * u), x * u + y * v))
