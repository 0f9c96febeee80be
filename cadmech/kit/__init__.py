"""All that a plugin imports."""

from cadmech.analysis.study import Extremes, Study
from cadmech.arrays import Array
from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.outline import Loop, Region, place, repeated
from cadmech.geometry.shapes import Disc, circle, elbow, hull, polygon
from cadmech.geometry.spline import fit_spline
from cadmech.host.hooks import Check, Exporter, MechanismType, hookimpl
from cadmech.kit.formulas import CONTACT_GAP, greatest, planned, sliding, turning
from cadmech.kit.linkages import angle_at, linkage
from cadmech.layout.guides import frame_guide
from cadmech.layout.plan import Axle, Body, Plan
from cadmech.layout.sizes import Sizes
from cadmech.layout.springs import extension_spring
from cadmech.model.findings import Finding
from cadmech.model.mechanism import Cycle, Mechanism
from cadmech.model.skeleton import Contact, Skeleton, Slide
from cadmech.model.sketch import Sketch, Slider
from cadmech.model.track import Jet, Track
from cadmech.motion.motion import Motion
from cadmech.spec.files import DataFile, read_table
from cadmech.spec.tables import Parameters
from cadmech.spec.units import (
    Angle,
    Count,
    Force,
    Gap,
    Length,
    Mass,
    Number,
    Offset,
    Point,
    Stiffness,
    Torque,
)

__all__ = [
    "CONTACT_GAP",
    "Angle",
    "Arc",
    "Array",
    "Axle",
    "Body",
    "Check",
    "Contact",
    "Count",
    "Cycle",
    "DataFile",
    "Design",
    "Disc",
    "Exporter",
    "Extremes",
    "Finding",
    "Force",
    "Gap",
    "InputError",
    "Jet",
    "Length",
    "Line",
    "Loop",
    "Mass",
    "Mechanism",
    "MechanismType",
    "Motion",
    "Number",
    "Offset",
    "Parameters",
    "Plan",
    "Point",
    "Region",
    "Sizes",
    "Skeleton",
    "Sketch",
    "Slide",
    "Slider",
    "Stiffness",
    "Study",
    "Torque",
    "Track",
    "angle_at",
    "circle",
    "elbow",
    "extension_spring",
    "fit_spline",
    "frame_guide",
    "greatest",
    "hookimpl",
    "hull",
    "linkage",
    "place",
    "planned",
    "polygon",
    "read_table",
    "repeated",
    "sliding",
    "turning",
]
