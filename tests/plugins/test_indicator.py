import functools
import re

import numpy as np
import pytest

import cadmech

KINDS = ["simplex", "crosby", "thomson", "dobbie-mcinnes", "watt"]
every_kind = pytest.mark.parametrize("kind", KINDS)


@functools.cache
def indicator(kind, **parameters):
    return cadmech.make(f"{kind}-indicator", **parameters)


def places(design, count=201):
    motion = design.motion(np.linspace(design.cycle.start, design.cycle.stop, count))
    return motion, {name: point.position[:, :2] @ [1, 1j] for name, point in motion.points.items()}


def cross(a, b):
    return (np.conj(a) * b).imag


def meeting(a, b, c, d):
    """Of the lines ab and cd."""
    return a + (b - a) * cross(c - a, d - c) / cross(b - a, d - c)


def carried(velocity, known, wanted, center):
    """The velocity at `wanted` on a link that turns about `center`, from the one at `known`."""
    return velocity * (wanted - center) / (known - center)


def pencil_velocity(kind, at):
    """For a piston that rises at 1, by instant centers, from the positions alone."""
    o, q, a, b, c, p = (at[name] for name in "OQABCP")
    if kind == "watt":
        # B slides level in the crosshead, so it rises as the piston does.
        d = at["D"]
        return carried(1j * (d - o) / (b - o).real, d, p, meeting(o, d, q, c))
    e = at["E"]
    if kind == "crosby":
        link = meeting(a, a + 1, q, e)
        return carried(carried(1j, a, b, link), b, p, meeting(link, b, o, c))
    lever = meeting(o, c, q, e)
    if kind == "thomson":
        return carried(carried(1j, a, b, meeting(a, a + 1, lever, b)), b, p, lever)
    return carried(carried(carried(1j, a, b, meeting(a, a + 1, q, b)), b, e, q), e, p, lever)


@pytest.mark.parametrize("magnification", [2, 3, 7.5])
def test_the_simplex_is_exact(magnification):
    design = indicator("simplex", magnification=magnification, piston_stroke=120 / magnification)
    _, at = places(design)
    assert at["P"] - at["O"] == pytest.approx(magnification * (at["A"] - at["O"]), abs=1e-9)
    assert np.ptp(at["P"].real) < 1e-9
    assert design.summary["departure"] < 1e-9
    for figure in ("magnification", "magnification_min", "magnification_max"):
        assert design.summary[figure] == pytest.approx(magnification, abs=1e-9)


@pytest.mark.parametrize("kind", KINDS[1:])
def test_magnification_agrees_with_instant_centers(kind):
    design = indicator(kind)
    # An even count leaves out mid-stroke, where some centers are at infinity.
    motion, at = places(design, 2000)
    expected = pencil_velocity(kind, at)
    assert motion.points["P"].velocity[:, :2] @ [1, 1j] / motion.speed == pytest.approx(expected, abs=1e-6)
    assert design.summary["magnification_min"] == pytest.approx(expected.imag.min(), abs=1e-6)
    assert design.summary["magnification_max"] == pytest.approx(expected.imag.max(), abs=1e-6)
    assert design.analyze(motion.at[100])["values"]["magnification"] == pytest.approx(expected[100].imag)


@every_kind
@pytest.mark.parametrize("magnification", [3, 5, 8])
def test_the_pencil_runs_straight_and_in_proportion(kind, magnification):
    design = indicator(kind, magnification=magnification, piston_stroke=48 / magnification)
    motion, at = places(design, 2001)
    pencil = at["P"] - at["P"][1000]
    assert at["A"] == pytest.approx(1j * motion.at)
    assert abs(pencil.real).max() < 48 / 1000
    assert abs(pencil.imag - magnification * motion.at).max() < 48 / 500
    assert design.summary["departure"] == pytest.approx(np.ptp(pencil.real) / 2, abs=1e-6)
    assert design.summary["stroke"] == pytest.approx(np.ptp(pencil.imag))
    assert design.summary["magnification"] == pytest.approx(magnification, rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "pushed", "guided"),
    [
        ("crosby", "lever", "piston_link"),
        ("thomson", "lever", "lever"),
        ("dobbie-mcinnes", "guide_link", "lever"),
    ],
)
def test_the_six_bars_differ_in_what_is_pushed_and_what_is_guided(kind, pushed, guided):
    joints = indicator(kind)._pipeline.travel.skeleton.carriers
    assert set(joints["B"]) == {"piston_link", pushed}
    assert set(joints["E"]) == {"guide_link", guided}


@every_kind
def test_the_pencil_stays_over_the_paper(kind):
    design = cadmech.make(f"{kind}-indicator", drive={"range": [-3, 8.5]})
    parts = {part.name: part for part in design.parts}
    x, y, z = parts["paper"].placement.position
    corners = np.array([edge.start for edge in parts["paper"].prisms[0].region.outer])
    pencil = places(design)[1]["P"] - complex(x, y)
    assert abs(pencil.real).max() < corners.real.max()
    assert abs(pencil.imag).max() < corners.imag.max()
    assert parts["coupler" if kind == "watt" else "lever"].placement.position[2] > z


def test_the_piston_is_checked_in_its_bore():
    pairs = {frozenset(pair.parts): pair for pair in indicator("crosby").check().pairs}
    assert pairs[frozenset(("plunger", "cylinder"))].gap == pytest.approx(0.1, abs=0.02)


def test_a_piston_at_rest_has_only_the_overall_magnification():
    summary = cadmech.make("watt-indicator", drive={"speed": 0}).check().to_dict()["summary"]
    assert (summary["magnification"], summary["magnification_max"]) == (pytest.approx(4), None)


@every_kind
def test_too_long_a_stroke_is_refused_with_one_that_works(kind):
    with pytest.raises(cadmech.InputError, match="piston_stroke = 90 swings the links too far") as error:
        indicator(kind, piston_stroke=90)
    assert indicator(kind, piston_stroke=float(str(error.value).split()[-1])).check().findings == ()


@pytest.mark.parametrize(("kind", "name"), [("thomson", "swing_link"), ("watt", "coupler")])
def test_a_link_out_of_proportion_is_refused(kind, name):
    with pytest.raises(cadmech.InputError, match=f"{name} = 10 .* from 40 to 160"):
        indicator(kind, **{name: 10})


def test_too_small_a_design_is_refused_with_the_scale_that_works():
    lengths = {"lever": 40, "swing_link": 15, "piston_stroke": 2}
    with pytest.raises(cadmech.InputError, match="lever = 40 with magnification = 6 leaves no room") as error:
        indicator("crosby", **lengths).check()
    scale = float(re.search(r"([\d.]+) times", str(error.value))[1])
    assert indicator("crosby", **{name: scale * length for name, length in lengths.items()}).check().ok
