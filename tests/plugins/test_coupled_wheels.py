import numpy as np
import pytest

import cadmech


@pytest.mark.parametrize(("axles", "quartered", "kutzbach"), [(2, False, 1), (3, False, 0), (3, True, -3)])
def test_every_wheel_copies_the_first_whatever_kutzbach_says(axles, quartered, kutzbach):
    design = cadmech.make("coupled-wheels", axles=axles, quartered=quartered, crank=20, drive={"speed": -60})
    motion = design.motion(np.linspace(0, 360, 145))
    for number in range(2, axles + 1):
        assert np.array(motion.links[f"wheel_{number}"]) == pytest.approx(
            np.array(motion.links["wheel_1"]), abs=1e-4
        )
    assert motion.links["rod"].angle == pytest.approx(0, abs=1e-6)
    assert (design.summary["kutzbach"], design.summary["mobility"]) == (kutzbach, 1)
    assert design.summary["rod_acceleration_max"] == pytest.approx(20 * (2 * np.pi) ** 2)
    assert design.analyze()["values"]["track_speed"] == pytest.approx(design.summary["travel_per_turn"])


@pytest.mark.parametrize("quartered", [False, True])
def test_change_points_are_reported_just_where_the_joints_lose_rank(quartered):
    design = cadmech.make("coupled-wheels", quartered=quartered)
    loose = [at for at in range(0, 360, 45) if design._pipeline.travel.mobility(np.array([float(at)])) > 1]
    assert loose == ([] if quartered else [0, 180])
    found = [(finding.code, finding.at) for finding in design.check().findings]
    assert found == [("change-point", at) for at in loose]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"axle_spacing": 95}, r"axle_spacing = 95 .* more than 97.2"),
        ({"crank": 40}, r"crank = 40 .* at most 36"),
        ({"wheel_diameter": 12}, r"crank = 2.4 .* more than 3.15"),
    ],
)
def test_impossible_wheels_are_explained(given, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("coupled-wheels", **given).check()
