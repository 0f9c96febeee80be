"""The generic tests. They run on every mechanism that is installed, and on every example spec."""

import json
import tomllib

import numpy as np
import pytest
from pydantic import BaseModel

import cadmech
from cadmech.host.registry import installed
from cadmech.spec.describe import entries, starter_spec, unit_of
from tests import properties
from tests.catalog import EXAMPLES, MECHANISMS, ROOT, design_of

every_design = pytest.mark.parametrize("name", MECHANISMS + EXAMPLES)
every_mechanism = pytest.mark.parametrize("name", MECHANISMS)


def scaled(value, factor, is_length=False):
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


@every_design
def test_passes_the_check(name):
    report = design_of(name).check()
    assert [finding.message for finding in report.findings if finding.severity == "error"] == []
    assert report.pairs


@every_mechanism
def test_defaults_draw_no_warning(name):
    inherent = {
        # Arcs and lines cannot meet without a jump in curvature.
        **{cam: ["acceleration-jump"] for cam in ("tangent-cam", "arc-cam")},
        # One side rod cannot hold the wheels while it lies along their axles.
        "coupled-wheels": ["change-point"] * 2,
    }.get(name, [])
    assert [finding.code for finding in design_of(name).check().findings] == inherent


@every_design
@pytest.mark.parametrize("factor", [0.6, 10])
def test_other_sizes_pass_too(name, factor):
    design = design_of(name)
    parameters = scaled(design.parameters, factor)
    assert parameters != scaled(design.parameters, 1)
    report = cadmech.make(design.mechanism, parameters=parameters).check()
    assert [finding.message for finding in report.findings if finding.severity == "error"] == []
    assert report.stock["fit"] < 1


@every_design
def test_joints_stay_together(name):
    properties.assert_joints_stay_together(design_of(name))
    properties.assert_contacts_do_not_slip_apart(design_of(name))


@every_design
def test_derivatives_match_finite_differences(name):
    design = design_of(name)
    design = cadmech.make(
        design.mechanism, parameters=scaled(design.parameters, 1), drive={"acceleration": 7}
    )
    properties.assert_derivatives_match_differences(design, properties.inner_positions(design, 23))


@every_design
def test_a_position_does_not_depend_on_the_others(name):
    design = design_of(name)
    at = properties.inner_positions(design, 5000)
    together = design.motion(at)
    for index in (0, 4500):
        for point, alone in design.motion(at[index]).points.items():
            assert np.allclose(np.array(alone)[:, 0], np.array(together.points[point])[:, index], atol=1e-7)


@pytest.mark.parametrize("name", EXAMPLES)
def test_solids_keep_the_reported_gaps(name):
    design = design_of(name)
    properties.assert_solids_keep_reported_gaps(design, properties.inner_positions(design, 1))


@every_mechanism
def test_solids_keep_the_reported_gaps_and_links_are_held(name):
    design = design_of(name)
    meshes = properties.valid_meshes(design, design.home)
    properties.assert_meshes_keep_reported_gaps(design, meshes)
    properties.assert_links_are_held(design, meshes)


@every_design
def test_report_gives_the_same_design_back(name):
    design = design_of(name)
    report = json.loads(json.dumps(design.check().to_dict(), allow_nan=False))
    again = cadmech.Design({key: report[key] for key in ("mechanism", "parameters", "stock", "layout")})
    generated = tuple(part for part in design.parts if not part.source)
    assert again.parts == generated
    for name in (part.name for part in generated if part.solid and not part.coil):
        assert again.solid(name).Volume() == pytest.approx(design.solid(name).Volume())


@every_mechanism
def test_starter_spec_is_the_default_design(name):
    kind = installed().mechanisms[name]
    spec = tomllib.loads(starter_spec(name, kind.summary, {"parameters": kind.parameters}))
    assert cadmech.Design(spec).parameters == design_of(name).parameters


@every_mechanism
def test_bad_values_are_named(name):
    for entry in entries(installed().mechanisms[name].parameters):
        assert entry.description
        with pytest.raises(cadmech.InputError, match=rf"{entry.name} = .3 furlongs"):
            cadmech.make(name, **{entry.name: "3 furlongs"})


@every_mechanism
def test_has_an_example_and_a_page(name):
    assert name in {design_of(example).mechanism for example in EXAMPLES}
    pages = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert f"## `{name}`" in pages
    for entry in entries(installed().mechanisms[name].parameters):
        assert f"`{entry.name}`" in pages


@every_design
def test_plots_have_something_to_show(name):
    charts = design_of(name)._pipeline.motion_charts()
    assert len({chart.title for chart in charts}) == len(charts) > 0
    for chart in charts:
        assert chart.span[0] < chart.span[1]
        assert all(np.isfinite(curve).mean() > 0.4 for curve in chart.curves.values()), chart.title


@every_design
def test_drive_power_is_the_rate_of_energy_and_the_power_of_the_loads(name):
    design = properties.loaded(design_of(name), speed=-200, acceleration=90)
    at = properties.inner_positions(design, 17)
    properties.assert_power_is_balanced(design, at)
    properties.assert_the_joints_need_that_effort(design, at)
