"""Scott Russell's linkage, and the grasshopper, which has a rocking leg in place of its slide.

With the ends S and P of the beam on two perpendicular lines, its point Q would draw an ellipse. The crank
OQ stands in for that ellipse with its circle of curvature, of radius QS²/QP: exactly, if QS = QP.
"""

import cmath
import math

from pydantic import Field

from cadmech.kit import InputError, Length, Mechanism, Parameters, Sketch, Slider
from cadmech_straight_line.drawing import apex, places
from cadmech_straight_line.straightness import guiding

# The most that crank or beam leans, in degrees.
_EXACT_LEAN, _NEAR_LEAN = 50.0, 30.0
_DRAWN = 0.7  # Of the swing: in the middle, the beam hides the crank.
_TAIL, _NOSE = "The beam from the crank pin Q to S.", "The beam from Q to the tracing point P."
_CRANK = "The driven link OQ. Left out: tail²/nose, which makes the line straight."


class ScottRussell(Parameters):
    tail: Length = Field(80, description=_TAIL)
    nose: Length | None = Field(
        None, description=f"{_NOSE} Left out: as the tail, for an exact line.", examples=[120]
    )
    crank: Length | None = Field(None, description=_CRANK, examples=[80])


class Grasshopper(Parameters):
    tail: Length = Field(120, description=_TAIL)
    nose: Length = Field(180, description=_NOSE)
    crank: Length | None = Field(None, description=_CRANK, examples=[80])
    leg: Length = Field(140, description="The rocking link AS, square to the beam in its middle position.")


def scott_russell(beam: ScottRussell) -> Mechanism:
    nose = beam.nose or beam.tail
    crank = beam.crank or beam.tail**2 / nose
    is_exact = math.isclose(nose, beam.tail) and math.isclose(crank, beam.tail)
    swing = _swing(crank, beam.tail, _EXACT_LEAN if is_exact else _NEAR_LEAN)
    q = cmath.rect(crank, math.radians(_DRAWN * swing))
    s = _on_axis(q, beam.tail)
    sketch = Sketch(
        points=places(O=0, Q=q, S=s, P=q + (q - s) * nose / beam.tail),
        links={"frame": "O", "crank": "OQ", "beam": "QSP"},
        sliders=[Slider(point="S", link="slider")],
        driver="crank",
    )
    return guiding(sketch, (-swing, swing), crank=crank)


def grasshopper(beam: Grasshopper) -> Mechanism:
    crank = beam.crank or beam.tail**2 / beam.nose
    swing = _swing(crank, beam.tail, _NEAR_LEAN)
    travel = crank + beam.tail - _on_axis(cmath.rect(crank, math.radians(swing)), beam.tail)
    if beam.leg < 2 * travel:
        raise InputError(
            f"leg = {beam.leg:g} is too short to follow S, which moves {travel:.4g} mm; "
            f"it must be over {2 * travel:.4g}"
        )
    q, a = cmath.rect(crank, math.radians(_DRAWN * swing)), complex(crank + beam.tail, -beam.leg)
    s = apex(q, beam.tail, a, beam.leg)
    sketch = Sketch(
        points=places(O=0, A=a, Q=q, S=s, P=q + (q - s) * beam.nose / beam.tail),
        links={"frame": "OA", "crank": "OQ", "beam": "QSP", "leg": "AS"},
        driver="crank",
    )
    return guiding(sketch, (-swing, swing), crank=crank)


def _on_axis(q: complex, tail: float) -> float:
    """Where S is, if it keeps to the X axis."""
    return q.real + math.sqrt(tail**2 - q.imag**2)


def _swing(crank: float, tail: float, lean: float) -> float:
    """The crank's angle when it or the beam first leans that far."""
    return math.degrees(math.asin(math.sin(math.radians(lean)) * min(tail / crank, 1)))
