"""Peaucellier's and Hart's linkages. Each keeps O, Q and P in line with OQ·OP constant.

The crank CQ leads Q round a circle through O, and the inverse of such a circle is a straight line.
"""

import math
from typing import Annotated

from pydantic import Field

from cadmech.kit import InputError, Length, Mechanism, Number, Parameters, Sketch
from cadmech_straight_line.drawing import apex, places
from cadmech_straight_line.straightness import guiding

_CRANK = "The driven link CQ, and the distance from O to its pivot C."
_USED = 0.75  # Of the crank's swing to where the cell folds flat.


class Peaucellier(Parameters):
    crank: Length = Field(50, description=_CRANK)
    arm: Length = Field(150, description="The two long links, OA and OB.")
    side: Length = Field(75, description="Each side of the rhombus QAPB.")


class Hart(Parameters):
    crank: Length = Field(40, description=_CRANK)
    short: Length = Field(110, description="The two short links, AB and DE.")
    long: Length = Field(200, description="The two crossed links, AE and BD.")
    fraction: Annotated[Number, Field(ge=0.1, le=0.9)] = Field(
        0.5, description="How far O is along AB, Q along AE and P along DB."
    )


def peaucellier(cell: Peaucellier) -> Mechanism:
    if cell.side >= cell.arm:
        raise InputError(f"side = {cell.side:g} must be shorter than arm = {cell.arm:g}")
    product = cell.arm**2 - cell.side**2
    # At the upper limit Q meets P, and the rhombus can fold another way.
    swing = _swing(cell.crank, cell.arm - cell.side, math.sqrt(product), "arm and side")
    q = 2 * cell.crank
    a = apex(0, cell.arm, q, cell.side)
    sketch = Sketch(
        points=places(O=0, C=cell.crank, Q=q, A=a, B=a.conjugate(), P=product / q),
        links={"frame": "OC", "crank": "CQ", "arm_a": "OA", "arm_b": "OB"}
        | {"inner_a": "QA", "inner_b": "QB", "outer_a": "AP", "outer_b": "BP"},
        driver="crank",
    )
    return guiding(sketch, (-swing, swing), line_distance=product / q)


def hart(cell: Hart) -> Mechanism:
    if cell.short >= cell.long:
        raise InputError(f"short = {cell.short:g} must be shorter than long = {cell.long:g}")
    share = cell.fraction
    nearest, farthest = share * (cell.long - cell.short), share * (cell.long + cell.short)
    swing = _swing(cell.crank, nearest, farthest, "short, long and fraction")
    q = 2 * cell.crank
    a = apex(0, share * cell.short, q, share * cell.long)
    b, e = a - a / share, a + (q - a) / share
    d = a + (cell.long**2 - cell.short**2) / (e - b).real
    p = d + share * (b - d)
    sketch = Sketch(
        points=places(O=0, C=cell.crank, Q=q, A=a, B=b, D=d, E=e, P=p),
        links={"frame": "OC", "crank": "CQ", "rocker": "ABO", "driven": "AEQ", "tracer": "BDP", "tie": "DE"},
        driver="crank",
    )
    return guiding(sketch, (-swing, swing), line_distance=p.real)


def _swing(crank: float, nearest: float, farthest: float, others: str) -> float:
    """The crank's usual angle to each side, for a cell that works with Q between those distances from O."""
    spare = 0.01 * (farthest - nearest)
    low, high = (nearest + spare) / 2, (farthest - spare) / 2
    if not low <= crank <= high:
        raise InputError(
            f"crank = {crank:g} would fold the cell; with this {others} it must be "
            f"between {low:.5g} and {high:.5g}"
        )
    return _USED * 2 * math.degrees(math.acos(nearest / (2 * crank)))
