"""What each mechanism's sketch shows: a module for each page."""

import pkgutil
from importlib import import_module

from docs.generate.drawing.declare import Drawing


def drawings() -> dict[str, Drawing]:
    modules = (import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    members = (member for module in modules for member in vars(module).values())
    return {member.mechanism: member for member in members if isinstance(member, Drawing)}
