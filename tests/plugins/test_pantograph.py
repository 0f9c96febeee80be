import math
import re

import ezdxf
import numpy as np
import pytest
from ezdxf.addons import r12writer

import cadmech

TRIANGLE = [[0, 0], [40, 0], [40, 30]]


def round_the_cycle(design, count=721):
    return design.motion(np.linspace(design.cycle.start, design.cycle.stop, count))


def path(motion, point):
    return motion.points[point].position @ [1, 1j, 0]


def drawn(folder, draw, units=ezdxf.units.MM):
    drawing = ezdxf.new(units=units)
    draw(drawing.modelspace())
    drawing.saveas(folder / "outline.dxf")
    return str(folder / "outline.dxf")


@pytest.mark.parametrize("scale", [2, 1.05, 7.5, 0.5, 0.12, -1, -3, -0.4])
@pytest.mark.parametrize("figure", ["star", "heart"])
def test_the_pen_draws_the_stylus_path_times_scale(scale, figure):
    design = cadmech.make("pantograph", scale=scale, figure=figure, size=40)
    motion = round_the_cycle(design)
    assert np.ptp(path(motion, "S").real) == pytest.approx(40, abs=0.3)
    for pen, stylus in zip(motion.points["P"], motion.points["S"], strict=True):
        assert pen == pytest.approx(scale * stylus, abs=1e-8)


@pytest.mark.parametrize(
    ("figure", "length"),
    [
        ("circle", 50 * math.pi),
        ("square", 200),
        ("star", 500 / ((1 + math.sqrt(5)) / 2) ** 2),
        ("heart", (4 + 2 * math.pi) * 25 / (1 + math.sqrt(0.5))),
    ],
)
def test_built_in_figures_have_their_size(figure, length):
    summary = cadmech.make("pantograph", figure=figure, scale=-3).summary
    assert summary["cycle"] == {"start": 0, "stop": pytest.approx(length), "closed": True}
    assert (summary["figure_width"], summary["copy_width"]) == pytest.approx((50, 150))
    assert summary["copy_error_max"] < 1e-8


def test_the_stylus_follows_points_or_a_table(tmp_path):
    (tmp_path / "path.csv").write_text("x,y\n0,0\n40,0\n40,0\n40,30\n")
    for source in ({"points": TRIANGLE}, {"file": str(tmp_path / "path.csv")}):
        design = cadmech.make("pantograph", center=[120, 15], **source)
        assert path(design.motion([0, 40, 70, 95, 120]), "S") == pytest.approx(
            [100, 140, 140 + 30j, 120 + 15j, 100]
        )
        assert cadmech.make("pantograph", closed=False, **source).cycle.stop == pytest.approx(70)


def test_loose_pieces_of_a_drawing_are_chained(tmp_path):
    def slot(space):
        space.add_line((0, 0), (2, 0))
        space.add_arc((0, 0.5), 0.5, 270, 90, dxfattribs={"extrusion": (0, 0, -1)})
        space.add_text("slot")
        space.add_line((0, 1), (2, 1))
        space.add_lwpolyline([(2, 1, -1), (2, 0, 0)], format="xyb")

    design = cadmech.make("pantograph", file=drawn(tmp_path, slot, ezdxf.units.IN), center=[200, 0])
    assert design.cycle.closed
    assert design.cycle.length == pytest.approx(25.4 * (4 + math.pi))
    offset = path(round_the_cycle(design), "S") - 200
    assert abs(offset - np.clip(offset.real, -25.4, 25.4)) == pytest.approx(12.7)


def test_a_drawing_without_a_header_is_in_millimeters(tmp_path):
    with r12writer(tmp_path / "bare.dxf") as drawing:
        drawing.add_circle((0, 0), 20)
    assert cadmech.make("pantograph", file=str(tmp_path / "bare.dxf")).cycle.length == pytest.approx(
        40 * math.pi
    )


def test_a_spline_is_followed_to_a_hundredth(tmp_path):
    """With these control points it is the parabola y = x·(40 - x) / 20."""
    file = drawn(tmp_path, lambda space: space.add_open_spline([(0, 0), (20, 40), (40, 0)], degree=2))
    followed = path(round_the_cycle(cadmech.make("pantograph", file=file, center=[150, 0])), "S")
    x = np.linspace(0, 40, 20_000)
    parabola = x + 1j * x * (40 - x) / 20 + (130 - 10j)
    assert np.ptp(followed.real) == pytest.approx(40)
    assert max(abs(parabola - point).min() for point in followed) < 0.012


def test_an_ellipse_is_followed_to_a_hundredth(tmp_path):
    file = drawn(tmp_path, lambda space: space.add_ellipse((5, 5), (30, 0), 0.5))
    design = cadmech.make("pantograph", file=file, center=[150, 0])
    offset = path(round_the_cycle(design), "S") - 150
    ellipse = 30 * np.cos(turn := np.linspace(0, math.tau, 20_000)) + 15j * np.sin(turn)
    assert design.cycle.closed
    assert max(abs(ellipse - point).min() for point in offset) < 0.012


def test_bad_files_are_refused(tmp_path):
    def refused(file, message):
        with pytest.raises(cadmech.InputError, match=message):
            cadmech.make("pantograph", file=str(file))

    refused(drawn(tmp_path, lambda space: space.add_text("nothing")), "has 0 lines and arcs")
    two = drawn(tmp_path, lambda space: [space.add_circle((x, 0), 5) for x in (0, 20)])
    refused(two, r"more than one outline: the piece at \[25, 0\]")
    (tmp_path / "cut.dxf").write_bytes((tmp_path / "outline.dxf").read_bytes()[:3000])
    refused(tmp_path / "cut.dxf", "is damaged")
    refused(tmp_path / "absent.dxf", "cannot be read")
    (tmp_path / "outline.svg").touch()
    refused(tmp_path / "outline.svg", r"must end in \.csv or \.dxf")


def test_out_of_reach_gives_the_place_and_the_arms_that_work():
    given = {"points": TRIANGLE, "center": [120, 15]}
    with pytest.raises(cadmech.InputError, match=r"at \[140, 30\], 70 mm along the path") as error:
        cadmech.make("pantograph", arm=120, **given)
    least, most = map(int, re.search(r"arm must be from (\d+) to (\d+)", str(error.value)).groups())
    for works, fails in ((least, least - 1), (most, most + 1)):
        assert cadmech.make("pantograph", arm=works, **given).check().ok
        with pytest.raises(cadmech.InputError, match="out of reach"):
            cadmech.make("pantograph", arm=fails, **given)


def test_the_stylus_reaches_the_table_and_the_pen_leaves_room_for_its_lead():
    parts = cadmech.make("pantograph").parts
    low = {part.name: part.placement.position[2] + min(p.bottom for p in part.prisms) for part in parts}
    assert low["pin_S"] == pytest.approx(low["base"])
    assert 0 < low["pin_P"] - low["base"] < 3


def test_the_drafting_machines_rules_never_turn():
    design = cadmech.make("drafting-machine", figure="heart", forearm=130, rule_angle=30)
    motion = round_the_cycle(design)
    assert np.ptp(path(motion, "S").real) == pytest.approx(100, abs=0.01)
    assert path(motion, "D") - path(motion, "S") == pytest.approx(28, abs=1e-9)
    assert design.analyze(77)["values"]["rule_direction"] == pytest.approx(30)
    assert design.summary["upper_arm_swing"] > 30


@pytest.mark.parametrize("factors", [(1, 1), (1, 4), (4, 1)])
def test_the_drafting_machine_names_arms_that_reach(factors):
    with pytest.raises(cadmech.InputError, match=r"size = 300 is out of reach at \[310, -310\]") as error:
        cadmech.make("drafting-machine", size=300)
    upper_arm, forearm = np.multiply(factors, int(re.search(r"both (\d+) or more", str(error.value))[1]))
    design = cadmech.make("drafting-machine", size=300, upper_arm=upper_arm, forearm=forearm)
    assert design.cycle.length == pytest.approx(1200)


def test_the_ruler_stays_parallel_from_shut_to_square():
    design = cadmech.make("parallel-ruler", width=20, link=50, spacing=90)
    motion = round_the_cycle(design)
    assert path(motion, "C") - path(motion, "B") == pytest.approx(90, abs=1e-9)
    assert design.summary["opening_max"] == pytest.approx(30)
    gaps = {frozenset(pair.parts): pair.gap for pair in design.check().pairs}
    assert gaps[frozenset(("rule", "fixed_rule"))] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("cells", [2, 5])
def test_the_tongs_multiply_the_push_and_close_their_jaws(cells):
    design = cadmech.make("lazy-tongs", cells=cells)
    motion = round_the_cycle(design)
    assert path(motion, "T") == pytest.approx(cells * motion.at, abs=1e-8)
    assert design.summary["magnification"] == pytest.approx(cells)
    assert design.analyze(design.cycle.stop)["values"]["jaw_opening"] == pytest.approx(0, abs=1e-8)
    assert design.analyze(design.cycle.start)["values"]["jaw_opening"] > 40


@pytest.mark.parametrize(
    ("mechanism", "given", "message"),
    [
        ("pantograph", {"scale": 1}, "scale = 1 puts the pen on the stylus"),
        ("pantograph", {"scale": 0}, "scale = 0 must be from 0.05 to 20"),
        ("pantograph", {"scale": 10, "arm": 100}, "arm = 100 .* must be 180 or more"),
        ("pantograph", {"points": [[1, 1], [1, 1]]}, "points .* must have from 2"),
        ("pantograph", {"points": TRIANGLE, "file": __file__}, "leave one out"),
        ("drafting-machine", {"center": [60, -60]}, r"too folded. Bring center nearer to \[160, -160\]"),
        ("drafting-machine", {"spacing": 80}, "spacing = 80 must be from 10"),
        ("parallel-ruler", {"link": 20}, "link = 20 must be from 31.9"),
        ("parallel-ruler", {"length": 100}, "length = 100 .* 138 or more"),
        ("lazy-tongs", {"bar": 10}, "bar = 10 .* 40 or more"),
    ],
)
def test_impossible_parameters_are_named(mechanism, given, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(mechanism, **given)
