"""A spec, read against the catalog, with all of its mistakes in one error."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from cadmech.errors import InputError
from cadmech.host.registry import Registry
from cadmech.model.mechanism import Mechanism
from cadmech.model.skeleton import Skeleton
from cadmech.spec.dynamics import Dynamics
from cadmech.spec.parameters import Parameters
from cadmech.spec.spelling import Speller
from cadmech.spec.tables import Drive, Layering, Limits, SlidingDrive, Spec, Stock, TurningDrive
from cadmech.spec.validation import validate

_TABLES: dict[str, type[BaseModel]] = {
    "drive": Drive,
    "stock": Stock,
    "check": Limits,
    "layout": Layering,
    "dynamics": Dynamics,
    "": Spec,
}


class Reading(NamedTuple):
    given: dict[str, Any]
    spec: Spec
    parameters: Parameters
    mechanism: Mechanism
    drive: Drive


def read(given: Mapping[str, Any], folder: Path, registry: Registry) -> Reading:
    """Each table is judged as far as the others allow. `given` comes back respelled."""
    if not isinstance(given, Mapping):
        raise InputError(f'a spec is a dictionary such as {{"mechanism": "four-bar"}}, not {given!r:.80}')
    speller, mistakes = registry.speller(), list[str]()
    data = speller.respelled(Spec, given)
    name, own = data.get("mechanism"), data.get("parameters", {})
    homes = {key: table for table, model in _TABLES.items() for key in model.model_fields}
    mechanism = None

    with _noting(mistakes):
        if isinstance(name, str):
            kind = registry.mechanism(name)
            homes |= dict.fromkeys(kind.parameters.model_fields, "parameters")
            if isinstance(own, dict):
                parameters = validate(kind.parameters, own, "parameters", folder, homes)
                mechanism = kind.build(parameters)
    if mechanism:
        speller = Speller(speller.mechanisms, tuple(mechanism.skeleton.links), _points(mechanism))
        data = speller.respelled(Spec, data)
    with _noting(mistakes):
        spec = validate(Spec, data, "", folder, homes)
    with _noting(mistakes):
        if isinstance(table := data.get("drive", {}), dict):
            drive = _drive(table, mechanism, homes)
    if (mistakes := mistakes + speller.unknown) or not mechanism:
        raise InputError("\n".join(mistakes))
    return Reading(data, spec, parameters, mechanism, drive)


def _drive(table: Mapping[str, Any], mechanism: Mechanism | None, homes: Mapping[str, str]) -> Drive:
    """With no mechanism to say whether it turns or slides, it is taken the way with fewer mistakes."""
    errors = []
    for turns in [mechanism.skeleton.turns] if mechanism else [True, False]:
        try:
            return validate(TurningDrive if turns else SlidingDrive, table, "drive", homes=homes)
        except InputError as error:
            errors.append(error)
    raise min(errors, key=lambda error: str(error).count("\n"))


def _points(mechanism: Mechanism) -> tuple[str, ...]:
    if isinstance(skeleton := mechanism.skeleton, Skeleton):
        return tuple(dict.fromkeys(point for points in skeleton.links.values() for point in points))
    return tuple(dict.fromkeys([*skeleton.points, *(joint.name for joint in skeleton.joints)]))


@contextmanager
def _noting(mistakes: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        mistakes.append(str(error))
