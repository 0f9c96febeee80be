"""The designs that the generic tests run on: every mechanism's defaults, and every example spec."""

from functools import cache
from pathlib import Path

import cadmech
from cadmech.host.registry import installed

ROOT = Path(__file__).parents[1]
MECHANISMS = sorted(installed().mechanisms)
EXAMPLES = sorted(path.name for path in (ROOT / "assemblies").glob("*.toml"))


@cache
def design_of(name):
    return cadmech.make(name) if name in MECHANISMS else cadmech.load(ROOT / "assemblies" / name)
