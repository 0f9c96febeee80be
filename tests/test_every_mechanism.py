"""The tests of `cadmech.testing`, and stricter ones, on every installed mechanism and every example spec."""

import pytest

import cadmech
from cadmech import testing
from cadmech.spec.describe import entries
from cadmech.testing import forces, motion, specs, verdicts
from tests import properties
from tests.catalog import EXAMPLES, MECHANISMS, ROOT, design_of

INHERENT_WARNINGS = {
    # Arcs and lines cannot meet without a jump in curvature.
    **{cam: ["acceleration-jump"] for cam in ("tangent-cam", "arc-cam")},
    # One side rod cannot hold the wheels while it lies along their axles.
    "coupled-wheels": ["change-point"] * 2,
}


def draws_only_inherent_warnings(design):
    assert [finding.code for finding in design.check().findings] == INHERENT_WARNINGS[design.mechanism]


def has_parts_that_come_near(design):
    assert design.check().pairs


def refuses_nonsense_for_text_too(design):
    for entry in entries(type(design.parameters)):
        with pytest.raises(cadmech.InputError, match=rf"{entry.name} = .3 furlongs"):
            cadmech.make(design.mechanism, **{entry.name: "3 furlongs"})


def has_an_example_and_a_page(design):
    assert design.mechanism in {design_of(example).mechanism for example in EXAMPLES}
    pages = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs" / "mechanisms").glob("*.md"))
    assert f"## `{design.mechanism}`" in pages
    for entry in entries(type(design.parameters)):
        assert f"`{entry.name}`" in pages


def solids_keep_the_reported_gaps_away_from_home(design):
    properties.assert_solids_keep_reported_gaps(design, properties.inner_positions(design, 1))


def other_sizes_pass_if_it_is_unlike_the_defaults(design):
    """The defaults are scaled already, and stand for any design with the same parts and choices."""

    def form(one):
        choices = {name: value for name, value in one.parameters if isinstance(value, str | bool)}
        return choices, [part.name for part in one.parts if not part.source]

    if form(design) != form(design_of(design.mechanism)):
        verdicts.other_sizes_pass(design)
    else:
        assert verdicts.scaled(design.parameters, 10) != verdicts.scaled(design.parameters, 1)


def of_a_mechanism(name):
    own = {verdicts.draws_no_warning: draws_only_inherent_warnings} if name in INHERENT_WARNINGS else {}
    generic = [own.get(test, test) for test in testing.TESTS + testing.FURTHER_TESTS]
    return [*generic, has_parts_that_come_near, refuses_nonsense_for_text_too, has_an_example_and_a_page]


OF_AN_EXAMPLE = [
    motion.joints_stay_together,
    motion.contacts_do_not_slip_apart,
    motion.derivatives_match_finite_differences,
    motion.positions_are_independent,
    motion.plots_have_something_to_show,
    verdicts.passes_the_check,
    has_parts_that_come_near,
    solids_keep_the_reported_gaps_away_from_home,
    specs.report_gives_the_design_back,
    forces.power_is_balanced,
    other_sizes_pass_if_it_is_unlike_the_defaults,
]


# A design's tests stand together, and in one worker, so that it is checked and meshed once.
@pytest.mark.parametrize(
    ("name", "test"),
    [
        pytest.param(name, test, marks=pytest.mark.xdist_group(name))
        for name in MECHANISMS + EXAMPLES
        for test in (of_a_mechanism(name) if name in MECHANISMS else OF_AN_EXAMPLE)
    ],
)
def test_design(name, test):
    test(design_of(name))
