"""What a user gives for a belt drive."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from cadmech.kit import Angle, Count, Force, Length, Number, Offset, Parameters

_Ratio = Annotated[Number, Field(ge=0.05, le=20)]
_Amount = Annotated[Number, Field(ge=1e-6)]
_Size = Annotated[Length, Field(ge=0.1)]


class Idler(Parameters):
    diameter: _Size = Field(description="Pitch diameter.")
    along: Length | None = Field(None, description="How far along the slack run from the driver.")
    depth: Offset | None = Field(None, description="How far it pushes that run in; if negative, out.")


class Stage(Parameters):
    driver: _Size = Field(description="Pitch diameter of the pulley that drives.")
    driven: _Size = Field(description="Pitch diameter of the pulley that is driven.")
    center_distance: Length = Field(description="Between the two shafts.")
    crossed: StrictBool = Field(False, description="Whether the belt crosses, to reverse the turn.")
    idler: Idler | None = Field(None, description="A pulley that bears on the slack run.")
    step_ratios: tuple[_Ratio, ...] = Field(
        (), max_length=5, description="Driven over driver diameter, for each further step."
    )
    step: Count = Field(1, ge=1, description="The step that the belt is on.")


class BeltDrive(Parameters):
    stages: tuple[Stage, ...] = Field(
        (Stage(driver=40, driven=100, center_distance=160),),
        max_length=4,
        description="One for each belt: driver and driven (pitch diameters) and center_distance; "
        "and if wanted crossed, idler, step_ratios and step.",
    )
    belt: Literal["flat", "v"] = Field("flat", description="The belts' section.")
    belt_width: _Size | None = Field(
        None, description="Across the belt's back. Left out: to suit the pulleys.", examples=[10]
    )
    belt_thickness: _Size | None = Field(
        None, description="From its back to its inner face. Left out: to suit the width.", examples=[1.5]
    )
    groove_angle: Angle = Field(38, ge=20, le=60, description="Between the flanks of a V belt.")
    slip: Number = Field(0, ge=0, le=0.5, description="The fraction of speed that each stage loses.")
    friction: Number = Field(0.3, ge=0.01, le=2, description="Coefficient between belt and pulley.")
    max_tension: Annotated[Force, Field(ge=1e-6)] | None = Field(
        None, description="The most that a belt may carry. Left out: from max_stress.", examples=[30]
    )
    max_stress: _Amount | None = Field(
        None, description="In MPa, in place of max_tension. Left out: 2.", examples=[2]
    )
    mass_per_meter: _Amount | None = Field(
        None, description="In kg/m. Without it or density, no centrifugal tension counts.", examples=[0.02]
    )
    density: _Amount | None = Field(
        None, description="Of the belt in kg/m³, in place of mass_per_meter.", examples=[1150]
    )
    power: _Amount | None = Field(
        None, description="In W at the input: what the belts have to carry.", examples=[0.5]
    )
