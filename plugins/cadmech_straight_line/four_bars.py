"""Four-bars whose coupler curve is symmetrical, with a flat stretch parallel to the frame."""

import cmath
import math

from pydantic import Field

from cadmech.kit import Array, InputError, Length, Mechanism, Parameters, Sketch, Study, greatest, linkage
from cadmech_straight_line.drawing import apex, places
from cadmech_straight_line.straightness import PLOTS, UNITS, guiding, straightness

_CHEBYSHEV_TILT = math.radians(70)  # At 90° the coupler is in line with an arm: a dead center.
_HOECKEN_STRAIGHT = (90.0, 270.0)


class Chebyshev(Parameters):
    ground: Length = Field(
        140, description="Between the pivots O and Q. The coupler is half of it, and each arm 1.25 times."
    )


class Roberts(Parameters):
    ground: Length = Field(160, description="Between the pivots O and Q. The coupler is half of it.")
    arm: Length = Field(120, description="The two arms, OA and QB.")
    depth: Length | None = Field(
        None, description="From the middle of AB to P. Left out: P is on the line OQ.", examples=[115]
    )


class Hoecken(Parameters):
    crank: Length = Field(
        35, description="The driven link OA. The ground is twice it; QB, AB and BP are each 2.5 times."
    )


def chebyshev(bars: Chebyshev) -> Mechanism:
    coupler = bars.ground / 2
    return _on_equal_arms(bars.ground, 2.5 * coupler, -coupler, 0, _CHEBYSHEV_TILT)


def roberts(bars: Roberts) -> Mechanism:
    ground, arm, coupler = bars.ground, bars.arm, bars.ground / 2
    if arm < coupler:
        raise InputError(
            f"arm = {arm:g} is too short for ground = {ground:g}; it must be {coupler:g} or more"
        )
    # The coupler's tilt when P comes to a pivot, and when the coupler is in line with an arm.
    at_pivot = math.asin(coupler / arm) - math.asin(coupler / 2 / arm)
    at_dead_center = -cmath.phase(ground - apex(0, arm, ground, arm + coupler))
    depth = bars.depth or math.sqrt(arm**2 - (coupler / 2) ** 2)
    return _on_equal_arms(ground, arm, coupler, depth, min(0.8 * at_pivot, 0.6 * at_dead_center))


def _on_equal_arms(ground: float, arm: float, coupler: float, depth: float, tilt: float) -> Mechanism:
    """A negative `coupler` crosses the arms. In the usual range it leans by `tilt` radians each way."""

    def tip(lean: float) -> complex:
        return apex(0, arm, ground - cmath.rect(coupler, lean), arm)

    a = tip(0)
    sketch = Sketch(
        points=places(O=0, Q=ground, A=a, B=a + coupler, P=a + complex(coupler / 2, -depth)),
        links={"frame": "OQ", "arm": "OA", "coupler": "ABP", "second_arm": "QB"},
        driver="arm",
    )
    start, stop = sorted(math.degrees(cmath.phase(tip(lean))) for lean in (-tilt, tilt))
    return guiding(sketch, (start, stop))


def hoecken(bars: Hoecken) -> Mechanism:
    crank = bars.crank
    a, q = -crank, 2 * crank
    b = apex(a, 2.5 * crank, q, 2.5 * crank)
    sketch = Sketch(
        points=places(O=0, Q=q, A=a, B=b, P=2 * b - a),
        links={"frame": "OQ", "crank": "OA", "coupler": "ABP", "rocker": "QB"},
        driver="crank",
    )

    def summary(study: Study) -> dict[str, float | None]:
        def speed(at: Array) -> Array:
            return abs(study.motion(at).points["P"].velocity[:, 0])

        fastest = greatest(speed, *_HOECKEN_STRAIGHT)[0]
        slowest = -greatest(lambda at: -speed(at), *_HOECKEN_STRAIGHT)[0]
        spread = 100 * (1 - slowest / fastest) if fastest else None
        return {**straightness(study, *_HOECKEN_STRAIGHT), "speed_variation": spread}

    return linkage(sketch, summary=summary, units=UNITS | {"speed_variation": "%"}, plots=PLOTS)
