"""The JSON Schema of spec files, for editors. It is in draft 7, which all of them know."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from cadmech.host.registry import Registry
from cadmech.machine.parameters import Member
from cadmech.spec.tables import FORMAT, Spec, TurningDrive

_REFERENCE = "#/definitions/{model}"
_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def handle_invalid_for_json_schema(self, schema: Any, error_info: str) -> dict[str, Any]:
        """A plugin's own type may hold anything."""
        return {}


def spec_schema(registry: Registry) -> dict[str, Any]:
    kinds = dict(sorted(registry.mechanisms.items()))
    own: list[type[BaseModel]] = [Spec, TurningDrive, Member]
    models = dict.fromkeys([*own, *(kind.parameters for kind in kinds.values())])
    found, shared = models_json_schema(
        [(model, "validation") for model in models], ref_template=_REFERENCE, schema_generator=_Generator
    )
    references = {model: found[model, "validation"] for model in models}
    tables = {
        model: shared["$defs"][reference["$ref"].rpartition("/")[2]]
        for model, reference in references.items()
    }
    shared["$defs"]["WithMechanism"] = {
        "properties": {
            "mechanism": {"oneOf": [{"const": name, "description": kinds[name].summary} for name in kinds]}
        },
        "allOf": [
            {
                "if": {"properties": {"mechanism": {"const": name}}, "required": ["mechanism"]},
                "then": {"properties": {"parameters": references[kind.parameters]}},
            }
            for name, kind in kinds.items()
        ],
    }
    for model in (Spec, Member):
        tables[model]["allOf"] = [{"$ref": _REFERENCE.format(model="WithMechanism")}]
    tables[Member].pop("required")  # It may be `like` another.
    tables[Spec]["properties"] |= {"drive": references[TurningDrive], "$schema": {"type": "string"}}
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"cadmech spec, format {FORMAT}"}
    return _in_draft_7(head | {"allOf": [references[Spec]], "definitions": shared["$defs"]})


def _in_draft_7(schema: Any) -> Any:
    """It has no `prefixItems`, and ignores what stands beside a `$ref`."""
    if isinstance(schema, list):
        return [_in_draft_7(item) for item in schema]
    if not isinstance(schema, Mapping):
        return schema
    done = {_keyword(key, item): _in_draft_7(item) for key, item in schema.items()}
    if "$ref" in done and len(done) > 1:
        done["allOf"] = [{"$ref": done.pop("$ref")}]
    return done


def _keyword(key: str, value: Any) -> str:
    """pydantic leaves a bound under its own name where it follows a validator."""
    if isinstance(value, int | float):
        return _BOUNDS.get(key, key)
    return "items" if key == "prefixItems" else key
