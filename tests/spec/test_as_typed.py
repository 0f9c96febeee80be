"""A spec as people save and type it gives the clean one's design, or a message with the cause."""

import json
import os
import subprocess
import sys
import unicodedata

import numpy as np
import pytest

import cadmech
from cadmech.spec import units
from cadmech.spec.hints import options
from cadmech.spec.spelling import folded
from tests.catalog import ROOT

CLEAN = """mechanism = "slotted-lever"
name = "Étau-limeur à 20°"

[parameters]
center_distance = 120
crank = 45

[drive]
range = [20, 200]

[stock]
material = "aluminum"
pin_diameter = 12.7

[dynamics]
from_solids = false
masses.lever = { mass = 2, center = "C" }
loads = [{ link = "ram", point = "R", force = [-50, 0] }]
"""
TYPED = """Mechanism = "Slotted_Lever"
NAME = "Étau-limeur à 20°"

[Parameters]
centre_distance = "120mm"
Crank = "4,5 CM"

[DRIVE]
range = ["20°", "200 degrees"]

[stock]
material = "Aluminium"
pin-diameter = '1/2"'

[dynamics]
fromSolids = "No"
masses.Lever = { mass = "2 000 g", centre = "c" }
loads = [{ Link = "RAM", point = "r", force = ["\u221250 N", 0] }]
"""


def loaded(folder, content, name="spec.toml", **settings):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    design = cadmech.load(folder / name, **settings)
    return design.name, design.parameters, design.drive, design._spec.stock, design.analyze(90)


def mistakes(folder, content, name="spec.toml"):
    with pytest.raises(cadmech.InputError) as refusal:
        loaded(folder, content, name)
    lines = str(refusal.value).splitlines()
    assert all(line.startswith(f"{folder / name}: ") for line in lines)
    return [line.removeprefix(f"{folder / name}: ") for line in lines]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    assert loaded(tmp_path, CLEAN.replace("\n", line_end).encode(encoding)) == loaded(tmp_path, CLEAN)


def test_spellings_and_units(tmp_path):
    assert loaded(tmp_path, TYPED) == loaded(tmp_path, CLEAN)


def test_an_override_finds_its_key_however_either_is_spelled(tmp_path):
    clean = loaded(tmp_path, CLEAN, center_distance=130, stock={"material": "steel"})
    assert loaded(tmp_path, TYPED, CenterDistance=130, Stock={"MATERIAL": "Steel"}) == clean
    assert loaded(tmp_path, TYPED, **{"parameters.centre-distance": 130, "STOCK.material": "steel"}) == clean


def test_members_of_a_machine_are_respelled_too():
    members = {
        "a": {"Mechanism": "Gear Train", "Parameters": {"Module": 2, "STAGES": [["18", 36.0]]}},
        "b": {"Like": "A", "parameters": {"MODULE": 3}, "driven-by": "A.Output"},
    }
    design = cadmech.make("Machine", Members=members, **{"members.a.parameters.module": 2.5})
    first, second = (member.parameters for member in design.parameters.members.values())
    assert (first.module, second.module, second.stages) == (2.5, 3, ((18, 36),))


def test_a_users_own_names_keep_their_case():
    points = {"a": (0, 0), "A": (10, 30), "b": (100, 0), "B": (90, 70)}
    links = {"frame": ["a", "b"], "crank": ["a", "A"], "coupler": ["A", "B"], "rocker": ["b", "B"]}
    design = cadmech.make("linkage", points=points, links=links).with_settings(**{"points.B": (90, 75)})
    assert design.parameters.points == points | {"B": (90, 75)}


def test_no_two_keys_of_a_table_or_units_of_a_kind_are_spellings_of_each_other():
    for kind in cadmech.catalog():
        assert len({folded(key) for key in kind.parameters.model_fields}) == len(kind.parameters.model_fields)
    for kind in units.QUANTITIES:
        assert [kind.factor(unit) for unit in kind.units] == list(kind.units.values())


@pytest.mark.parametrize(
    ("kind", "text", "number"),
    [
        *((units.Offset, text, 38.1) for text in ("1 1/2 in", '1-1/2"', "1½\u2033", "3/2 inches", "1.5''")),
        *((units.Offset, text, 1200.5) for text in ("1,200.5", "1.200,5 mm", "1\u00a0200,5", "1.2005e3")),
        (units.Offset, "-1 1/2 in", -38.1),
        (units.Offset, "0,125 in", 3.175),
        (units.Offset, "1.125 in", 28.575),
        (units.Offset, "1,2000 m", 1200),
        (units.Offset, "1,000,000 \u03bcm", 1000),
        (units.Offset, " +.5 Millimetres ", 0.5),
        (units.Angle, "20º", 20),
        (units.Angle, "1/4 turn", 90),
        (units.TurningSpeed, "30 RPM", 30),
        (units.TurningSpeed, "2 rev/sec", 120),
        (units.Acceleration, "2 m/s^2", 2000),
        *((units.Torque, text, 2) for text in ("2 N m", "2 N.m", "2Nm", "2000 N-mm")),
        (units.MomentOfInertia, "2 kg m2", 2),
        (units.Number, "0,3", 0.3),
    ],
)
def test_a_number_as_typed(kind, text, number):
    quantity = next(hint for hint in options(kind) if isinstance(hint, units.Quantity))
    assert quantity.parse(text) == pytest.approx(number)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,200", "'1,200' could be 1.2 or 1200"),
        ("12,500 mm", "could be 12.5 or 12500"),
        ("4 5", "must be a number"),
        ("1,2,3", "must be a number"),
        ("1/0", "must be a number"),
        ("1 3/2 in", "must be a number"),
        ("1 m 20", "is not a unit of length"),
        ("10-20", "is not a unit of length"),
        ("20°", "is not a unit of length"),
        ("inf", "must be a number"),
        ("1e999", "must be a finite length"),
        (np.ones(2), "must be a number"),
        (0, "must be greater than 0"),
        (1e-9, "must be 0.001 mm or more"),
        ("51 m", "at most 50,000 mm"),
    ],
)
def test_a_doubtful_number_is_refused(value, cause):
    with pytest.raises(cadmech.InputError, match=f"parameters.crank = .*{cause}"):
        cadmech.make("four-bar", crank=value)


def test_all_mistakes_come_in_one_go(tmp_path):
    spec = """mechanism = "four-bar"
    rocker = 80
    parameters = { crank = nan, coupler = -inf, ground = 0, circiut = "open", Ground = 5 }
    drive = { speed = "3 kg" }
    stock = { fit = -1 }
    obstacles = [{ file = "lost.step" }]
    """
    found = mistakes(tmp_path, spec)
    assert len(found) == 9
    for expected in (
        "rocker is not a known key here; put it under [parameters]",
        "parameters.crank = NaN: must be a finite length",
        "parameters.coupler = -Infinity: must be a finite length",
        "parameters.ground = 0: must be greater than 0",
        "parameters.circiut is not a known key; did you mean 'circuit'?",
        "parameters.Ground is another spelling of 'ground', which is given too",
        "drive.speed = \"3 kg\": 'kg' is not a unit of turning speed",
        "stock.fit = -1: must be greater than 0",
        'obstacles[0].file = "lost.step": cannot be read',
    ):
        assert any(line.startswith(expected) for line in found), expected


def test_wrong_links_and_an_unknown_mechanism_come_with_the_rest(tmp_path):
    rest = 'check.clearance = -1\ndynamics.loads = [{link = "roker", torque = 1}, {link = "x", torque = 1}]'
    assert [line[:26] for line in mistakes(tmp_path, f'mechanism = "four-bar"\n{rest}')] == [
        "check.clearance = -1: must",
        "dynamics.loads[0].link: 'r",
        "dynamics.loads[1].link: 'x",
    ]
    assert len(mistakes(tmp_path, f'mechanism = "for-bar"\n{rest}')) == 2


def test_each_line_that_is_not_toml_gets_advice(tmp_path):
    lines = {
        "a = 40mm": "in quotes",
        "b = 4,5": "decimal point",
        "c = True": "small letters",
        "d = \u201copen\u201d": "straight quotes",
        'e = "C:\\Users\\a.step"': "use /",
        'f = "1/2""': "single quotes",
    }
    found = mistakes(tmp_path, "\n".join(["good = 1", *lines, "also_good = 2"]))
    for number, (line, advice, message) in enumerate(zip(lines, lines.values(), found, strict=True), 2):
        assert message.startswith(f"line {number} is not valid TOML: {line}")
        assert advice in message


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.json", '{"mechanism": "four-bar", "mechanism": "watt"}', "'mechanism' is given twice"),
        ("a.toml", 'name = "a"\nname = "b"\n', "given twice"),
        ("a.toml", b"PK\x03\x04...", "is a workbook or a document"),
        ("a.toml", "#" * 1_000_001, "is larger than 1,000,000 bytes"),
        ("a.json", '{"name": ' + "[" * 200 + "]" * 200 + "}", "more than 32 deep"),
        ("a.toml", 'name = "Кривошип"'.encode("cp1251"), "save it as UTF-8"),
        ("a.toml", 'name = "Größe'.encode() + b'\xe9"', "save it as UTF-8"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_spec(tmp_path, name, content, cause):
    assert cause in mistakes(tmp_path, content, name)[0]


def test_named_files_are_found_as_windows_and_macos_write_them(tmp_path):
    (tmp_path / "mes pièces").mkdir()
    (tmp_path / "mes pièces" / "levée.csv").write_bytes((ROOT / "assemblies" / "table_cam.csv").read_bytes())
    name = unicodedata.normalize("NFD", "mes pièces\\levée.csv")
    design = cadmech.Design({"mechanism": "disc-cam", "parameters": {"segments": [{"file": name}]}}, tmp_path)
    written = design.check().parameters["segments"][0]["file"]
    assert unicodedata.normalize("NFC", written) == "mes pièces/levée.csv"


def test_accented_paths_on_an_ascii_console(tmp_path):
    folder = tmp_path / "mes pièces à Köln"
    folder.mkdir()
    (folder / "boîtier 1.step").write_bytes((ROOT / "assemblies" / "housing.step").read_bytes())
    spec = (ROOT / "assemblies" / "four_bar_in_housing.toml").read_text(encoding="utf-8")
    (folder / "bielle é.toml").write_text(spec.replace("housing.step", "boîtier 1.step"), encoding="utf-16")
    command = ["build", folder / "bielle é.toml", "-o", folder / "é 1", "--parts", "all"]
    done = subprocess.run(
        [sys.executable, "-m", "cadmech", *command],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b" deg" in done.stdout
    assert b"?" not in done.stdout
    assert json.loads((folder / "é 1" / "report.json").read_bytes())["ok"]
    assert (folder / "é 1" / "parts" / "crank.step").stat().st_size


def test_a_word_of_a_key_finds_it():
    with pytest.raises(cadmech.InputError, match="did you mean 'follower_motion'"):
        cadmech.make("disc-cam", motion="oscillating")
