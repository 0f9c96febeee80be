"""Linkages that lead a point P along a straight line, exactly or nearly."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_straight_line.four_bars import Chebyshev, Hoecken, Roberts, chebyshev, hoecken, roberts
from cadmech_straight_line.inversors import Hart, Peaucellier, hart, peaucellier
from cadmech_straight_line.kempe import Kempe, kempe
from cadmech_straight_line.scott_russell import Grasshopper, ScottRussell, grasshopper, scott_russell
from cadmech_straight_line.watt import Watt, watt

_FAMILY = "straight-line"


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    kinds = (
        ("peaucellier", "An exact line from a rhombus and two arms.", Peaucellier, peaucellier),
        ("hart", "An exact line from a crossed parallelogram, with six links.", Hart, hart),
        ("kempe", "A platform that moves exactly along its own line, on pins alone.", Kempe, kempe),
        (
            "scott-russell",
            "A line at right angles to a slide: exact or modified.",
            ScottRussell,
            scott_russell,
        ),
        ("grasshopper", "A near line from a beam on a crank and a rocking leg.", Grasshopper, grasshopper),
        ("watt", "A near line from a point on the link between two arms.", Watt, watt),
        ("chebyshev", "A near line from the link between two crossed arms.", Chebyshev, chebyshev),
        ("roberts", "A near line from the tip of a triangle on two arms.", Roberts, roberts),
        ("hoecken", "A near line at a near-steady speed, from a crank that turns fully.", Hoecken, hoecken),
    )
    return [MechanismType(name, _FAMILY, summary, model, build) for name, summary, model, build in kinds]
