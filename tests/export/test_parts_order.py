"""The order of assembly can be followed: no part has to pass through one that is there already."""

import re
from itertools import combinations, product

import cadquery
import numpy as np
import pytest
import shapely

import cadmech
from cadmech.export.parts.bill import is_bought
from cadmech.export.parts.order import assembly_order, assembly_steps
from tests.catalog import design_of
from tests.solids import meshed, posed_solids

STACKS = ["four-bar", "drag_link.toml", "whitworth", "groove-cam", "rack-and-pinion", "pantograph"]
IN_SPACE = ["universal-joint", "oldham-coupling", "barrel-cam"]


def order_of(design):
    return [name for step in assembly_steps(design._pipeline) for name in step.added]


def blocked_from_above(design, order):
    """The pairs of flat parts of which the earlier lies over the later."""
    travel, pieces = design._pipeline.travel, {}
    for part in (part for part in design.parts if part.is_flat and not is_bought(part)):
        matrix = travel.sampled_matrices[travel.link_index[part.link], 0] @ part.placement.matrix
        for prism in part.prisms:
            loops = [np.array([p for e in loop for p in e.polyline(0.005)]) for loop in prism.region.loops]
            outer, *holes = (
                np.column_stack([p.real, p.imag]) @ matrix[:2, :2].T + matrix[:2, 3] for p in loops
            )
            area = shapely.Polygon(outer, holes).buffer(-0.01)
            pieces.setdefault(part.name, []).append((area, matrix[2, 3] + (prism.bottom + prism.top) / 2))
    return [
        (first, second)
        for first, second in combinations([name for name in order if name in pieces], 2)
        if any(
            high > low and a.intersects(b) for (a, high), (b, low) in product(pieces[first], pieces[second])
        )
    ]


def blocked_every_way(design, order):
    """The parts that cannot come to their places along any axis of a link."""
    travel, solids = design._pipeline.travel, posed_solids(design, design.home)
    rigid = [name for name in order if not next(part for part in design.parts if part.name == name).coil]
    axes = travel.matrices(np.array([travel.phase(design.home)]))[:, 0, :3, :3].swapaxes(1, 2).reshape(-1, 3)
    ways, meshes = np.unique(np.vstack([axes, -axes]).round(9), axis=0), [meshed(solids[n]) for n in rigid]

    def is_free(index, way):
        moved = (meshes[index].translate(way * distance) for distance in 1.5 ** np.arange(1, 14))
        return all((one ^ other).volume() < 2 for one in moved for other in meshes[:index])

    return [name for index, name in enumerate(rigid) if not any(is_free(index, way) for way in ways)]


@pytest.mark.parametrize("name", STACKS + IN_SPACE)
def test_each_part_is_brought_in_once_and_before_it_is_referred_to(name):
    design, there = design_of(name), []
    names = {part.name for part in design.parts}
    for step in assembly_steps(design._pipeline):
        there += step.added
        assert set(step.added) <= names & set(re.findall(r"\w+", step.text)) <= set(there), step.text
    assert sorted(there) == sorted(names)


@pytest.mark.parametrize("name", STACKS)
def test_a_stack_goes_together_from_above(name):
    design = design_of(name)
    assert blocked_from_above(design, order_of(design)) == []
    assert blocked_from_above(design, [part.name for part in design.parts])


@pytest.mark.parametrize("name", IN_SPACE)
def test_each_part_in_space_has_a_straight_way_in(name):
    design = design_of(name)
    assert blocked_every_way(design, order_of(design)) == []


def test_the_parts_as_listed_have_no_way_in():
    design = design_of("barrel-cam")
    assert blocked_every_way(design, [part.name for part in design.parts])


def test_the_sentences_say_what_goes_on_which_pin():
    steps = assembly_order(design_of("four-bar")._pipeline)
    assert steps[0] == "Push shaft_A up through handwheel."
    assert "Push pin_B up through crank, then press crank onto shaft_A." in steps
    assert steps[-3:-1] == ["Lower coupler over pin_B and pin_C.", "Press cap_B onto pin_B."]


def test_a_replacement_keeps_its_step_and_an_obstacle_has_none():
    design = cadmech.make("four-bar")
    changed = design.with_part("pin_B", design.solid("pin_B")).with_obstacle(
        cadquery.Workplane().box(1, 1, 1)
    )
    assert assembly_order(changed._pipeline) == assembly_order(design._pipeline)
