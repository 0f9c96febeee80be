import json
import tomllib
from functools import cache

import pytest
from jsonschema import Draft7Validator

import cadmech
from cadmech.host.registry import installed
from cadmech.host.schema import spec_schema
from cadmech.spec.describe import starter_spec
from tests.catalog import EXAMPLES, ROOT


@cache
def validator():
    return Draft7Validator(spec_schema(installed()))


def test_it_is_a_schema_and_takes_every_example_and_starter():
    Draft7Validator.check_schema(validator().schema)
    texts = [(ROOT / "assemblies" / name).read_text(encoding="utf-8") for name in EXAMPLES]
    texts += [starter_spec(kind.name, "", {"parameters": kind.parameters}) for kind in cadmech.catalog()]
    for text in texts:
        validator().validate(tomllib.loads(text))


@pytest.mark.parametrize(
    "spec",
    [
        {},
        {"mechanism": "five-bar"},
        {"mechanism": "four-bar", "parameters": {"rod": 5}},
        {"mechanism": "four-bar", "parameters": {"crank": 0}},
        {"mechanism": "four-bar", "parameters": {"crank": "long"}},
        {"mechanism": "four-bar", "parameters": {"coupler_point": [1, True]}},
        {"mechanism": "four-bar", "drive": {"sped": 5}},
        {"mechanism": "four-bar", "stock": {"material": "gold"}},
        {"mechanism": "geneva", "parameters": {"slots": 2}},
        {"mechanism": "disc-cam", "parameters": {"segments": [{"angle": -5}]}},
        {
            "mechanism": "machine",
            "parameters": {"members": {"a": {"mechanism": "watt", "parameters": {"x": 1}}}},
        },
    ],
)
def test_it_refuses_what_cadmech_refuses(spec):
    assert not validator().is_valid(spec)
    with pytest.raises(cadmech.InputError):
        cadmech.Design(spec)


def test_a_json_spec_may_name_it(tmp_path):
    spec = {"$schema": "schema.json", "mechanism": "four-bar", "parameters": {"crank": "3 cm"}}
    (tmp_path / "a.json").write_text(json.dumps(spec))
    validator().validate(spec)
    assert cadmech.load(tmp_path / "a.json").parameters.crank == 30
