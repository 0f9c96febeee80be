"""Seeded random four-bars and slider-cranks whose crank can turn right round."""

import numpy as np
import pytest

import cadmech


def random_design(seed):
    """Lengths from 5 to 400 mm, evenly by ratio."""
    random = np.random.default_rng(seed)
    while True:
        ground, crank, coupler, rocker = np.exp(random.uniform(np.log(5), np.log(400), 4)).round(1).tolist()
        point = (coupler * random.uniform((-0.5, -0.7), (1.5, 0.7))).round(1).tolist() if seed % 3 else None
        if seed % 2:
            offset = round(ground * random.choice([-1, 0, 1]), 1)
            if coupler > crank + abs(offset):
                return cadmech.make("slider-crank", crank=crank, rod=coupler, offset=offset, rod_point=point)
        elif abs(coupler - rocker) < abs(ground - crank) and ground + crank < coupler + rocker:
            lengths = {"ground": ground, "crank": crank, "coupler": coupler, "rocker": rocker}
            return cadmech.make(
                "four-bar", **lengths, circuit=random.choice(["open", "crossed"]), coupler_point=point
            )


@pytest.mark.parametrize("seed", range(200))
def test_passes_the_check(seed):
    design = random_design(seed)
    assert design.cycle.closed
    assert [finding.message for finding in design.check().findings if finding.severity == "error"] == []
