"""The designs that the generic tests run on: every mechanism's defaults, and every example spec."""

from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import cadmech
from cadmech import kit
from cadmech.host.registry import Registry, installed

ROOT = Path(__file__).parents[1]
MECHANISMS = sorted(installed().mechanisms)
EXAMPLES = sorted(path.name for path in (ROOT / "assemblies").glob("*.toml"))


@cache
def design_of(name):
    return cadmech.make(name) if name in MECHANISMS else cadmech.load(ROOT / "assemblies" / name)


@contextmanager
def own_registry():
    """Plugins that are loaded within are forgotten after."""
    installed.cache_clear()
    try:
        yield
    finally:
        installed.cache_clear()


def design_from(parameters, build):
    """The default design of a mechanism that is not installed."""
    kind = kit.MechanismType("trial", "trial", "", parameters, build)
    plugin = SimpleNamespace(cadmech_mechanisms=kit.hookimpl(lambda: [kind]))
    return cadmech.Design({"mechanism": "trial"}, _registry=Registry({"trial": lambda: plugin}))
