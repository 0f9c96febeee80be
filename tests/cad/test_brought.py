"""Obstacles and replacements: reading them, placing them, exporting them, and refusing bad ones."""

import cadquery as cq
import numpy as np
import pytest

import cadmech
from tests.catalog import design_of
from tests.solids import posed_solids, read_step

ABOVE = (0, 0, 100)


def box_of(solid):
    box = solid.BoundingBox()
    return pytest.approx([box.xmin, box.ymin, box.zmin, box.xmax, box.ymax, box.zmax], abs=1e-5)


def brick():
    return cq.Workplane().box(10, 20, 30, centered=False)


def with_file(path, **keys):
    return cadmech.make("four-bar", obstacles=[{"file": str(path), "position": ABOVE, **keys}])


def own_parts(design):
    return [part.name for part in design.parts[len(design_of("four-bar").parts) :]]


def test_a_file_is_found_beside_its_spec_and_named_after_itself(tmp_path):
    brick().val().exportStep(str(tmp_path / "gehäuse 1.step"))
    spec = 'mechanism = "four-bar"\n[[obstacles]]\nfile = "gehäuse 1.step"\nposition = [0, 0, "10 cm"]\n'
    (tmp_path / "spec.toml").write_text(spec, encoding="utf-8")
    assert box_of(posed_solids(cadmech.load(tmp_path / "spec.toml"), 0)["gehäuse 1"]) == [
        0,
        0,
        100,
        10,
        20,
        130,
    ]


def test_inches_are_converted(tmp_path):
    path = tmp_path / "inch.step"
    brick().val().exportStep(str(path), unit="MM", outputUnit="INCH")
    assert "'INCH'" in path.read_text()
    assert "0.3937" in path.read_text()
    assert box_of(posed_solids(with_file(path), 0)["inch"]) == [0, 0, 100, 10, 20, 130]


def test_many_solids_are_numbered(tmp_path):
    cq.Workplane().rarray(20, 1, 3, 1).box(5, 5, 5).val().exportStep(str(tmp_path / "studs.step"))
    assert own_parts(with_file(tmp_path / "studs.step")) == ["studs_1", "studs_2", "studs_3"]


@pytest.mark.parametrize("through_a_file", [True, False])
def test_an_assembly_keeps_its_names_colors_and_places(tmp_path, through_a_file):
    inner = cq.Assembly(name="inner", loc=cq.Location((50, 0, 0), (0, 0, 1), 90))
    inner.add(brick(), name="lug", loc=cq.Location((1, 0, 0)), color=cq.Color(1, 0, 0))
    case = cq.Assembly(name="top").add(brick(), name="wall").add(inner)
    if through_a_file:
        case.export(str(case := tmp_path / "case.step"))
    design = design_of("four-bar").with_obstacle(case, name="case", position=ABOVE)
    assert own_parts(design) == ["case_wall", "case_lug"]
    assert design.parts[-1].color == "#ff0000"
    exported = read_step(design.export(tmp_path / "out.step"))
    assert exported.keys() == {part.name for part in design.parts}
    assert box_of(exported["case_lug"][0]) == [30, 1, 100, 50, 11, 130]
    assert exported["case_lug"][1].toTuple()[:3] == pytest.approx((1, 0, 0))


def test_a_mirrored_solid_is_exported_whole(tmp_path):
    solid = brick().faces(">Z").workplane(centerOption="CenterOfMass").hole(6).val().mirror("YZ")
    design = design_of("four-bar").with_obstacle(solid, position=ABOVE)
    back = read_step(design.export(tmp_path / "out.step"))["obstacle"][0]
    assert back.isValid()
    assert back.Volume() == pytest.approx(solid.Volume())


def test_rotation_is_about_x_then_y_then_z_and_a_link_carries_it():
    design = design_of("four-bar").with_obstacle(brick(), link="crank", position=ABOVE, rotation=(90, 0, 90))
    assert box_of(posed_solids(design, 0)["obstacle"]) == [0, 0, 100, 30, 10, 120]
    assert box_of(posed_solids(design, 90)["obstacle"]) == [-10, 0, 100, 0, 30, 120]


def test_a_solid_may_be_drawn_in_place():
    design = design_of("four-bar").with_obstacle(brick(), link="coupler", position=ABOVE, at=75)
    assert box_of(posed_solids(design, 75)["obstacle"]) == [0, 0, 100, 10, 20, 130]
    assert box_of(posed_solids(design, 0)["obstacle"]) != [0, 0, 100, 10, 20, 130]


def test_a_part_is_swapped_from_python_and_from_a_file(tmp_path):
    plain = design_of("four-bar")
    drilled = plain.solid("rocker").cut(cq.Solid.makeCylinder(2, 100, (40, 0, -50)))
    drilled.exportStep(str(tmp_path / "rocker.step"))
    from_file = cadmech.make(
        "four-bar", replacements=[{"part": "rocker", "file": str(tmp_path / "rocker.step")}]
    )
    before = posed_solids(plain, 40)["rocker"]
    for design in (plain.with_part("rocker", brick()).with_part("rocker", drilled), from_file):
        after = posed_solids(design, 40)["rocker"]
        assert [part.name for part in design.parts] == [part.name for part in plain.parts]
        assert before.Volume() - after.Volume() == pytest.approx(np.pi * 4 * 5)
        assert (before.Center() - after.Center()).Length < 0.1
        assert design.check().ok


def test_a_design_can_take_more_after_a_swap():
    design = design_of("four-bar")
    design = design.with_part("rocker", design.solid("rocker")).with_obstacle(brick(), position=ABOVE)
    assert own_parts(design.with_obstacle(brick().faces(">Z"), position=(50, 0, 100))) == [
        "obstacle",
        "obstacle_2",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_an_editor(tmp_path, encoding):
    (tmp_path / "case.step").write_text(step_text(tmp_path, brick().val()).decode(), encoding, newline="\r\n")
    assert own_parts(with_file(tmp_path / "case.step")) == ["case"]


def test_loose_faces_draw_a_warning(tmp_path):
    cq.Compound.makeCompound([brick().val(), cq.Face.makePlane(5, 5, (90, 0, 0))]).exportStep(
        str(tmp_path / "a.step")
    )
    assert [finding.code for finding in with_file(tmp_path / "a.step").check().findings] == ["loose-faces"]


def one_of_two_solids_broken(folder):
    text = step_text(folder, cq.Workplane().rarray(9, 1, 2, 1).box(1, 1, 1).val())
    return text.replace(b"= CLOSED_SHELL", b"= CLOSED_SMELL", 1)


def step_text(tmp_path, shape):
    shape.exportStep(str(tmp_path / "made.step"))
    return (tmp_path / "made.step").read_bytes()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read: there is no such file"),
        (lambda _: b"", "is empty"),
        (lambda _: b"solid cube\nfacet normal 0 0 1\n", "is not a STEP file"),
        (lambda _: bytes(range(256)) * 9, "is not a STEP file"),
        (lambda folder: step_text(folder, brick().val())[:4000], "is damaged or cut short"),
        (one_of_two_solids_broken, "is damaged"),
        (lambda folder: step_text(folder, cq.Face.makePlane(5, 5)), "holds no solid"),
        (
            lambda _: b"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n",
            "(no solid|damaged)",
        ),
    ],
)
def test_a_bad_file_is_named(tmp_path, capfd, content, message):
    path = tmp_path / "case.step"
    if content:
        path.write_bytes(content(tmp_path))
    capfd.readouterr()
    with pytest.raises(cadmech.InputError, match=rf"obstacles\[0\].file = .*case.step.[ :].*{message}"):
        with_file(path).check()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"obstacles": [{}]}, r"obstacles\[0\].* must have a file"),
        ({"obstacles": [{"shape": 3}]}, "shape is of type int; give a CadQuery"),
        ({"obstacles": [{"shape": cq.Workplane().circle(3)}]}, "shape holds no solid"),
        (
            {"obstacles": [{"shape": brick(), "link": "crnk"}]},
            "link: 'crnk' is no link; did you mean 'crank'",
        ),
        ({"obstacles": [{"shape": brick(), "name": "crank"}]}, "name = 'crank' is another part's"),
        ({"obstacles": [{"shape": brick(), "color": "red"}]}, 'color = "red": must be like'),
        (
            {"obstacles": [{"shape": brick(), "at": 5}], "drive": {"range": [20, 90]}},
            r"\[0\].at = 5 is outside",
        ),
        ({"replacements": [{"shape": brick(), "part": "rokker"}]}, "did you mean 'rocker'"),
        ({"replacements": [{"shape": brick(), "part": "rocker"}] * 2}, "is replaced twice"),
        (
            {"replacements": [{"shape": cq.Workplane().rarray(9, 1, 2, 1).box(1, 1, 1), "part": "rocker"}]},
            "holds 2 solids, and a part is one",
        ),
    ],
)
def test_bad_keys_are_named(tables, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("four-bar", **tables).check()
