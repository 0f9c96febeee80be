"""Mechanisms for CadQuery that can be printed, assembled and turned."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cadmech.design import Design, catalog, load, make
    from cadmech.dynamics.forces import Forces
    from cadmech.errors import CadmechError, InputError, PluginError
    from cadmech.explore.optimization import Optimum, optimize
    from cadmech.explore.sweep.run import sweep
    from cadmech.explore.synthesis import synthesize
    from cadmech.explore.tolerances import PointError, point_error
    from cadmech.host.hooks import Candidate
    from cadmech.host.registry import load_plugin
    from cadmech.model.findings import Finding, PairGap, Report
    from cadmech.motion.motion import Motion

__all__ = [
    "CadmechError",
    "Candidate",
    "Design",
    "Finding",
    "Forces",
    "InputError",
    "Motion",
    "Optimum",
    "PairGap",
    "PluginError",
    "PointError",
    "Report",
    "catalog",
    "load",
    "load_plugin",
    "make",
    "optimize",
    "point_error",
    "sweep",
    "synthesize",
]

# Each is loaded when first used, so that a command can catch Ctrl-C before anything slow is imported.
_MODULES = {
    "design": ("Design", "catalog", "load", "make"),
    "dynamics.forces": ("Forces",),
    "errors": ("CadmechError", "InputError", "PluginError"),
    "explore.optimization": ("Optimum", "optimize"),
    "explore.sweep.run": ("sweep",),
    "explore.synthesis": ("synthesize",),
    "explore.tolerances": ("PointError", "point_error"),
    "host.hooks": ("Candidate",),
    "host.registry": ("load_plugin",),
    "model.findings": ("Finding", "PairGap", "Report"),
    "motion.motion": ("Motion",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"cadmech.{module}"), name)
        raise AttributeError(f"module 'cadmech' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
