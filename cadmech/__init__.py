"""Mechanisms for CadQuery that can be printed, assembled and turned."""

from cadmech.design import Design, catalog, load, make
from cadmech.dynamics.forces import Forces
from cadmech.errors import CadmechError, InputError, PluginError
from cadmech.model.findings import Finding, PairGap, Report
from cadmech.motion.motion import Motion

__all__ = [
    "CadmechError",
    "Design",
    "Finding",
    "Forces",
    "InputError",
    "Motion",
    "PairGap",
    "PluginError",
    "Report",
    "catalog",
    "load",
    "make",
]
