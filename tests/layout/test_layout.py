from itertools import product

import numpy as np
import pytest

import cadmech
from cadmech.layout.ordering import BASE, TOP, Above, lowest_heights
from tests import properties
from tests.catalog import design_of
from tests.sketches import SKETCHES

RANGES = {"peaucellier": [-40, 40], "tangent": [-40, 40]}


def sketched(name):
    return cadmech.make("linkage", **SKETCHES[name], drive={"range": RANGES.get(name)})


@pytest.mark.parametrize("name", SKETCHES)
def test_any_linkage_becomes_parts_that_hold_together(name):
    design = sketched(name)
    assert design.check().ok
    properties.assert_solids_keep_reported_gaps(design, [design.home])
    properties.assert_links_are_held(design, properties.valid_meshes(design, design.home))


def test_a_crank_rocker_needs_two_layers_and_one_plate():
    assert design_of("four-bar").check().layout == {
        "layers": {"crank": 1, "coupler": 2, "rocker": 1},
        "top": [],
    }


def test_a_drag_link_gets_a_top_plate():
    design = design_of("drag_link.toml")
    assert design.check().layout["top"] == ["D"]
    assert {"top_plate", "pin_post_1", "pin_post_2"} <= {part.name for part in design.parts}


def test_a_whitworth_drive_has_its_rod_beyond_the_second_plate():
    layout = sketched("whitworth").check().layout
    assert (
        layout["layers"]["lever"]
        < layout["top_layer"]
        < layout["layers"]["lever_arm"]
        < layout["layers"]["rod"]
    )


def test_an_impossible_stack_names_the_cause():
    design = cadmech.make("four-bar", crank=10, stock={"pin_diameter": 8})
    with pytest.raises(cadmech.InputError, match=r"pin A meets pin B\. Try a stock\.pin_diameter under 8"):
        design.check()
    assert design.analyze()["summary"]["grashof"] == "crank-rocker"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"layout": {"layers": {"crank": 1}}}, "gives no layer for coupler and rocker"),
        ({"layout": {"layers": {"crank": 1, "coupler": 2, "roker": 1}}}, "did you mean 'rocker'"),
        ({"layout": {"top": ["D"]}}, "need layout.layers too"),
        ({"stock": {"fit": 4}}, "stock.fit = 4 does not suit pins of 6 mm.* to 1.8 mm"),
    ],
)
def test_bad_stock_and_layers_are_refused(settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("four-bar", **settings).check()


@pytest.mark.parametrize("name", ["four-bar", "slider-crank"])
def test_stock_and_clearance_are_honored(name):
    stock = {"thickness": 3, "pin_diameter": 4, "fit": 0.1, "material": "steel"}
    report = cadmech.make(name, stock=stock, check={"clearance": 1.5}).check()
    assert report.ok
    assert report.stock == stock
    assert min(pair.gap for pair in report.pairs if pair.kind == "free") >= 1.5
    assert min(pair.gap for pair in report.pairs) == pytest.approx(0.05, abs=0.005)


def test_a_link_may_take_a_stock_parts_name():
    sketch = SKETCHES["coupled wheels"]
    links = dict(zip(["frame", "crank", "base", "pin_A", "handwheel"], sketch["links"].values(), strict=True))
    names = [part.name for part in cadmech.make("linkage", points=sketch["points"], links=links).parts]
    assert len(set(names)) == len(names)


@pytest.mark.parametrize("seed", range(25))
def test_heights_are_as_low_as_trying_them_all(seed):
    random, free = np.random.default_rng(seed), (2, 3, 4, 5)
    choices = []
    for _ in range(5):
        order, by = random.permutation(free).tolist(), int(random.integers(1, 3))
        a, b = tuple(order[:1]), tuple(order[1 : random.integers(2, 4)])
        choices.append((Above(a, b, by), Above(b, a, by)))

    def allowed(heights):
        def holds(rule):
            return min(heights[i] for i in rule.upper) - max(heights[i] for i in rule.lower) >= rule.by

        return all(holds(one) or holds(other) for one, other in choices)

    tops = [max(heights) + 1 for heights in product(range(1, 8), repeat=4) if allowed((0, 0, *heights))]
    found = lowest_heights(6, [Above(free, (BASE,), 1), Above((TOP,), free, 1)], choices)
    assert (found and found[TOP]) == min(tops, default=None)
    assert found is None or allowed(found)
