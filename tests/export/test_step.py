import re

import pytest
from OCP.Interface import Interface_Static
from OCP.STEPControl import STEPControl_Writer

import cadmech
from tests.catalog import design_of
from tests.solids import posed_solids, read_step


def test_parts_come_back_named_colored_and_in_place(tmp_path):
    design = design_of("offset_slider_crank.toml")
    found, expected = read_step(design.export(tmp_path / "a.step", at=200)), posed_solids(design, 200)
    assert found.keys() == expected.keys()
    for part in design.parts:
        solid, color = found[part.name]
        assert solid.isValid()
        assert len(solid.Solids()) == 1
        assert solid.Volume() == pytest.approx(expected[part.name].Volume())
        assert solid.Center().toTuple() == pytest.approx(expected[part.name].Center().toTuple(), abs=1e-5)
        assert color.toTuple()[:3] == pytest.approx(part.rgb, abs=1e-3)
    assert found["pin_S"][0].Center().toTuple()[:2] == pytest.approx(
        design.motion(200).points["S"].position[0, :2]
    )


def test_holes_are_closed_cylinders_with_the_fit():
    rocker = posed_solids(design_of("four-bar"), 0)["rocker"]
    bores = [
        face for face in rocker.faces("%CYLINDER").Faces() if face.Area() == pytest.approx(3.14159 * 31.5)
    ]
    assert len(bores) == 2  # π × 6.3 mm × 5 mm each.


def test_equal_parts_are_instances(tmp_path):
    design = design_of("jansen_leg.toml")
    text = design.export(tmp_path / "a.stp").read_text()
    assert text.count("MANIFOLD_SOLID_BREP") == len({(part.prisms, part.color) for part in design.parts}) < 25


def test_planets_are_one_solid(tmp_path):
    design = design_of("planetary")
    products = re.findall(r"= PRODUCT\('(planet_\d)'", design.export(tmp_path / "a.step").read_text())
    assert products == ["planet_1"]
    links = {link.name: link for link in design.assembly().children}
    assert links["planet_1_link"].children[0].obj is links["planet_3_link"].children[0].obj


def test_names_need_not_be_ascii(tmp_path):
    links = {"frame": ["O", "G"], "manivelle": ["O", "A"], "bielle é": ["A", "B"], "摇杆 1": ["G", "B"]}
    points = {"O": [0, 0], "G": [120, 0], "A": [15, 26], "B": [105, 75]}
    design = cadmech.make("linkage", points=points, links=links, driver="manivelle", name="Größe")
    assert {"bielle é", "摇杆 1"} <= read_step(design.export(tmp_path / "é ü.step")).keys()


def test_millimeters_whatever_other_code_has_set(tmp_path, capfd):
    STEPControl_Writer()
    Interface_Static.SetCVal_s("write.step.unit", "INCH")
    try:
        path = design_of("four-bar").export(tmp_path / "a.step")
        assert Interface_Static.CVal_s("write.step.unit") == "INCH"
    finally:
        Interface_Static.SetCVal_s("write.step.unit", "MM")
    assert capfd.readouterr().out == ""
    assert re.search(r"SI_UNIT\(\.MILLI\.,\.METRE\.\)", path.read_text())
    assert "INCH" not in path.read_text()
    assert read_step(path)["rocker"][0].BoundingBox().zlen == pytest.approx(5)
