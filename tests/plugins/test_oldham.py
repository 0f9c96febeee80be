import numpy as np
import pytest

import cadmech
from tests.catalog import design_of
from tests.solids import posed_solids


def test_the_disc_circles_twice_a_turn_and_the_shafts_keep_step():
    at = np.linspace(0, 360, 97)
    design = cadmech.make("oldham-coupling", offset=8, drive={"speed": "5 rad/s"})
    motion = design.motion(at)
    _, y, z = motion.points["C"].position.T
    assert y + 1j * z == pytest.approx(4 + 4 * np.exp(2j * np.radians(at)))
    assert motion.links["output"].angle == pytest.approx(at)
    assert motion.points["B"].position[0, 1:] == pytest.approx([8, 0])
    assert (design.summary["sliding_speed_max"], design.summary["stroke"]) == pytest.approx((5 * 8, 16))


def test_the_tongues_drive_the_hubs():
    """Turned a little more than its play allows, either hub runs into the disc."""
    solids = posed_solids(design_of("oldham-coupling"), 50)
    for hub, y in (("input_hub", 0), ("output_hub", 10)):
        assert solids[hub].rotate((0, y, 0), (1, y, 0), 2).intersect(solids["disc"]).Volume() > 1


def test_too_much_offset():
    with pytest.raises(
        cadmech.InputError, match=r"diameter = 30 is too small .* offset = 20; use 50 or more"
    ):
        cadmech.make("oldham-coupling", offset=20, diameter=30)
