"""A few seeded designs of every mechanism. `python -m tests.random_trials` tries as many as you like."""

from collections import Counter

import pytest

from tests.catalog import MECHANISMS
from tests.random_specs import random_spec
from tests.random_trials import names_a_key, trial


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_a_design_is_refused_by_a_key_or_has_finite_figures(mechanism):
    outcomes = Counter(trial(random_spec(mechanism, seed), "analyze")[0] for seed in range(12))
    assert outcomes["analyzed"], "none got past its parameters, so nothing was tried"


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_a_design_that_is_not_refused_has_valid_solids(mechanism):
    assert any(trial(random_spec(mechanism, seed), "solids")[0] != "refused" for seed in range(100, 130))


def test_a_refusal_must_name_a_key():
    spec = {"mechanism": "four-bar", "parameters": {}}
    assert names_a_key("crank = 900 is too long", spec)
    assert not names_a_key("the crank is too long", spec)
