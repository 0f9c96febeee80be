"""Generic tests of what `check` and `build` give."""

import json
from tempfile import TemporaryDirectory
from typing import Any

from pydantic import BaseModel

from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.spec.describe import unit_of
from cadmech.testing.tools import remade, require


def builds(design: Design) -> None:
    json.dumps(design.analyze(), allow_nan=False)
    with TemporaryDirectory() as folder:
        for file in design.build(folder):
            require(file.stat().st_size, f"{file.name} is empty")


def passes_the_check(design: Design) -> None:
    report = design.check()
    require(report.ok, "\n".join(one.message for one in report.findings if one.severity == "error"))


def draws_no_warning(design: Design) -> None:
    warnings = [one.message for one in design.check().findings if one.severity == "warning"]
    require(not warnings, "\n".join(warnings))


def other_sizes_pass(design: Design) -> None:
    """With every length 0.6 and 10 times as long, and running gaps that stay under 1 mm."""
    for factor in (0.6, 10):
        parameters = scaled(design.parameters, factor)
        require(
            parameters != scaled(design.parameters, 1), "no parameter is a kit.Length, so it has one size"
        )
        try:
            passes_the_check(other := remade(design, parameters=parameters))
            require(other.check().stock["fit"] < 1, "the fit is 1 mm or more")
        except (AssertionError, InputError) as error:
            raise AssertionError(f"at {factor} times the size: {error}") from None


def scaled(value: Any, factor: float, is_length: bool = False) -> Any:
    """Parameters as a table, with each length times `factor`."""
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        return {
            key: scaled(item, factor, unit_of(fields[key]) == "mm") for key, item in value if item is not None
        }
    if isinstance(value, dict):
        return {key: scaled(item, factor, is_length) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [scaled(item, factor, is_length) for item in value]
    return value * factor if is_length and isinstance(value, float) else value
