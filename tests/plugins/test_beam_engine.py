import numpy as np
import pytest

import cadmech


@pytest.mark.parametrize(("arm", "piston_arm"), [(100, 100), (60, 130)])
def test_the_beam_rocks_evenly_and_scales_the_cranks_throw(arm, piston_arm):
    design = cadmech.make("beam-engine", crank=20, crank_arm=arm, piston_arm=piston_arm)
    motion, summary = design.motion(np.linspace(0, 360, 3601)), design.summary
    tilt, beam = np.degrees(np.arcsin(20 / arm)), motion.links["beam"].angle
    assert (beam.min(), beam.max(), summary["beam_swing"]) == pytest.approx((-tilt, tilt, 2 * tilt))
    assert (summary["stroke"], summary["time_ratio"]) == pytest.approx((40 * piston_arm / arm, 1))
    x, y, _ = (motion.points["E"].position - motion.points["S"].position).T
    assert summary["link_angle_max"] == pytest.approx(np.degrees(abs(np.arctan(x / y))).max(), rel=1e-4)
    travel = [design.analyze(at)["values"]["piston_travel"] for at in (90, 270)]
    assert travel == pytest.approx([0, summary["stroke"]], abs=1e-9)


def test_the_piston_runs_close_in_its_cylinder():
    gaps = {frozenset(pair.parts): pair.gap for pair in cadmech.make("beam-engine").check().pairs}
    assert 0.2 < gaps[frozenset(("piston", "cylinder"))] < 0.5


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"crank_arm": 30}, r"crank_arm = 30 .* at least 37.5"),
        ({"rod": 50}, r"rod = 50 .* at least 62.5"),
        ({"flywheel_radius": 25}, r"flywheel_radius = 25 .* at least 32.5"),
        ({"link": 5}, r"link = 5 .* at least 6.35"),
        ({"bore": 8, "stock": {"pin_diameter": 5}}, r"bore = 8 .* at least 10.7"),
    ],
)
def test_impossible_engines_are_explained(given, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("beam-engine", **given).check()
