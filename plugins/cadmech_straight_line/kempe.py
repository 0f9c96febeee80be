"""Kempe's platform: two similar kites on the frame, and their mirror image on the platform.

The kites ACEF and EDBC keep EF and ED equally inclined to the frame. Both links run on through E into the
mirror image, whose base A2-B2-C2 must then stay on the line ABC.
"""

import cmath
import math

from pydantic import Field

from cadmech.kit import InputError, Length, Mechanism, Parameters, Sketch
from cadmech_straight_line.drawing import apex, places
from cadmech_straight_line.straightness import guiding

_USUAL_RANGE = (35.0, 145.0)  # The kites fold flat at 0° and 180°.
_DRAWN_AT = math.radians(60)


class Kempe(Parameters):
    crank: Length = Field(80, description="The driven link CE; also ED and EF.")
    arm: Length | None = Field(
        None, description="The long links AF and AC. Left out: twice the crank.", examples=[160]
    )


def kempe(kites: Kempe) -> Mechanism:
    crank, arm = kites.crank, kites.arm or 2 * kites.crank
    if not 1.2 * crank <= arm <= 4 * crank:
        raise InputError(
            f"arm = {arm:g} leaves the pivot B no room between A and C; with crank = {crank:g} it must be "
            f"from {1.2 * crank:g} to {4 * crank:g}"
        )
    stay = crank**2 / arm
    e = cmath.rect(crank, _DRAWN_AT)
    half = {"A": -arm, "B": -stay, "C": 0j, "D": apex(-stay, stay, e, crank), "F": apex(-arm, arm, e, crank)}
    mirrored = {f"{name}2": 2 * e.real - point.conjugate() for name, point in half.items()}
    sketch = Sketch(
        points=places(**half, **mirrored, E=e, P=(mirrored["A2"] + mirrored["B2"]) / 2),
        links={
            "frame": "ABC",
            "crank": "CE",
            "arm": "AF",
            "stay": "BD",
            "lever": ["F", "D2", "E"],
            "lever_2": ["D", "F2", "E"],
            "crank_2": ["C2", "E"],
            "arm_2": ["A2", "F2"],
            "stay_2": ["B2", "D2"],
            "platform": ["C2", "A2", "B2", "P"],
        },
        driver="crank",
    )
    return guiding(sketch, _USUAL_RANGE)
