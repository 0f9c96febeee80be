"""What the mechanisms on a level shaft share. The shaft lies along X, which is each link's own Z."""

import numpy as np

from cadmech.kit import Array, InputError, Jet, Placement, Pose, Sizes, X, Y

LEVEL = Pose().placed(Placement((0, 0, 0), X, Y))


def driven(at: Array) -> Pose:
    return LEVEL.turned(Jet.steady(np.radians(at)))


def require_shaft(sizes: Sizes, least: float, most: float, within: str) -> None:
    if not least <= sizes.pin_diameter <= most:
        raise InputError(
            f"stock.pin_diameter = {sizes.pin_diameter:g} does not suit {within}; "
            f"use from {least:.3g} to {most:.3g}"
        )
