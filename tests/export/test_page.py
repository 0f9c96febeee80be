"""The report page, in a real browser."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import cadmech
from tests.browser import chromium, opened
from tests.catalog import design_of
from tests.solids import posed_solids

HOSTILE = "</script><b>x"
# Where the viewer has each part, and how it is drawn.
PARTS = """() => Object.fromEntries(model.scene.links.flatMap((link) => link.parts).map(({name, group}) => {
    group.updateWorldMatrix(true, false);
    const {color, opacity} = group.front.material;
    return [name, {matrix: group.matrixWorld.elements, color: "#" + color.getHexString(), opacity}];
}))"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


def scrub(page, at):
    page.evaluate("(at) => { scrubber.value = at; scrubber.dispatchEvent(new Event('input')); }", at)


def shown_matrices(page):
    return {name: np.reshape(part["matrix"], (4, 4)).T for name, part in page.evaluate(PARTS).items()}


def assert_posed_at(page, design, at):
    shown = shown_matrices(page)
    for link in design.assembly(at).children:
        for part in link.children:
            solved = (link.loc * part.loc).wrapped.Transformation()
            expected = np.array([[solved.Value(i, j) for j in range(1, 5)] for i in range(1, 4)])
            if part.name != "spring":
                assert shown[part.name][:3, :3] == pytest.approx(expected[:, :3], abs=2e-4), part.name
            assert shown[part.name][:3, 3] == pytest.approx(expected[:, 3], abs=0.02), part.name


def reading(page, title):
    return page.locator("#charts figure", has_text=title).locator("output").first.text_content()


def test_a_linkage_is_played_scrubbed_cut_and_exploded(browser, tmp_path):
    design = design_of("four-bar")
    path = design.build(tmp_path, at=75)[-1]
    assert (path.name, path.stat().st_size < 4e6) == ("report.html", True)
    with opened(browser, path) as page:
        assert page.text_content("#verdict") == "PASS"
        assert "crank-rocker" in page.text_content("#figures")
        assert "coupler" in page.text_content("#bill")
        assert "150 mm" in page.text_content("#parameters")
        assert page.locator(".tv-node-label", has_text="rocker").count() == 1
        assert_posed_at(page, design, 75)

        for at in (17.3, 290.1):
            scrub(page, at)
            assert_posed_at(page, design, at)
            found = design.analyze(at)
            angle, place = found["values"]["transmission_angle"], found["points"]["P"]["position"][:2]
            assert float(reading(page, "Transmission angle")) == pytest.approx(angle, rel=1e-3)
            assert [*map(float, reading(page, "Coupler curve").split(","))] == pytest.approx(place, rel=1e-3)

        plot = page.locator("#charts figure", has_text="Transmission angle")
        plot.locator("svg").click()
        assert 120 < float(page.input_value("#at")) < 180
        assert float(plot.locator(".cursor").get_attribute("x1")) == pytest.approx(140, abs=2)

        together = shown_matrices(page)
        page.fill("#explode", "1")
        rise = {name: matrix[2, 3] - together[name][2, 3] for name, matrix in shown_matrices(page).items()}
        assert rise["base"] + 10 < rise["crank"] < rise["coupler"] - 10

        page.check("#section")
        assert page.evaluate("model.viewer.renderer.localClippingEnabled")
        page.uncheck("#traces")
        assert not page.evaluate("model.scene.traces[0].group.edges.material.visible")

        before = page.input_value("#at")
        page.click("#play")
        page.locator("#play:text('Pause')").wait_for()
        while page.input_value("#at") == before:
            page.wait_for_timeout(50)
        page.evaluate("play.click()")


@pytest.mark.parametrize(
    ("name", "at"), [("universal-joint", 123.4), ("ackermann", -11.0), ("disc_cam.toml", 100)]
)
def test_scrubbing_gives_the_solved_poses(browser, tmp_path, name, at):
    design = design_of(name)
    with opened(browser, design.export(tmp_path / "page.html")) as page:
        scrub(page, at)
        assert_posed_at(page, design, at)
        if name == "disc_cam.toml":
            springs = (posed_solids(design, one)["spring"] for one in (0, at))
            lengths = [pdist([corner.toTuple() for corner in one.Vertices()]).max() for one in springs]
            stretch = np.linalg.norm(shown_matrices(page)["spring"][:3, 0])
            assert stretch == pytest.approx(lengths[1] / lengths[0], rel=0.01)
            assert abs(stretch - 1) > 0.1


def test_a_failed_check_opens_at_its_fault_and_a_click_goes_to_a_gap(browser, tmp_path):
    design = cadmech.make("four-bar", layout={"layers": {"crank": 1, "coupler": 1, "rocker": 2}})
    pairs = design.check().pairs
    with opened(browser, design.export(tmp_path / "page.html"), "no-preference") as page:
        assert page.text_content("#verdict") == "FAIL"
        assert "overlap" in page.text_content("#findings")
        assert float(page.input_value("#at")) == pytest.approx(pairs[0].at, abs=0.01)

        pair = next(pair for pair in pairs if pair.kind == "free" and abs(pair.at - pairs[0].at) > 10)
        row = page.locator("#gaps tbody tr", has_text=" / ".join(pair.parts))
        row.click()
        assert float(page.input_value("#at")) == pytest.approx(pair.at, abs=0.01)
        assert_posed_at(page, design, pair.at)
        solid = {name: part["color"] for name, part in page.evaluate(PARTS).items() if part["opacity"] == 1}
        assert solid == dict(zip(pair.parts, ("#e0148c", "#0a7cff"), strict=True))

        row.click()
        own = {part.name: (part.color, 1) for part in design.parts}
        assert {name: (p["color"], p["opacity"]) for name, p in page.evaluate(PARTS).items()} == own


def hostile_design():
    links = {
        "frame": ["O", "../x"],
        HOSTILE: ["O", "A"],
        "=1+1": ["A", "B", HOSTILE],
        "__proto__": ["../x", "B"],
    }
    points = {"O": [0, 0], "../x": [150, 0], "A": [0, 40], "B": [140, 80], HOSTILE: [60, 90]}
    name = f'{HOSTILE}<img src=x onerror="throw 1">{{{{ 1 }}}}'
    return cadmech.make("linkage", name=name, points=points, links=links, driver=HOSTILE)


def test_names_stay_text_in_the_page_and_in_a_notebook(browser, tmp_path):
    design, path = hostile_design(), tmp_path / "notebook.html"
    path.write_text(f"<!doctype html><meta charset=utf-8>{design._repr_html_()}", encoding="utf-8")
    with opened(browser, path) as page:
        assert page.parent_frame
        assert page.text_content("#name") == design.name
        labels = page.locator(".tv-node-label").all_text_contents()
        assert {design.name, HOSTILE, "=1+1", "__proto__"} <= set(labels)
        page.locator(".tv-node-label", has_text=HOSTILE).last.click()
        assert HOSTILE in page.text_content("#bill")
        assert HOSTILE in page.text_content("#charts")
        assert page.locator("img, b:text-matches('^x')").count() == 0
        scrub(page, 200)
        solved = design.motion(200).points["A"].position[0, :2]
        assert shown_matrices(page)["=1+1"][:2, 3] == pytest.approx(solved, abs=0.02)


def test_without_webgl_the_rest_still_works(browser, tmp_path):
    design, script = design_of("four-bar"), "HTMLCanvasElement.prototype.getContext = () => null"
    with opened(browser, design.export(tmp_path / "page.html"), script=script) as page:
        assert "no WebGL" in page.text_content("#view")
        scrub(page, 180)
        assert float(reading(page, "Transmission angle")) == pytest.approx(107.5, abs=0.1)
