"""Generic tests of the parameters: how they are written down, and how they are refused."""

import json
import math
import re
import tomllib
from typing import Any

from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.spec.describe import entries, starter_spec
from cadmech.testing.tools import parameters_of, remade, require


def report_gives_the_design_back(design: Design) -> None:
    report = json.loads(json.dumps(design.check().to_dict(), allow_nan=False))
    again = remade(design, **{key: report[key] for key in ("parameters", "stock", "layout")})
    generated = tuple(part for part in design.parts if not part.source)
    problem = "the parameters, stock and layout in its report give"
    require(again.parts == generated, f"{problem} other parts")
    for name in (part.name for part in generated if part.solid and not part.coil):
        volumes = again.solid(name).Volume(), design.solid(name).Volume()
        require(math.isclose(*volumes, rel_tol=1e-6), f"{problem} another {name}")


def starter_spec_gives_the_defaults(design: Design) -> None:
    model = type(design.parameters)
    spec = tomllib.loads(starter_spec(design.mechanism, "", {"parameters": model}))
    for (name, found), (_, default) in zip(remade(design, **spec).parameters, model(), strict=True):
        require(found == default, f"{name} is {default!r}, but {found!r} once written down and read again")


def parameters_are_described(design: Design) -> None:
    missing = [name for name, field in type(design.parameters).model_fields.items() if not field.description]
    require(not missing, f"give a description to {', '.join(missing)}")


def errors_are_clear(design: Design) -> None:
    """Nonsense is refused by name. A number far from the design's works, or raises `InputError`."""
    model = type(design.parameters)
    for entry in entries(model):
        refusal = _refusal(design, entry.name, "3 furlongs")
        if refusal is not None or model.model_fields[entry.name].annotation not in (str, str | None):
            problem = f"{entry.name} = '3 furlongs' should be refused with that name and value"
            is_named = re.search(rf"{entry.name} = .3 furlongs", refusal or "")
            require(is_named, f"{problem}, but {f'gives: {refusal}' if refusal else 'is taken'}")
        if type(value := getattr(design.parameters, entry.name)) in (int, float):
            for far in dict.fromkeys((0, -value, 5 * value)):
                _refusal(design, entry.name, far)


def _refusal(design: Design, name: str, value: Any) -> str | None:
    try:
        other = remade(design, parameters=parameters_of(design) | {name: value})
        other.analyze()
    except InputError as error:
        return str(error)
    except Exception as error:
        raise AssertionError(
            f"{name} = {value!r} should work or raise kit.InputError, but: {error}"
        ) from error
    return None
