"""All that a plugin imports."""

from cadmech.analysis.finished import FinishedParts
from cadmech.analysis.study import Extremes, Study
from cadmech.arrays import Array
from cadmech.clearance.touch import CONTACT_GAP, SOLID_CONTACT_GAP
from cadmech.design import Design
from cadmech.dynamics.forces import Forces
from cadmech.errors import InputError
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.outline import Loop, Region, around, placed, repeated
from cadmech.geometry.shapes import (
    Disc,
    circle,
    elbow,
    hull,
    mirrored,
    polygon,
    rounded_rectangle,
    spoke_window,
)
from cadmech.geometry.spline import fit_spline
from cadmech.host.hooks import Candidate, Check, Exporter, MechanismType, Synthesis, hookimpl
from cadmech.kit.bench import Bench
from cadmech.kit.formulas import greatest, planar, sliding, turning
from cadmech.kit.in_space import spatial
from cadmech.kit.linkages import angle_at, linkage
from cadmech.layout.guides import frame_guide
from cadmech.layout.plan import Axle, Body, Fitting, Plan, bolts
from cadmech.layout.sizes import Sizes
from cadmech.layout.springs import extension_spring
from cadmech.model.findings import Finding
from cadmech.model.loading import Load, Loading
from cadmech.model.mechanism import Cycle, Mechanism
from cadmech.model.parts import Prism
from cadmech.model.placement import Placement, X, Y, Z
from cadmech.model.plots import Plot
from cadmech.model.pose import Pose
from cadmech.model.rounding import rounded_down, rounded_up
from cadmech.model.route import Lead, Route
from cadmech.model.skeleton import Contact, Skeleton, Slide
from cadmech.model.sketch import Sketch, Slider
from cadmech.model.spatial import Joint, SpatialSkeleton
from cadmech.model.track import Jet, Track
from cadmech.motion.motion import Motion
from cadmech.spec.files import DataFile
from cadmech.spec.parameters import Parameters
from cadmech.spec.table_file import read_table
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
    "SOLID_CONTACT_GAP",
    "Angle",
    "Arc",
    "Array",
    "Axle",
    "Bench",
    "Body",
    "Candidate",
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
    "FinishedParts",
    "Fitting",
    "Force",
    "Forces",
    "Gap",
    "InputError",
    "Jet",
    "Joint",
    "Lead",
    "Length",
    "Line",
    "Load",
    "Loading",
    "Loop",
    "Mass",
    "Mechanism",
    "MechanismType",
    "Motion",
    "Number",
    "Offset",
    "Parameters",
    "Placement",
    "Plan",
    "Plot",
    "Point",
    "Pose",
    "Prism",
    "Region",
    "Route",
    "Sizes",
    "Skeleton",
    "Sketch",
    "Slide",
    "Slider",
    "SpatialSkeleton",
    "Stiffness",
    "Study",
    "Synthesis",
    "Torque",
    "Track",
    "X",
    "Y",
    "Z",
    "angle_at",
    "around",
    "bolts",
    "circle",
    "elbow",
    "extension_spring",
    "fit_spline",
    "frame_guide",
    "greatest",
    "hookimpl",
    "hull",
    "linkage",
    "mirrored",
    "placed",
    "planar",
    "polygon",
    "read_table",
    "repeated",
    "rounded_down",
    "rounded_rectangle",
    "rounded_up",
    "sliding",
    "spatial",
    "spoke_window",
    "turning",
]
