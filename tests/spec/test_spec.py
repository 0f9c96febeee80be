import json
import math

import pytest
from pydantic import Field

import cadmech
from cadmech import kit
from cadmech.spec.settings import parse_settings
from cadmech.spec.validation import validate
from tests.catalog import design_of


@pytest.mark.parametrize(
    ("text", "mm"), [("4 cm", 40), ("1.5 in", 38.1), ("40mm", 40), ("0.04 m", 40), (45, 45)]
)
def test_lengths_take_units(text, mm):
    assert cadmech.make("four-bar", crank=text).parameters.crank == pytest.approx(mm)


def test_speeds_and_angles_take_units():
    design = cadmech.make("four-bar", drive={"speed": "10 rad/s", "range": ["0.3 rad", "90°"]})
    assert design.motion(30).links["crank"].omega[0] == pytest.approx(10)
    assert design.cycle.start == pytest.approx(math.degrees(0.3))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"crank": -4}, "parameters.crank = -4: must be greater than 0"),
        ({"crank": "3 rad"}, "'rad' is not a unit of length; use mm, cm"),
        ({"crank": math.nan}, "parameters.crank = NaN: must be a finite length"),
        ({"crank": True}, "parameters.crank = true: must be a number"),
        ({"crnak": 4}, "parameters.crnak is not a known key; did you mean 'crank'"),
        ({"circuit": "shut"}, "must be 'open' or 'crossed'"),
        ({"circuit": "crosed"}, "did you mean 'crossed'"),
        ({"speed": 90}, r"parameters.speed is not a known key here; put it under \[drive\]"),
        ({"coupler_point": [1]}, r"coupler_point = \[1\]: must have more items"),
        ({"drive": {"range": [90, 10]}}, "drive.range = .*must run from a lower value"),
        ({"stock": {"thicknes": 3}}, "stock.thicknes is not a known key; did you mean 'thickness'"),
        ({"format": 2}, "format = 2: must be 1; a later format needs a later cadmech"),
    ],
)
def test_a_mistake_is_named_with_its_value(settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("four-bar", **settings)


def test_toml_and_json_give_one_design(tmp_path):
    (tmp_path / "a.toml").write_text('mechanism = "four-bar"\n[parameters]\ncrank = "3 cm"\n')
    (tmp_path / "a.json").write_text(json.dumps({"mechanism": "four-bar", "parameters": {"crank": 30}}))
    assert cadmech.load(tmp_path / "a.toml").analyze() == cadmech.load(tmp_path / "a.json").analyze()
    assert cadmech.load(tmp_path / "a.toml", crank=20).parameters.crank == 20


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"mechanism = ", "line 1 is not valid TOML"),
        (b"", "mechanism is missing"),
        (b"\xff\xfe\x00", "is not text in UTF-8"),
        (b'mechanism = "forbar"', "did you mean 'four-bar'"),
    ],
)
def test_a_bad_file_is_named(tmp_path, content, message):
    (tmp_path / "bad.toml").write_bytes(content)
    with pytest.raises(cadmech.InputError, match=rf"bad\.toml: .*{message}"):
        cadmech.load(tmp_path / "bad.toml")


def test_settings_are_toml_or_text():
    settings = parse_settings(["crank=45", "rocker=8 cm", "coupler_point=[1, 2]", "drive.speed=-9"])
    assert settings == {"crank": 45, "rocker": "8 cm", "coupler_point": [1, 2], "drive.speed": -9}
    with pytest.raises(cadmech.InputError, match="KEY=VALUE"):
        parse_settings(["crank"])


@pytest.mark.parametrize(
    ("value", "message"), [(0.5, "greater than or equal to 1"), (1e7, "at most 1,000,000")]
)
def test_a_number_keeps_the_bounds_of_its_field(value, message):
    class Lever(kit.Parameters):
        gain: kit.Number = Field(2, ge=1)

    with pytest.raises(cadmech.InputError, match=message):
        validate(Lever, {"gain": value})


@pytest.mark.parametrize("suffix", [".toml", ".json"])
@pytest.mark.parametrize("name", ["table_cam.toml", "jansen_leg.toml", "engine_forces.toml"])
def test_a_saved_spec_is_the_same_design_from_its_new_folder(name, suffix, tmp_path):
    design = design_of(name).with_settings(**{"drive.speed": "2 rad/s"})
    again = cadmech.load(design.save(tmp_path / "deeper" / f"saved{suffix}", "A comment\nmechanism = 1"))
    assert again.drive == design.drive != design_of(name).drive
    assert again.analyze(50) == design.analyze(50)
