"""What each method is asked."""

from typing import Annotated

from pydantic import Field

from cadmech.kit import Angle, DataFile, Length, Number, Offset, Parameters, Point

MOST_ROWS = 1000
LEAST_SWING = 2


# What several tasks ask. A base class would put these before each task's own.
_FullTurn = Annotated[bool, Field(description="The crank must turn right round, as for a motor.")]
_Origin = Annotated[Point, Field(description="Where the crank's pivot A stands.")]
_GroundAngle = Annotated[Angle, Field(description="The direction from A to D.")]
_Transmission = Annotated[
    Angle, Field(ge=1, lt=90, description="The least allowed: BCD stays this far from 0° and from 180°.")
]


class Positions(Parameters):
    positions: tuple[tuple[Offset, Offset, Angle], ...] = Field(
        ((0, 100, 0), (50, 120, -15), (100, 110, -40)),
        description="Two or three of [x, y, angle]: the point P, and the direction of a line on the coupler.",
    )
    file: DataFile | None = Field(None, description="A CSV file of x, y, angle, in place of positions.")
    crank_pivot: Point | None = Field(None, description="A. Left out: free.")
    rocker_pivot: Point | None = Field(None, description="D. Left out: free.")
    crank_pin: Point | None = Field(None, description="B, in the first position. Left out: free.")
    rocker_pin: Point | None = Field(None, description="C, in the first position. Left out: free.")
    full_turn: _FullTurn = False
    transmission_angle: _Transmission = 10


class Function(Parameters):
    pairs: tuple[tuple[Angle, Angle], ...] = Field(
        ((45, 75), (90, 94), (135, 116)),
        description="Three or more of [crank, rocker]: the directions of AB and DC.",
    )
    file: DataFile | None = Field(None, description="A CSV file of crank, rocker, in place of pairs.")
    relative: bool = Field(
        False, description="Only the changes of angle count: each link may start anywhere."
    )
    ground: Length = Field(150, description="From A to D. It sets the size.")
    origin: _Origin = (0, 0)
    ground_angle: _GroundAngle = 0
    tolerance: Annotated[Angle, Field(ge=1e-3)] = Field(1, description="Of the rocker's angle.")
    full_turn: _FullTurn = False
    transmission_angle: _Transmission = 10


class CrankRocker(Parameters):
    swing: Annotated[Angle, Field(ge=LEAST_SWING, lt=180)] = Field(45, description="Of the rocker.")
    time_ratio: Annotated[Number, Field(ge=1)] = Field(
        1.15, description="The slower swing's time over the quicker one's."
    )
    rocker: Length | None = Field(None, description="From D to C. Left out: to suit ground, or else 80.")
    ground: Length | None = Field(None, description="From A to D. Left out: free.")
    origin: _Origin = (0, 0)
    ground_angle: _GroundAngle = 0
    transmission_angle: _Transmission = 10


class CouplerCurve(Parameters):
    points: tuple[Point, ...] = Field(
        ((0, 0), (30, -2), (60, 0), (70, 14), (48, 30), (12, 22)),
        description="Three or more of [x, y], in the order in which P passes them.",
    )
    crank_angles: tuple[Angle, ...] | None = Field(
        None, description="The direction of AB at each point. Left out: free."
    )
    file: DataFile | None = Field(
        None, description="A CSV file of x, y and perhaps the crank angle, in place of points."
    )
    relative: bool = Field(False, description="Only the changes of crank angle count.")
    tolerance: Annotated[Offset, Field(ge=1e-3)] | None = Field(
        None, description="How far P may miss a point. Left out: 2 % of the points' spread."
    )
    full_turn: _FullTurn = True
    transmission_angle: _Transmission = 10
