"""Part files, read back by other readers than their writers."""

import csv
import math
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import cadquery
import ezdxf
import numpy as np
import pytest
import shapely
from manifold3d import Manifold, Mesh

import cadmech
from cadmech.cad.step_reader import read_step
from cadmech.export.files import write_together
from cadmech.export.parts.bill import bill_of_materials
from cadmech.export.parts.files import FORMATS, part_writers
from cadmech.export.parts.measures import have_one_shape
from cadmech.export.parts.stems import file_stems
from cadmech.export.text import csv_text
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.offset import Collapsed, offset
from cadmech.geometry.outline import Region, placed
from cadmech.geometry.shapes import circle, polygon, rounded_rectangle
from cadmech.model.parts import Part, Prism
from cadmech.spec.materials import DENSITIES
from tests.catalog import design_of

KINDS = ["four-bar", "rack-and-pinion", "disc_cam.toml", "universal-joint"]
HARDWARE = ("pin_", "cap_", "spacer_", "shaft_", "base", "handwheel")  # Alike in every stack.


def write(design, folder, formats=FORMATS, kerf=0):
    write_together(folder, part_writers(design._pipeline, formats, kerf))
    return folder / "parts"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return cache(lambda name: write(design_of(name), tmp_path_factory.mktemp(name)))


def read_stl(path):
    corners = np.fromfile(path, [("", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "<u2")], offset=84)[
        "corners"
    ]
    assert int.from_bytes(path.read_bytes()[80:84], "little") == len(corners)
    points, index = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    return Manifold(Mesh(points, index.reshape(-1, 3).astype("u4")))  # Empty unless it is watertight.


def read_3mf(path):
    with zipfile.ZipFile(path) as package:
        ElementTree.fromstring(package.read("[Content_Types].xml"))
        target = ElementTree.fromstring(package.read("_rels/.rels"))[0].get("Target")
        model = ElementTree.fromstring(package.read(target[1:]))
    points, triangles = ([[*row.attrib.values()] for row in rows] for rows in model.find(".//{*}mesh"))
    labels = model.find(".//{*}object").get("name"), model.find(".//{*}base").get("displaycolor").lower()
    return Manifold(Mesh(np.array(points, "f4"), np.array(triangles, "u4"))), (model.get("unit"), *labels)


def read_dxf(path):
    """The area within its entities, which must join end to end."""
    drawing, lines = ezdxf.readfile(path), []
    assert drawing.units == ezdxf.units.MM
    for entity in drawing.modelspace():
        assert entity.dxftype() in ("LINE", "ARC", "CIRCLE")
        points = (entity.dxf.start, entity.dxf.end) if entity.dxftype() == "LINE" else entity.flattening(2e-4)
        lines.append(np.array([point.vec2 for point in points]))
    ends = np.array([line[[0, -1]] for line in lines]).reshape(-1, 2)
    first, second = shapely.STRtree(marks := shapely.points(ends)).query(marks, "dwithin", 1e-6)
    assert (np.bincount(first) == 2).all()
    ends[second[first < second]] = ends[first[first < second]]
    for line, own in zip(lines, ends.reshape(-1, 2, 2), strict=True):
        line[[0, -1]] = own
    return shapely.build_area(shapely.MultiLineString(lines))


def area_within(loop):
    return shapely.Polygon([(p.real, p.imag) for edge in loop for p in edge.polyline(1e-4)])


def bill(folder):
    with (folder / "bom.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", KINDS)
def test_files_read_back_with_each_parts_area_and_volume(written, name):
    design, folder = design_of(name), written(name)
    rows = bill(folder)
    assert sorted(" ".join(row["instances"] for row in rows).split()) == sorted(p.name for p in design.parts)
    skipped = ("(buy)", *HARDWARE * (name in KINDS[1:3]))
    for row in (row for row in rows if not row["file"].startswith(skipped)):
        stem, solid = folder / row["file"], design.solid(row["part"])
        volume, area = solid.Volume(), solid.Area()
        color = next(part.color for part in design.parts if part.name == row["part"])
        assert float(row["mass_g"]) == pytest.approx(volume * DENSITIES[row["material"]] / 1e6, rel=1e-3)
        assert len(row["instances"].split()) == int(row["count"])

        [found], _ = read_step(f"{stem}.step")
        exact, (packed, labels) = cadquery.Solid(found.solid), read_3mf(f"{stem}.3mf")
        assert labels == ("millimeter", found.name, found.color) == ("millimeter", row["part"], color)
        assert exact.isValid()
        assert (exact.Volume(), exact.Area()) == pytest.approx((volume, area), rel=1e-4)
        for mesh in (read_stl(stem.with_suffix(".stl")), packed):
            assert abs(mesh.volume() - volume) < 0.005 * area
            assert mesh.surface_area() == pytest.approx(area, rel=0.005)
            box = exact.BoundingBox()
            assert mesh.bounding_box() == pytest.approx(
                (0, 0, box.zmin, box.xmax, box.ymax, box.zmax), abs=0.01
            )
            assert mesh.bounding_box()[2] == pytest.approx(0, abs=1e-6)
            assert mesh.slice(0.01).area() > 3
        if sheets := re.findall(r"(\S+) (\S+) mm", row["sheets"]):
            cut = sum(read_dxf(folder / file).area * float(thickness) for file, thickness in sheets)
            assert cut == pytest.approx(volume, rel=5e-4)


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("four-bar", "base"),
        ("four-bar", "pin_D"),
        ("rack-and-pinion", "pinion"),
        ("disc_cam.toml", "shoe_follower_1"),
    ],
)
def test_a_part_lies_on_its_broad_side(written, name, part):
    mesh = read_stl(written(name) / f"{part}.stl")
    low, high = (mesh.slice(z).area() for z in (0.01, mesh.bounding_box()[5] - 0.01))
    assert low > 2 * high


def test_a_shaft_lies_on_its_flat(written):
    assert np.argmin(read_stl(written("universal-joint") / "input_shaft.stl").bounding_box()[3:]) == 2


def test_only_flat_parts_are_cut_and_nothing_bought_has_a_file(written):
    folder = written("disc_cam.toml")
    cut = {path.name for path in folder.glob("*.dxf")}
    assert {"base.dxf", "base.2.dxf", "cam.dxf", "cam.2.dxf", "follower.dxf"} <= cut
    assert not [name for name in cut if name.startswith(("pin", "shaft"))]
    assert len(read_dxf(folder / "base.2.dxf").geoms) == 4
    [spring] = (row for row in bill(folder) if row["file"] == "(buy)")
    assert (spring["part"], spring["material"], list(folder.glob("spring.*"))) == ("spring", "steel", [])
    assert float(spring["mass_g"]) < 0.1 * math.prod(float(spring[f"{x}_mm"]) for x in "xyz") * 7.85e-3


@pytest.mark.parametrize("name", KINDS[:3])
def test_kerf_is_a_buffer_of_half_its_width(written, tmp_path, name):
    folder = write(design_of(name), tmp_path, ["dxf"], 0.3)
    assert {path.suffix for path in folder.glob("[!.]*")} == {".dxf", ".csv", ".txt"}
    for path in (p for p in folder.glob("*.dxf") if name == "four-bar" or not p.name.startswith(HARDWARE)):
        cut, wanted = read_dxf(path), read_dxf(written(name) / path.name).buffer(0.15, 32)
        assert cut.symmetric_difference(wanted).buffer(-0.001).is_empty, path.name
    if name == "four-bar":
        plain, wide = (ezdxf.readfile(one / "crank.dxf").modelspace() for one in (written(name), folder))
        assert [[len(one.query(kind)) for kind in ("ARC", "CIRCLE")] for one in (plain, wide)] == [
            [3, 1],
            [3, 1],
        ]


NOTCHED = polygon([0, 10, 10 + 5j, 5.2 + 5j, 5.2 + 2j, 4.8 + 2j, 4.8 + 5j, 3 + 5j, 2 + 3j, 1 + 5j, 5j])
BITTEN = (Line(0, 4), Line(4, 4 + 4j), Arc(2 + 4j, 2, 0, -math.pi), Line(4j, 0))


@pytest.mark.parametrize(
    "loop", [NOTCHED, BITTEN, rounded_rectangle(8, 4, 0.3)], ids=["notch", "bite", "round"]
)
@pytest.mark.parametrize("distance", [-0.5, -0.3, -0.05, 0.05, 0.3, 0.5])
def test_an_offset_drops_the_edges_that_it_swallows(loop, distance):
    found, wanted = area_within(offset(loop, distance)), area_within(loop).buffer(distance, 64)
    assert found.is_valid
    assert found.symmetric_difference(wanted).area < 3e-4 * wanted.length


@pytest.mark.parametrize("loop", [NOTCHED, circle(1), rounded_rectangle(8, 2, 0.3)], ids=range(3))
def test_an_offset_that_is_not_one_loop_is_refused(loop):
    with pytest.raises(Collapsed):
        offset(loop, -1.1)


@pytest.mark.parametrize(
    ("formats", "kerf", "message"),
    [
        (["stp"], 0, "'stp' is no format; did you mean 'step'"),
        ("stl", 0, "parts = 'stl': must be a list"),
        (["dxf"], -1, "kerf = -1: must be .* from 0"),
        (["dxf"], math.nan, "kerf = nan"),
        (["dxf"], "wide", "kerf = 'wide'"),
        (["stl"], 0.2, "add dxf to parts"),
        (["dxf"], 6, r"kerf = 6 is too wide for a hole in base; use less than \d"),
    ],
)
def test_bad_requests_are_refused_and_write_nothing(tmp_path, formats, kerf, message):
    with pytest.raises(cadmech.InputError, match=message):
        write(design_of("four-bar"), tmp_path, formats, kerf)
    assert list(tmp_path.iterdir()) == []


def test_the_bill_and_order_of_a_linkage_load_no_kernel():
    code = (
        "import sys, cadmech; from cadmech.export.parts.files import part_writers;"
        "part_writers(cadmech.make('four-bar')._pipeline, ['dxf'], 0); sys.exit('OCP' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_parts_are_one_item_by_shape_alone():
    def part(corners, origin=0j, turn=1, hub=False):
        plate = Prism(Region(placed(polygon(corners), origin, turn)), 0, 2)
        boss = Prism(Region(placed(circle(0.3, corners[0] / 2 + corners[2] / 2), origin, turn)), 2, 3)
        return Part("", "", (plate, boss)[: 1 + hub], "")

    left = [0, 6, 5 + 3j, 2j]
    right = [complex(corner).conjugate() for corner in left]
    assert have_one_shape(
        part(left, hub=True), replace(part(left, 3 + 1j, 0.6 + 0.8j, True), color="#ffffff")
    )
    assert have_one_shape(part(left), part(right))  # It is turned over.
    assert not have_one_shape(part(left, hub=True), part(right, hub=True))
    assert not have_one_shape(part(left), part([0, 6, 5.01 + 3j, 2j]))
    items = {item.name: item for item in bill_of_materials(design_of("peaucellier")._pipeline)}
    assert any(
        len({p.color for p in design_of("peaucellier").parts if p.name in item.instances}) > 1
        for item in items.values()
    )


def test_a_replacement_is_made_and_an_obstacle_is_not(tmp_path):
    design, block = (
        design_of("four-bar"),
        cadquery.Workplane("XZ").rect(30, 10).extrude(2).translate((5, 5, 5)),
    )
    folder = write(
        design.with_part("crank", block).with_obstacle(block, name="wall"), tmp_path, ["stl", "dxf"]
    )
    assert [path.name for path in folder.iterdir() if path.stem in ("crank", "wall")] == ["crank.stl"]
    assert read_stl(folder / "crank.stl").bounding_box() == pytest.approx((0, 0, 0, 30, 10, 2))
    assert "wall" not in (folder / "bom.csv").read_text()


def test_hostile_names_stay_text_and_in_the_folder(tmp_path):
    names = ['</script><b>x & "y"', "=1+1", "../x"]
    design = cadmech.make(
        "linkage",
        name="../../design",
        points={"A": [0, 0], "\x01\n": [0, 30], "C:\\": [80, 60], "D": [90, 0]},
        links={
            "frame": ["A", "D"],
            **dict(zip(names, [["A", "\x01\n"], ["\x01\n", "C:\\"], ["D", "C:\\"]], strict=True)),
        },
        driver=names[0],
    )
    folder = write(design, tmp_path / "out")
    assert {path.parent for path in tmp_path.rglob("*") if path.is_file()} == {folder}
    stems = {row["part"]: row["file"] for row in bill(folder)}
    for name, shown in zip(names, [names[0], "'=1+1", "../x"], strict=True):
        assert read_3mf(folder / f"{stems[shown]}.3mf")[1][1] == name
        assert read_step(str(folder / f"{stems[shown]}.step"))[0][0].name == name
    assert all(read_3mf(path)[0].volume() > 0 for path in folder.glob("*.3mf"))
    assert all(re.match(r"\d+\. ", line) for line in (folder / "assembly.txt").read_text().splitlines())


def test_stems_are_distinct_and_safe_everywhere():
    names = [
        "Arm",
        "arm",
        "arm_2",
        "a/b",
        "a\\b",
        "..",
        "",
        "CON",
        "com¹",
        "nul.x",
        "-rf",
        "é",
        "e\u0301",
        "\u0131",
        "I",
    ]
    assert list(file_stems(names)) == [
        *(
            "Arm",
            "arm_2",
            "arm_2_2",
            "a_b",
            "a_b_2",
            "part",
            "part_2",
            "CON_part",
            "com1_part",
            "nul_x",
            "rf",
        ),
        *("é", "é_2", "\u0131", "I_2"),
    ]
    assert list(file_stems(["曲" * 300] * 2)) == ["曲" * 21, "曲" * 21 + "_2"]


def test_csv_guards_text_and_leaves_numbers():
    rows = [["=1+1", "-x", " @a", "\t+1", "a,b", "c\r=1"], [-1.5, np.float64(-2), 3, None]]
    assert csv_text(rows) == "'=1+1,'-x,' @a,' +1,\"a,b\",c =1\n-1.5,-2.0,3,\n"
