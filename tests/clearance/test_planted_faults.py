"""The check can fail. Each fault is planted, and confirmed by geometry or by OCCT."""

import cmath
import math

import pytest

import cadmech
from cadmech.clearance.pairs import check_clearance
from cadmech.geometry.edges import Line
from cadmech.geometry.outline import Region
from cadmech.geometry.shapes import circle
from cadmech.model.parts import Construction, Part, Prism
from tests.properties import shared_volume
from tests.solids import posed_solids

DRAG_LINK = {"ground": 25, "crank": 75, "coupler": 85, "rocker": 70}


def part(name, link, outline, bottom=0.0, top=5.0):
    return Part(name, link, (Prism(Region(outline), bottom, top),), "#808080")


def checked(*parts):
    return check_clearance(cadmech.make("four-bar")._pipeline.travel, Construction(parts), 0.2)


def gaps(*parts):
    return checked(*parts)[0]


def pair_of(design, *names):
    return next(pair for pair in design.check().pairs if set(pair.parts) == set(names))


def test_a_bad_layer_order_fails():
    design = cadmech.make("four-bar", layout={"layers": {"crank": 2, "coupler": 1, "rocker": 2}})
    pair = pair_of(design, "coupler", "shaft_A")
    assert not design.check().ok
    assert pair.gap == pytest.approx(-5, abs=0.05)  # Right through the coupler's thickness.
    solids = posed_solids(design, pair.at)
    assert shared_volume(solids["coupler"], solids["shaft_A"]) > 100
    message = f"coupler and shaft_A overlap by 5 mm at {pair.at:.2f}°"
    assert cadmech.Finding("error", "overlap", message, pair.at) in design.check().findings


def test_two_links_in_one_layer_fail():
    design = cadmech.make("four-bar", layout={"layers": {"crank": 1, "coupler": 1, "rocker": 2}})
    assert pair_of(design, "crank", "coupler").gap == -5


def test_a_pin_in_a_links_way_fails():
    design = cadmech.make("four-bar", **DRAG_LINK, layout={"layers": {"crank": 1, "coupler": 2, "rocker": 3}})
    pair = pair_of(design, "crank", "pin_D")
    assert pair.gap == -design.check().stock["thickness"]
    assert min(pair.at, 360 - pair.at) < 10  # Where the crank points at D.
    solids = posed_solids(design, pair.at)
    assert shared_volume(solids["crank"], solids["pin_D"]) > 10


def test_a_graze_of_a_fifth_of_a_degree_is_found():
    radius, depth, where = 100.0, 0.02, 41.5
    # A needle's point passes through a small post from 0.1° before `where` to 0.1° after.
    half_chord = radius * math.radians(0.1)
    size = (half_chord**2 + depth**2) / (2 * depth)
    post = part("post", "frame", circle(size, cmath.rect(radius + size - depth, math.radians(where))))
    corners = [radius + 0j, 80 + 0.5j, 80 - 0.5j]
    needle = part("needle", "crank", tuple(map(Line, corners, corners[1:] + corners[:1])))
    for whole_degree in (41, 42):
        tip = cmath.rect(radius, math.radians(whole_degree))
        assert abs(tip - post.prisms[0].region.outer[0].center) > size + 0.2

    (pair,), findings = checked(post, needle)
    assert pair.parts == ("post", "needle")
    assert pair.at == pytest.approx(where, abs=0.02)
    assert -depth <= pair.gap < 0
    assert [finding.code for finding in findings] == ["overlap"]


def test_depth_is_how_far_two_discs_run_into_each_other():
    (pair,) = gaps(part("a", "crank", circle(10, 50)), part("b", "frame", circle(10, 69.7j)))
    assert (pair.gap, pair.at) == pytest.approx((-0.3, 90), abs=0.02)


@pytest.mark.parametrize(("gap", "codes"), [(0.1995, ["clearance"]), (0.2005, [])])
def test_the_verdict_turns_at_the_clearance(gap, codes):
    pairs, findings = checked(
        part("a", "crank", circle(10, 50)), part("b", "frame", circle(10, cmath.rect(70 + gap, 1)))
    )
    assert gap - 0.005 <= pairs[0].gap <= gap
    assert [finding.code for finding in findings] == codes


def test_a_part_buried_in_another_overlaps_it():
    (pair,) = gaps(part("block", "frame", circle(90), -9, 9), part("pea", "crank", circle(1, 50)))
    assert pair.gap == pytest.approx(-2, abs=0.02)


def test_height_and_plan_gaps_add_as_a_diagonal():
    a = part("a", "crank", circle(10, 50))
    assert gaps(a, part("b", "frame", circle(10, 73j), 7, 9))[0].gap == pytest.approx(
        math.hypot(3, 2), abs=0.02
    )
    assert gaps(a, part("b", "frame", circle(10, 74j), 9, 12)) == ()
