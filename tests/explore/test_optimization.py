import math

import pytest

import cadmech
from cadmech.explore.optimization import optimize

SLIDER = cadmech.make("slider-crank")
# In one layer, the crank's tip meets the rocker's boss: each has a radius of 1.25 pin diameters.
CROWDED = {
    "ground": 100,
    "coupler": 100,
    "rocker": 90,
    "stock": {"pin_diameter": 6},
    "check": {"clearance": 0.25},
    "layout": {"layers": {"crank": 1, "coupler": 2, "rocker": 1}},
}


def test_the_widest_swing_has_both_transmission_limits_just_met():
    vary = {"crank": (10, "7 cm"), "coupler": (50, 200)}
    limits = ["transmission_angle_min >= 45", "transmission_angle_max<=2.356194 rad"]
    found = optimize(cadmech.make("four-bar"), vary, maximize="rocker_swing", limits=limits)
    # The cosine rule at both limits: b² + c² = a² + d², and √2·b·c = 2·a·d.
    crank = math.sqrt((150**2 - 80**2) / (2 * 150**2 / 80**2 - 1))
    assert found.values["crank"] == pytest.approx(crank, abs=0.15)
    assert found.values["coupler"] == pytest.approx(math.sqrt(2) * crank * 150 / 80, abs=0.3)
    assert 45 <= found.design.summary["transmission_angle_min"] < 45.2
    assert 134.8 < found.design.summary["transmission_angle_max"] <= 135
    assert found.checked == 1


@pytest.mark.parametrize(("step", "crank"), [(None, 38.6), ("0.25 cm", 37.5)])
def test_rounding_does_not_break_a_limit(step, crank):
    steps = {"crank": step} if step else None
    found = optimize(SLIDER, {"crank": (20, 60)}, maximize="stroke", limits=["stroke<=77.39"], steps=steps)
    assert found.values == {"crank": crank}
    assert found.design.parameters.crank == crank


def test_a_target_is_met_alike_each_time():
    said = []
    runs = [
        optimize(SLIDER, {"offset": (0, 90)}, target=("stroke", "9 cm"), seed=3, progress=said.append)
        for _ in range(2)
    ]
    assert runs[0].to_dict() == runs[1].to_dict()
    folded = (180**2 - 100**2 - 90**2) / (2 * 90)  # How far along the slider is at its inner end.
    assert runs[0].values["offset"] == round(math.sqrt(100**2 - folded**2), 1)
    assert said[-1].startswith(f"Tried {runs[0].tried} designs")
    assert runs[0].findings == ()


def test_it_goes_up_to_a_jump_among_null_figures():
    # The time ratio grows with the offset, and is null once the crank cannot go round, beyond rod - crank.
    found = optimize(SLIDER.with_settings(rod=140.05), {"offset": (0, 400)}, maximize="time_ratio")
    assert found.values == {"offset": 100}


def test_the_check_binds():
    vary = {"crank": (70, 89), "stock.pin_diameter": (5, 8)}
    found = optimize(cadmech.make("four-bar", **CROWDED), vary, maximize="crank")
    assert found.values == {"crank": math.floor(10 * (100 - 2.5 * 5 - 0.25)) / 10, "stock.pin_diameter": 5}
    assert found.design.check().ok
    assert found.checked < found.tried / 3


def test_whole_numbers_and_items_of_lists():
    train = cadmech.make("gear-train", stages=[[20, 40]])
    found = optimize(train, {"stages[0][1]": (17, 60)}, target=("gears.gear_2.pitch_diameter", 75.1))
    assert found.design.spec["parameters"]["stages"] == [[20, 38]]
    assert [finding.code for finding in found.findings] == ["target-missed"]


def test_a_force_figure():
    loads = [{"link": "crank", "point": "B", "force": [0, -100, 0]}]
    design = SLIDER.with_settings(dynamics={"from_solids": False, "loads": loads})
    limits = ["drive_effort_max<=4250 Nmm"]
    found = optimize(design, {"crank": (38, 46)}, maximize="stroke", limits=limits, steps={"crank": 1})
    assert found.values == {"crank": 42}


def test_a_check_that_nothing_passes_is_named():
    design = cadmech.make("four-bar", **CROWDED)
    found = optimize(design, {"crank": (86, 88)}, maximize="crank", steps={"crank": 1})
    assert (found.design, found.values) == (None, {"crank": 86})
    assert [finding.code for finding in found.findings] == ["check"]


def test_a_refusal_of_every_design_is_named():
    found = optimize(cadmech.make("four-bar"), {"crank": (400, 500)}, maximize="rocker_swing")
    assert not found.ok
    assert "too long for the linkage to close" in found.findings[0].message


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"vary": {"crnk": (1, 2)}}, "did you mean 'crank'"),
        ({"vary": {"crank": (60, 20)}}, "must rise"),
        ({"vary": {"crank": (20, "1 rad")}}, "not a unit of length"),
        ({"vary": {"crank": (20,)}}, "two bounds"),
        ({"vary": {"rod_point": (1, 2)}}, "not one number"),
        ({"vary": {"rod_point[0]": (1, 2)}}, "leaves out rod_point"),
        ({"vary": {"crank": (1, 2), "parameters.crank": (1, 2)}}, "vary each once"),
        ({"steps": {"crank": 50}}, "fewer than two"),
        ({"steps": {"rod": 1}}, "not varied"),
        ({"maximize": "strok"}, "did you mean 'stroke'"),
        ({"maximize": "cycle"}, "not a number"),
        ({"minimize": "stroke"}, "exactly one"),
        ({"limits": ["stroke 80"]}, "write it like"),
        ({"limits": ["stroke>=far"]}, "must be a number"),
        ({"seed": -1}, "whole number"),
    ],
)
def test_bad_input(given, words):
    with pytest.raises(cadmech.InputError, match=words):
        optimize(SLIDER, **{"vary": {"crank": (20, 60)}, "maximize": "stroke"} | given)
