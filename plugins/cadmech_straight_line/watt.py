"""Watt's linkage: two arms bend the ends of a coupler off the line, and at P the two errors cancel."""

import math
from typing import Literal

from pydantic import Field

from cadmech.kit import InputError, Length, Mechanism, Parameters, Sketch
from cadmech_straight_line.drawing import places
from cadmech_straight_line.straightness import guiding

# The most that an arm and the coupler lean in the usual range, as sines: about 20° and 15°.
_ARM_LEAN, _COUPLER_LEAN = 1 / 3, 1 / 4


class Watt(Parameters):
    arm: Length = Field(150, description="The driven arm OA.")
    second_arm: Length = Field(150, description="The other arm, QB.")
    coupler: Length = Field(90, description="The link AB, square to both arms in the middle position.")
    pivots: Literal["opposite", "same"] = Field(
        "opposite", description="The sides of the coupler that O and Q are on. Same puts P beyond its end."
    )


def watt(bars: Watt) -> Mechanism:
    first, second = bars.arm, bars.second_arm if bars.pivots == "opposite" else -bars.second_arm
    if bars.pivots == "same" and 0.8 < bars.second_arm / first < 1.25:
        raise InputError(
            f"second_arm = {bars.second_arm:g} is so like arm = {first:g} that, with pivots = 'same', P "
            f"would be far off the coupler; it must be at most {0.8 * first:g} or at least {1.25 * first:g}"
        )
    # At a height y the arms pull their ends aside by y²/2·first and y²/2·second.
    from_a = bars.coupler * second / (first + second)
    parting = abs(1 / first + 1 / second) / 2
    height = min(_ARM_LEAN * min(first, abs(second)), math.sqrt(_COUPLER_LEAN * bars.coupler / parting))
    swing = math.degrees(math.asin(height / first))
    b = complex(first, bars.coupler)
    sketch = Sketch(
        points=places(O=0, A=first, B=b, Q=b + second),
        links={"frame": "OQ", "arm": "OA", "coupler": "AB", "second_arm": "QB"},
        driver="arm",
        tracers={"P": ("coupler", (from_a, 0))},
    )
    return guiding(sketch, (-swing, swing), tracer_distance=from_a)
