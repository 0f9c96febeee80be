"""Mechanisms for CadQuery that can be printed, assembled and turned."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cadmech.design import Design, catalog, load, make
from cadmech.dynamics.forces import Forces
from cadmech.errors import CadmechError, InputError, PluginError
from cadmech.host.hooks import Candidate
from cadmech.host.registry import load_plugin
from cadmech.model.findings import Finding, PairGap, Report
from cadmech.motion.motion import Motion

if TYPE_CHECKING:
    from cadmech.explore.optimization import Optimum, optimize
    from cadmech.explore.sweep.run import sweep
    from cadmech.explore.synthesis import synthesize
    from cadmech.explore.tolerances import PointError, point_error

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

# Loaded when first used, so that no other command waits for them.
_EXPLORERS = {
    "Optimum": "optimization",
    "optimize": "optimization",
    "sweep": "sweep.run",
    "synthesize": "synthesis",
    "PointError": "tolerances",
    "point_error": "tolerances",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _EXPLORERS:
            raise AttributeError(f"module 'cadmech' has no attribute '{name}'")
        return getattr(import_module(f"cadmech.explore.{_EXPLORERS[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
