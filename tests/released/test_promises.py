"""What has been released stays. To list something new, run: python -m tests.released"""

import json

import pytest

from tests.released import surface
from tests.released.records import API, FORMAT_1, KEYS, MEANINGS, keys_of, meaning_of

KEPT_KEYS, KEPT_MEANINGS = (json.loads(file.read_text(encoding="utf-8")) for file in (KEYS, MEANINGS))


def test_names_signatures_and_flags():
    released, present = set(API.read_text(encoding="utf-8").splitlines()), set(surface.lines())
    assert sorted(released - present) == [], "these would break programs"
    assert sorted(present - released) == [], "list these, or make them private"


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in KEPT_KEYS]
)
def test_json_keys(name):
    assert sorted(set(KEPT_KEYS[name]) - set(keys_of(name))) == []


@pytest.mark.parametrize("name", KEPT_MEANINGS)
def test_a_spec_of_format_1_means_what_it_did(name):
    assert_holds(meaning_of(FORMAT_1 / name), KEPT_MEANINGS[name], name)


def test_each_mechanism_has_a_kept_spec():
    assert {meaning["mechanism"] for meaning in KEPT_MEANINGS.values()} == set(KEPT_KEYS)


def assert_holds(found, kept, path):
    """It may have more keys."""
    if isinstance(kept, dict):
        for key, item in kept.items():
            assert key in found, f"{path}.{key}"
            assert_holds(found[key], item, f"{path}.{key}")
    elif isinstance(kept, list):
        for index, pair in enumerate(zip(found, kept, strict=True)):
            assert_holds(*pair, f"{path}[{index}]")
    else:
        assert found == (pytest.approx(kept, abs=1e-3) if isinstance(kept, float) else kept), path
