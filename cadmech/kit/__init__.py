"""All that a plugin imports."""

from cadmech.analysis.study import Extremes, Study
from cadmech.arrays import Array
from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.host.hooks import Check, Exporter, MechanismType, hookimpl
from cadmech.kit.linkages import angle_at, linkage
from cadmech.model.findings import Finding
from cadmech.model.mechanism import Mechanism
from cadmech.model.sketch import Sketch, Slider
from cadmech.motion.motion import Motion
from cadmech.spec.tables import Parameters
from cadmech.spec.units import Angle, Length, Offset, Point

__all__ = [
    "Angle",
    "Array",
    "Check",
    "Design",
    "Exporter",
    "Extremes",
    "Finding",
    "InputError",
    "Length",
    "Mechanism",
    "MechanismType",
    "Motion",
    "Offset",
    "Parameters",
    "Point",
    "Sketch",
    "Slider",
    "Study",
    "angle_at",
    "hookimpl",
    "linkage",
]
