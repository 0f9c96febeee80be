"""Ways to find a four-bar for a task. Each solver is loaded only when it runs."""

from collections.abc import Iterable
from functools import partial
from importlib import import_module

from cadmech.kit import Candidate, Parameters, Synthesis
from cadmech_four_bar.synthesis.tasks import CouplerCurve, CrankRocker, Function, Positions


def _propose(module: str, task: Parameters) -> Iterable[Candidate]:
    found: Iterable[Candidate] = import_module(f"{__name__}.{module}").propose(task)
    return found


def _method(name: str, summary: str, task: type[Parameters], **units: str) -> Synthesis:
    return Synthesis(name, summary, task, partial(_propose, name.replace("-", "_")), units)


SYNTHESES = (
    _method("positions", "Carries the coupler through two or three positions.", Positions, error="mm"),
    _method("function", "Turns the rocker to a given angle at each crank angle.", Function, error="°"),
    _method("crank-rocker", "Rocks through a given swing, with a given time ratio.", CrankRocker, error="°"),
    _method("coupler-curve", "Leads the coupler point through given points.", CouplerCurve, error="mm"),
)
