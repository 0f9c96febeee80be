import numpy as np
import pytest

import cadmech

both = pytest.mark.parametrize("name", ["slotted-lever", "whitworth"])
AT = np.linspace(0, 360, 7200, endpoint=False)


def counted(design):
    """The stroke, and the time going toward +X over the time coming back, by counting positions."""
    ram = design.motion(AT).points["R"]
    forward = np.mean(ram.velocity[:, 0] > 0)
    return np.ptp(ram.position[:, 0]), forward / (1 - forward)


@pytest.mark.parametrize(
    ("name", "speed", "more"),
    [
        ("slotted-lever", -30, {}),
        ("slotted-lever", -30, {"center_distance": 50, "ram_height": 260}),
        ("whitworth", 30, {}),
        ("whitworth", 30, {"crank": 70, "ram_height": 35}),
        ("whitworth", 30, {"center_distance": 20, "ram_height": -35, "rod": 170}),
    ],
)
@pytest.mark.parametrize("ratio", [1.4, 3.5])
def test_a_designed_drive_has_its_stroke_and_cuts_slowly_forward(name, speed, more, ratio):
    design = cadmech.make(name, time_ratio=ratio, stroke=110, drive={"speed": speed}, **more)
    assert counted(design) == pytest.approx((110, ratio), rel=2e-3)
    assert (design.summary["stroke"], design.summary["time_ratio"]) == pytest.approx((110, ratio))
    assert {key: design.summary[key] for key in more} == pytest.approx(more)


@pytest.mark.parametrize(
    ("name", "lengths", "stroke"),
    [
        ("slotted-lever", {"center_distance": 100, "crank": 40, "lever": 200}, 160),
        ("whitworth", {"center_distance": 24, "crank": 60, "lever": 45}, 90),
    ],
)
def test_lengths_give_the_classical_stroke_and_ratio(name, lengths, stroke):
    summary, quick = cadmech.make(name, **lengths).summary, 2 * np.degrees(np.arccos(0.4))
    assert (summary["stroke"], summary["time_ratio"]) == pytest.approx((stroke, (360 - quick) / quick))


@both
def test_sliding_speed_and_coriolis_account_for_the_blocks_motion(name):
    design = cadmech.make(name, drive={"speed": 90, "acceleration": 3})
    for at in (20, 135, 250):
        found = design.analyze(at)
        position, velocity, acceleration = (complex(*row[:2]) for row in found["points"]["B"].values())
        radius, lever, values = abs(position), found["links"]["lever"], found["values"]
        assert velocity * radius / position == pytest.approx(
            values["sliding_speed"] + 1j * lever["omega"] * radius
        )
        assert (acceleration * radius / position).imag == pytest.approx(
            lever["alpha"] * radius + values["coriolis"]
        )
    assert design.summary["sliding_speed_max"] == pytest.approx(
        3 * np.pi * min(design.summary["crank"], design.summary["center_distance"])
    )


@both
def test_the_reported_lengths_make_the_same_drive(name):
    designed = cadmech.make(name, time_ratio=1.7, stroke=90).summary
    lengths = {key: designed[key] for key in ("center_distance", "crank", "lever", "rod", "ram_height")}
    again = cadmech.make(name, **lengths).summary
    assert (again["stroke"], again["time_ratio"]) == pytest.approx((90, 1.7))


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("slotted-lever", {"crank": 90, "center_distance": 80}, r"crank = 90 .* 'whitworth'"),
        ("whitworth", {"crank": 80, "center_distance": 80}, r"crank = 80 .* 'slotted-lever'"),
        ("whitworth", {"crank": 80, "center_distance": 40, "time_ratio": 2}, r"time_ratio = 2 .* leave one"),
        ("slotted-lever", {"stroke": 80, "lever": 200}, r"stroke = 80 .* lever = 200"),
        ("whitworth", {"lever": 50, "rod": 60, "ram_height": 20}, r"rod = 60 .* more than 70"),
        ("whitworth", {"stroke": 80, "rod": 60, "ram_height": 60}, r"rod = 60 .* more than 80"),
        ("slotted-lever", {"rod": 5}, r"rod = 5 .* more than 11.6"),
        ("whitworth", {"time_ratio": 1.01, "ram_height": -60}, r"time_ratio = 1.01 .* between 1.\d+ and"),
        ("whitworth", {"time_ratio": 1}, r"time_ratio = 1"),
    ],
)
def test_impossible_drives_are_explained(name, given, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make(name, **given)


@both
def test_a_drive_too_small_for_its_pins_is_analyzed_but_not_made(name):
    design = cadmech.make(name, stroke=20)
    assert design.summary["stroke"] == pytest.approx(20)
    with pytest.raises(cadmech.InputError, match=r"stroke = 20, .* of the lever .* use a larger stroke"):
        design.check()
