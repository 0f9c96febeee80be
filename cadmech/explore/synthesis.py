"""Designs for a task, from the methods that a mechanism lists."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from cadmech.errors import InputError, listed, suggest
from cadmech.host.hooks import Candidate, Synthesis
from cadmech.host.registry import installed
from cadmech.limits import CANDIDATES
from cadmech.spec.parameters import Parameters
from cadmech.spec.reader import read_spec
from cadmech.spec.settings import override
from cadmech.spec.spelling import Speller, meant
from cadmech.spec.tables import Limits, Stock
from cadmech.spec.validation import validate

_TRIES = 6  # For each candidate asked for, to find ones that pass the check.
_TABLES: dict[str, type[Parameters]] = {"stock": Stock, "check": Limits}


def methods_of(mechanism: str) -> dict[str, Synthesis]:
    if methods := installed().mechanism(mechanism).syntheses:
        return {method.name: method for method in methods}
    able = sorted(kind.name for kind in installed().mechanisms.values() if kind.syntheses)
    raise InputError(f"'{mechanism}' has no method of synthesis; {suggest('', able)}")


def method_of(mechanism: str, method: str) -> Synthesis:
    methods = methods_of(mechanism)
    if (method := meant(method, methods)) not in methods:
        raise InputError(f"'{method}' is no method of {mechanism}; {suggest(method, methods)}")
    return methods[method]


def synthesize(
    mechanism: str,
    method: str,
    task: str | PathLike[str] | None = None,
    /,
    *,
    count: int = 5,
    **settings: Any,
) -> list[Candidate]:
    """Up to `count` designs for a task, best first. Those that pass their check come before any that fail.

    `task` is a TOML or JSON file of the method's parameters, and `settings` override it. The tables `stock`
    and `check` go into every design.
    """
    return candidates_for(method_of(mechanism, method), Path(task) if task else None, settings, count)


def candidates_for(
    method: Synthesis, file: Path | None, settings: Mapping[str, Any], count: int
) -> list[Candidate]:
    if type(count) is not int or not 1 <= count <= CANDIDATES:
        raise InputError(f"count = {count!r}: must be a whole number from 1 to {CANDIDATES}")
    speller = Speller({method.name: method.task})  # A task is written as a mechanism's parameters are.
    given = override({"mechanism": method.name, "parameters": {}}, read_spec(file) if file else {}, speller)
    given = override(given, settings, speller)
    if given["mechanism"] == method.name:
        del given["mechanism"]
    if others := [key for key in given if key not in ("parameters", *_TABLES)]:
        raise InputError(f"{listed(others)}: a task holds only its method's parameters, {listed(_TABLES)}")
    if plain := [key for key, values in given.items() if not isinstance(values, dict)]:
        raise InputError(f"{plain[0]} = {given[plain[0]]!r}: must be a table")
    parameters = given.pop("parameters")
    for table, values in given.items():
        validate(_TABLES[table], values, table)
    task = validate(method.task, parameters, folder=file.parent if file else Path())

    passing: list[Candidate] = []
    failing: list[Candidate] = []
    for proposed in islice(method.propose(task), _TRIES * max(count, 5)):
        candidate = replace(proposed, design=proposed.design.with_settings(**given)) if given else proposed
        (failing if fault_of(candidate) else passing).append(candidate)
        if len(passing) == count:
            break
    if not (passing or failing):
        raise InputError(f"{method.name} finds no design for this task; ask for less")
    return (passing + failing)[:count]


def fault_of(candidate: Candidate) -> str | None:
    """The first error of its check, or why its parts cannot be made."""
    try:
        findings = candidate.design.check().findings
    except InputError as error:
        return str(error)
    return next((finding.message for finding in findings if finding.severity == "error"), None)
