from functools import cache

import numpy as np
import pytest
import shapely

import cadmech
from cadmech.geometry.outline import lines_and_arcs
from cadmech.kit import CONTACT_GAP, Jet, Region, polygon
from cadmech_intermittent import ratchet_parts
from cadmech_intermittent.pawl import Pawl
from tests import properties

SHAPES = [(8, 1), (16, 2), (25, 1), (48, 8)]
every_shape = pytest.mark.parametrize(("teeth", "step"), SHAPES)


@cache
def ratchet(teeth, step):
    """Over two strokes."""
    return cadmech.make("ratchet", teeth=teeth, teeth_per_stroke=step, drive={"range": [0, 720]})


def outlines(design, motion, name, pivot):
    """A part's outline in the frame, at each position."""
    loop = next(part for part in design.parts if part.name == name).prisms[0].region.outer
    corners = np.array([corner for edge in lines_and_arcs(loop) for corner in edge.polyline(3e-4)])
    origin = motion.points[pivot].position[:, :2] @ [1, 1j]
    placed = origin[:, None] + np.exp(1j * np.radians(motion.links[name].angle))[:, None] * corners
    return shapely.polygons(np.stack([placed.real, placed.imag], axis=-1))


@every_shape
@pytest.mark.parametrize(("pawl", "pivot"), [("driving_pawl", "D"), ("holding_pawl", "H")])
def test_a_pawl_lies_on_the_teeth_but_for_a_short_drop_from_each(teeth, step, pawl, pivot):
    design = ratchet(teeth, step)
    motion = design.motion(np.linspace(360, 720, 181 * step + 180))
    gaps = shapely.distance(outlines(design, motion, pawl, pivot), outlines(design, motion, "wheel", "O"))
    assert gaps.min() > 0.9 * CONTACT_GAP
    is_apart = gaps > CONTACT_GAP + 4e-4
    assert np.count_nonzero(np.diff(is_apart.astype(int)) == 1) == step
    assert is_apart.mean() < 0.1
    carrier = motion.links["arm"].angle if pawl == "driving_pawl" else 0
    inward = np.diff(motion.links[pawl].angle - carrier)[is_apart[1:] & is_apart[:-1]]
    assert inward.min() > -0.1 * inward.max()  # As it lands, it takes up the rise of the next tooth.


@every_shape
def test_one_pawl_always_stops_the_wheel_going_back(teeth, step):
    design = ratchet(teeth, step)
    motion = design.motion(np.linspace(0, 360, 91))
    back = np.radians(-0.05)
    spin = np.array([[np.cos(back), np.sin(back)], [-np.sin(back), np.cos(back)]])
    wheels = shapely.transform(outlines(design, motion, "wheel", "O"), lambda points: points @ spin)
    driven, held = (
        shapely.intersects(wheels, outlines(design, motion, name, pivot))
        for name, pivot in (("driving_pawl", "D"), ("holding_pawl", "H"))
    )
    is_moving = abs(motion.links["wheel"].omega) > 1e-9
    assert driven[is_moving].all()
    assert (driven | held).all()


@every_shape
def test_each_stroke_gains_its_teeth_and_the_cycle_whole_turns(teeth, step):
    design = cadmech.make("ratchet", teeth=teeth, teeth_per_stroke=step)
    angles = design.motion(np.arange(0, design.cycle.stop + 1, 360)).links["wheel"].angle
    assert np.diff(angles) == pytest.approx(360 * step / teeth)
    assert angles[-1] - angles[0] == pytest.approx(360)


@every_shape
def test_the_motion_is_continuous_and_its_derivatives_are_right(teeth, step):
    design = ratchet(teeth, step)
    for angle, *_ in design.motion(np.linspace(0, 720, 72_001)).links.values():
        assert abs(np.diff(angle)).max() < 0.2
    properties.assert_derivatives_match_differences(design, properties.inner_positions(design, 150))
    assert design.summary["mobility"] == 1


@pytest.mark.parametrize("teeth", range(8, 49, 8))
def test_a_load_draws_the_nose_in(teeth):
    pawl = Pawl(teeth, 40)
    arm, push = pawl.nose - pawl.pivot, -1j * pawl.face
    assert (push / arm).imag > 0  # Counter-clockwise about the pivot, which is toward the wheel.


def test_the_shortest_crank_gets_pins_that_fit_on_it():
    assert (
        cadmech.make("ratchet", teeth=48, teeth_per_stroke=1, radius=39, drive={"range": [0, 360]}).check().ok
    )


def test_a_pawl_that_stays_off_the_teeth_is_found(monkeypatch):
    def findings():
        return {one.code for one in cadmech.make("ratchet", drive={"range": [0, 360]}).check().findings}

    def lifted(self, advance):
        found = ride(self, advance)
        return found._replace(angle=found.angle.plus(Jet.constant(-0.005)))

    assert findings() == set()
    ride = Pawl.ride
    monkeypatch.setattr(Pawl, "ride", lifted)
    assert "lost-contact" in findings()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"teeth_per_stroke": 3}, "teeth_per_stroke = 3 .* at most 2"),
        ({"teeth": 48, "radius": 30}, "radius = 30 .* use 39 or more"),
        ({"teeth": 7}, "teeth = 7"),
        ({"stock": {"pin_diameter": 6}}, "stock.pin_diameter = 6 .* at most 4 mm"),
    ],
)
def test_what_cannot_be_made_is_refused(settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("ratchet", **settings).check()


def test_pairs_that_repeat_with_each_stroke_have_the_gaps_of_the_whole_cycle(monkeypatch):
    def gaps():
        report = cadmech.make("ratchet", teeth=12, radius=20).check()
        assert report.findings == ()
        return {pair.parts: pair.gap for pair in report.pairs if pair.gap < 4.9}

    quick = gaps()
    monkeypatch.setattr("cadmech.proximity.repeats._repeat_each_turn", lambda _, a, b: np.zeros(len(a), bool))
    assert quick == pytest.approx(gaps(), abs=0.015)


def test_a_tall_tooth_that_comes_round_late_is_found(monkeypatch):
    def with_a_tall_tooth(strokes):
        region = wheel(strokes)
        corners = [edge.start for edge in region.outer]
        corners[12] *= 1.02
        return Region(polygon(corners), region.holes)

    wheel = ratchet_parts._wheel
    monkeypatch.setattr(ratchet_parts, "_wheel", with_a_tall_tooth)
    pairs = cadmech.make("ratchet", teeth=12, radius=20).check().pairs
    struck = {pair.parts: pair.at for pair in pairs if pair.gap < 0}
    assert struck.keys() == {("wheel", "driving_pawl"), ("wheel", "holding_pawl")}
    assert min(struck.values()) > 360
