"""Plots and diagrams on paper, and the motion as a table."""

import csv

import numpy as np
import pytest
from PIL import Image

import cadmech
from cadmech import kit
from cadmech.analysis.polygons import polygons_at
from tests.catalog import design_from, design_of
from tests.solids import posed_solids


def charts_of(design):
    return {chart.title: chart for chart in design._pipeline.motion_charts()}


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("four-bar", {"Coupler curve", "Transmission angle", "Angular velocity"}),
        ("slider-crank", {"Displacement", "Velocity", "Acceleration"}),
        ("disc-cam", {"Lift", "Velocity", "Acceleration", "Jerk", "Pressure angle"}),
        ("davis", {"Steering error"}),
        ("universal-joint", {"Polar diagram of speed"}),
        ("linkage", {"Angle", "Angular velocity", "Angular acceleration"}),
    ],
)
def test_each_family_has_its_own_plots(name, titles):
    assert titles <= charts_of(design_of(name)).keys()


def test_a_plot_holds_the_motion():
    chart = charts_of(cadmech.make("scotch-yoke", crank=30, drive={"speed": 60}))["Velocity"]
    assert chart.unit == "mm/s"
    assert chart.curves["yoke/frame"] == pytest.approx(
        -30 * 2 * np.pi * np.sin(np.radians(chart.at)), abs=1e-9
    )


def test_infinite_rates_at_a_dead_center_do_not_flatten_a_plot():
    design = cadmech.make("four-bar", crank=100, coupler=90)
    chart = charts_of(design)["Angular acceleration"]
    assert not design.cycle.closed
    assert np.nanmax(abs(chart.curves["rocker"])) > 100 * np.ptp(chart.span)


def test_a_plot_of_an_unknown_value_is_the_plugins_fault():
    def build(_):
        sketch = kit.Sketch({"O": (0, 0), "A": (50, 0)}, {"frame": "O", "crank": "OA"}, "crank")
        return kit.linkage(sketch, values=lambda m: {"turn": m.at}, plots=[kit.Plot("Turn", ["turns"])])

    with pytest.raises(cadmech.PluginError, match="'Turn' asks for 'turns'; did you mean 'turn'"):
        charts_of(design_from(kit.Parameters, build))


@pytest.mark.parametrize("has_post", [False, True])
def test_the_gap_over_the_cycle_is_the_kernels(has_post):
    import cadquery as cq

    design = design_of("four-bar")
    if has_post:  # A small ball that the crank swallows whole on its way.
        height = posed_solids(design, 0)["crank"].Center().z
        design = design.with_obstacle(cq.Workplane().sphere(1).translate((0, -20, height)), name="ball")
    (chart,) = design._pipeline.gap_charts()
    label = "crank / ball" if has_post else "coupler / cap_A"
    curve, (a, b) = chart.curves[label], label.split(" / ")
    falling = np.flatnonzero((curve > 1) & (curve < 4.5))[0]
    for index in (falling, curve.argmax(), curve.argmin()):
        solids = posed_solids(design, chart.at[index])
        truth = 0 if has_post and not curve[index] else solids[a].distance(solids[b])
        assert curve[index] == pytest.approx(min(truth, 5), abs=0.02)
    assert curve[np.searchsorted(chart.at, 269.99)] == pytest.approx(0 if has_post else 5, abs=1e-9)


def test_polygons_have_the_textbook_components():
    design = design_of("slotted-lever")
    found, solved = polygons_at(design._pipeline.whole, 40, design.drive.rates), design.analyze(40)
    sizes = {(side.kind, side.link): abs(side.end - side.start) for side in found.acceleration}
    slip = next(abs(side.end - side.start) for side in found.velocity if side[2:] == ("sliding", "block"))
    rod = solved["links"]["rod"]
    assert slip == pytest.approx(abs(solved["values"]["sliding_speed"]))
    assert sizes["Coriolis", "block"] == pytest.approx(abs(solved["values"]["coriolis"]))
    length = np.linalg.norm(np.subtract(*(solved["points"][name]["position"] for name in "CR")))
    assert sizes["centripetal", "rod"] == pytest.approx(length * rod["omega"] ** 2)
    assert sizes["tangential", "rod"] == pytest.approx(length * abs(rod["alpha"]))
    lever = found.spots["B'"]
    assert lever.velocity == pytest.approx(1j * solved["links"]["lever"]["omega"] * lever.position)


def test_sheets_are_written_in_each_format(tmp_path):
    design = cadmech.make("four-bar", name="$x_{ <b>")
    drawn = design.plot(tmp_path / "all.svg", at=400).read_text(encoding="utf-8")
    assert all(
        f"<!-- {title}" in drawn for title in ("Coupler curve", "Transmission angle", "Gap", "$x_{ &lt;b")
    )
    assert design.plot(tmp_path / "one.PDF", only=["transmission_angle"]).read_bytes().startswith(b"%PDF")
    assert np.array(Image.open(design.plot(tmp_path / "one.png", only=["gap"]))).std() > 10
    drawn = design.plot(tmp_path / "skeleton.svg", at=110, skeleton=True).read_text(encoding="utf-8")
    assert all(text in drawn for text in ("I13 at (", "I24", "Velocities", "centripetal"))


@pytest.mark.parametrize("name", ["disc-cam", "whitworth", "pantograph", "jansen_leg.toml"])
def test_other_skeletons_are_drawn(name, tmp_path):
    assert "I12" in design_of(name).plot(tmp_path / "x.svg", skeleton=True).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "file", "options", "message"),
    [
        ("four-bar", "x.jpg", {}, "end the name in .png, .svg, .pdf"),
        ("four-bar", "x.png", {"only": ["coupler"]}, "did you mean 'coupler curve'"),
        ("four-bar", "x.png", {"only": ["gap"], "skeleton": True}, "leave one of them out"),
        ("universal-joint", "x.png", {"skeleton": True}, "moves in space"),
    ],
)
def test_what_cannot_be_drawn_is_refused(name, file, options, message, tmp_path):
    with pytest.raises(cadmech.InputError, match=message):
        design_of(name).plot(tmp_path / file, **options)
    assert list(tmp_path.iterdir()) == []


def table_of(design, path, **options):
    with design.export(path, **options).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", ["four-bar", "universal-joint"])
def test_the_table_agrees_with_analyze(name, tmp_path):
    design = design_of(name)
    rows, found = table_of(design, tmp_path / "x.csv"), design.analyze(110)
    row, (link, spin), point = rows[110], [*found["links"].items()][-1], found["points"]["P"]
    assert (len(rows), row["at (deg)"]) == (361, "110")
    assert float(row[f"{link}.alpha (rad/s^2)"]) == pytest.approx(spin["alpha"])
    assert float(row["P.velocity.y (mm/s)"]) == pytest.approx(point["velocity"][1])
    for key, value in found["values"].items():
        assert [float(row[head]) for head in row if head.split(" ")[0] == key] == [pytest.approx(value)]


def test_the_table_has_no_formula_and_no_infinity(tmp_path):
    points = {"O": [0, 0], "G": [150, 0], "A": [0, 100], "=1+1": [100, 80]}
    links = {"frame": ["O", "G"], "crank": ["O", "A"], "@rod": ["A", "=1+1"], "-arm": ["G", "=1+1"]}
    rows = table_of(cadmech.make("linkage", points=points, links=links), tmp_path / "x.csv", steps=10)
    assert "'=1+1.position.x (mm)" in rows[0]
    assert [head for head in rows[0] if head[0] in "=+-@"] == []
    assert all(np.isfinite(float(cell or 0)) for row in rows for cell in row.values())
    with pytest.raises(cadmech.InputError, match="steps = 0: must be a whole number from 1"):
        design_of("four-bar").export(tmp_path / "x.csv", steps=0)
