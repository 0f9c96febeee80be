import numpy as np
import pytest

import cadmech
from tests.solids import posed_solids


def four_bar(*lengths, **settings):
    return cadmech.make(
        "four-bar", **dict(zip(("ground", "crank", "coupler", "rocker"), lengths, strict=True)), **settings
    )


CLASSES = {
    "crank-rocker": (150, 40, 150, 80),
    "double-crank": (25, 75, 85, 70),
    "double-rocker": (100, 80, 30, 90),
    "rocker-crank": (100, 80, 90, 30),
    "change-point": (100, 30, 70, 60),
    "triple-rocker": (100, 70, 60, 50),
}


@pytest.mark.parametrize("circuit", ["open", "crossed"])
@pytest.mark.parametrize("grashof", CLASSES)
def test_every_class_obeys_freudenstein_and_passes(grashof, circuit):
    d, a, b, c = CLASSES[grashof]
    design = four_bar(d, a, b, c, circuit=circuit)
    motion = design.motion(np.linspace(design.cycle.start, design.cycle.stop, 500))
    crank, rocker = np.radians(motion.at), np.radians(motion.links["rocker"].angle)
    left = d / a * np.cos(rocker) - d / c * np.cos(crank) + (a * a - b * b + c * c + d * d) / (2 * a * c)
    assert left == pytest.approx(np.cos(crank - rocker), abs=1e-7)
    assert design.summary["grashof"] == grashof
    assert design.check().ok
    points = {name: point.position[0] for name, point in design.motion().points.items()}
    side = np.cross(points["D"] - points["B"], points["C"] - points["B"])[2]
    assert (side > 0) == (circuit == "open")


@pytest.mark.parametrize(("grashof", "angle"), [*zip(CLASSES, (30, 200, 140, -170, 90, 180), strict=True)])
def test_it_stands_anywhere_and_moves_the_same(grashof, angle):
    plain = four_bar(*CLASSES[grashof], coupler_point=[20, 25])
    moved = plain.with_settings(origin=[-700, "3 cm"], ground_angle=angle)
    steps = np.linspace(plain.cycle.start, plain.cycle.stop, 40)[1:-1] - plain.home
    assert np.exp(1j * np.radians(moved.home - plain.home - angle)) == pytest.approx(1)
    before, after = (design.motion(design.home + steps) for design in (plain, moved))
    for name, point in before.points.items():
        expected = -700 + 30j + point.position @ [1, 1j, 0] * np.exp(1j * np.radians(angle))
        assert after.points[name].position @ [1, 1j, 0] == pytest.approx(expected, abs=1e-6)
    crank = (after.points["B"].position - after.points["A"].position) @ [1, 1j, 0]
    assert crank / abs(crank) == pytest.approx(np.exp(1j * np.radians(after.at)))
    for key in ("transmission_angle_min", "transmission_angle_max", "rocker_swing", "time_ratio"):
        assert moved.summary[key] == pytest.approx(plain.summary[key], abs=1e-3)
    assert moved.check().ok


def test_the_open_circuit_is_not_the_mirror_one():
    rocker = four_bar(100, 50, 120, 80).motion([0, 90, 180, 270]).links["rocker"]
    assert rocker.angle == pytest.approx([46.57, 78.00, 127.17, 131.13], abs=0.005)


def test_summary_has_the_true_extremes():
    def opposite(side, a, b):
        return np.degrees(np.arccos((a * a + b * b - side * side) / (2 * a * b)))

    summary = four_bar(150, 40, 150, 80).summary
    advance = opposite(80, 150, 110) - opposite(80, 150, 190)
    assert summary["transmission_angle_min"] == pytest.approx(opposite(110, 150, 80), rel=1e-10)
    assert summary["transmission_angle_max"] == pytest.approx(opposite(190, 150, 80), rel=1e-10)
    assert summary["rocker_swing"] == pytest.approx(
        opposite(190, 150, 80) - opposite(110, 150, 80), rel=1e-10
    )
    assert summary["time_ratio"] == pytest.approx((180 + advance) / (180 - advance), rel=1e-6)


def test_a_rocker_that_turns_fully_has_no_swing():
    summary = four_bar(*CLASSES["double-crank"]).summary
    assert (summary["rocker_swing"], summary["time_ratio"]) == (None, None)


def test_a_parallelogram_stays_one():
    design = four_bar(150, 40, 150, 40)
    near = np.outer([-1, 1], 10.0 ** np.arange(-12, 1)).ravel()
    motion = design.motion(np.concatenate([np.arange(-360, 720, 0.25), near, 180 + near]))
    assert motion.links["rocker"].angle == pytest.approx(motion.at, abs=1e-7)
    assert motion.links["rocker"].omega == pytest.approx(np.pi, abs=1e-6)
    assert np.array(motion.links["coupler"]) == pytest.approx(0, abs=1e-4)
    assert [(finding.code, finding.at) for finding in design.check().findings] == [
        ("change-point", 0),
        ("change-point", 180),
    ]


def test_a_change_point_linkage_repeats_every_second_turn():
    design = four_bar(*CLASSES["change-point"])
    assert design.cycle.length == 720
    assert abs(np.diff(design.motion(np.arange(0, 720, 0.1)).links["rocker"].omega)).max() < 0.02


def test_the_coupler_point_is_a_hole_in_the_plate():
    design = four_bar(150, 40, 150, 80, coupler_point=[170, -45])
    b, c, p = (design.motion(33).points[name].position[0] @ [1, 1j, 0] for name in "BCP")
    assert (p - b) / (c - b) * 150 == pytest.approx(170 - 45j)
    plate = posed_solids(design, 33)["coupler"]
    height = plate.Center().z
    assert not plate.isInside((p.real, p.imag, height))
    assert all(plate.isInside((q.real, q.imag, height)) for q in p + 4 * 1j ** np.arange(4))


@pytest.mark.parametrize(
    ("lengths", "message"),
    [
        (
            (400, 40, 150, 80),
            "ground = 400 is too long.* between 30 and 270, ends excluded; or .* more than 400",
        ),
        ((50, 40, 170, 80), "coupler = 170 is too long.* between 0 and 170"),
    ],
)
def test_lengths_that_cannot_close_are_explained(lengths, message):
    with pytest.raises(cadmech.InputError, match=message):
        four_bar(*lengths)


def test_a_poor_transmission_angle_is_a_warning():
    (finding,) = four_bar(100, 45, 110, 60).check().findings
    assert (finding.severity, finding.code) == ("warning", "transmission-angle")
