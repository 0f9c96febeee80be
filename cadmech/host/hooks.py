"""The hooks through which plugins register things, and the things they register."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Concatenate

import pluggy

from cadmech.model.findings import Finding
from cadmech.model.mechanism import Mechanism
from cadmech.spec.parameters import Parameters

if TYPE_CHECKING:
    from cadmech.design import Design

PROJECT = "cadmech"
hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@dataclass(frozen=True)
class Candidate:
    """A design that does a task. `at` is the drive's position at each of the task's, in their order."""

    design: "Design"
    at: tuple[float, ...] = ()
    figures: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Synthesis:
    """A way to find dimensions. `propose` takes an instance of `task`, and gives candidates, best first.

    They are taken only as needed. `units` are of those figures that are not the mechanism's own.
    """

    name: str
    summary: str
    task: type[Parameters]
    propose: Callable[[Any], Iterable[Candidate]]
    units: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class MechanismType:
    """An entry of the catalog. `build` takes an instance of `parameters`."""

    name: str
    family: str
    summary: str
    parameters: type[Parameters]
    build: Callable[[Any], Mechanism]
    syntheses: tuple[Synthesis, ...] = ()


@dataclass(frozen=True)
class Exporter:
    """Writes one kind of file, such as ".step". `write(design, path, at)` need not be atomic.

    It also takes the keywords named in `options`. A file that `moves` can be asked of `animate`.
    `companions`, with the same three arguments, gives a writer for each further file by its relative name.
    """

    suffix: str
    write: Callable[Concatenate["Design", Path, float, ...], None]
    options: tuple[str, ...] = ()
    moves: bool = False
    companions: Callable[["Design", Path, float], Mapping[str, Callable[[Path], object]]] | None = None


@dataclass(frozen=True)
class Check:
    """Is run on every design by `check` and `build`."""

    name: str
    run: Callable[["Design"], Iterable[Finding]]


@_hookspec
def cadmech_mechanisms() -> Iterable[MechanismType]:
    """The mechanisms that a plugin adds to the catalog."""
    raise NotImplementedError


@_hookspec
def cadmech_exporters() -> Iterable[Exporter]:
    """The kinds of file that a plugin can write."""
    raise NotImplementedError


@_hookspec
def cadmech_checks() -> Iterable[Check]:
    """The checks that a plugin adds."""
    raise NotImplementedError
