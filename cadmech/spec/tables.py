"""The tables of a spec file. Each declaration gives validation, `show` and `new` alike."""

import math
import re
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator
from pydantic.json_schema import SkipJsonSchema

from cadmech import limits
from cadmech.spec.dynamics import Dynamics, Link
from cadmech.spec.files import DataFile
from cadmech.spec.materials import METALS, Material
from cadmech.spec.parameters import Parameters
from cadmech.spec.spelling import KeysOf, Names
from cadmech.spec.units import (
    Acceleration,
    Angle,
    Count,
    Gap,
    Length,
    Number,
    Offset,
    Speed,
    TurningAcceleration,
    TurningSpeed,
)

FORMAT = 1


class Drive(Parameters):
    speed: float
    acceleration: float
    range: tuple[float, float] | None

    @field_validator("range")
    @classmethod
    def _rises(cls, value: tuple[float, float] | None) -> tuple[float, float] | None:
        if value and value[0] >= value[1]:
            raise ValueError("must run from a lower value to a higher one")
        return value

    @property
    def rates(self) -> tuple[float, float]:
        """First and second time derivatives of the drive coordinate, in radians or mm."""
        return self.speed, self.acceleration


class TurningDrive(Drive):
    speed: TurningSpeed = Field(30, description="Speed of the driver, counter-clockwise positive.")
    acceleration: TurningAcceleration = Field(0, description="Angular acceleration of the driver.")
    range: tuple[Angle, Angle] | None = Field(
        None, description="The part of the cycle that is used. Left out: its usual one.", examples=[[20, 140]]
    )

    @property
    def rates(self) -> tuple[float, float]:
        return self.speed * math.tau / 60, self.acceleration


class SlidingDrive(Drive):
    speed: Speed = Field(50, description="Speed of the driver along its guide.")
    acceleration: Acceleration = Field(0, description="Acceleration of the driver along its guide.")
    range: tuple[Offset, Offset] | None = Field(
        None, description="The part of the stroke that is used. Left out: its usual one.", examples=[[20, 80]]
    )


class Stock(Parameters):
    """How the parts are made."""

    thickness: Length | None = Field(
        None, description="Thickness of links and plates. Left out: to suit the pins.", examples=[5]
    )
    pin_diameter: Length | None = Field(
        None, description="Diameter of the pins. Left out: to suit the links.", examples=[6]
    )
    fit: Length | None = Field(
        None, description="Hole diameter less pin diameter. Left out: to suit the material.", examples=[0.3]
    )
    material: Material = Field("pla", description="What the parts are made of.")

    @property
    def is_metal(self) -> bool:
        return self.material in METALS


class Limits(Parameters):
    """What `check` demands."""

    clearance: Gap = Field(0.2, description="Least gap between parts that should not meet.")


Layer = Annotated[Count, Field(ge=1, le=1000)]


class Layering(Parameters):
    """A stack chosen by hand, in place of the automatic one."""

    layers: dict[Annotated[str, Names("link", only=False)], Layer] | None = Field(
        None, description="The layer of every link, from 1 next to the base. Left out: the thinnest stack."
    )
    top: tuple[Annotated[str, Names("point", only=False)], ...] = Field(
        (), description="With `layers`: the pivots that hang from a top plate."
    )
    top_layer: Layer | None = Field(None, description="The layer of that plate. Left out: above all links.")


class _Brought(Parameters):
    """A user's own solids. They are turned by `rotation`, and then moved to `position`."""

    file: DataFile | None = Field(None, description="A STEP file.")
    shape: SkipJsonSchema[Any] = Field(
        None, exclude=True, repr=False, description="From Python: a Workplane, Shape or Assembly."
    )
    position: tuple[Offset, Offset, Offset] = Field((0, 0, 0), description="Where the solids' origin goes.")
    rotation: tuple[Angle, Angle, Angle] = Field((0, 0, 0), description="About X, then Y, then Z.")
    at: Number | None = Field(
        None, description="They are drawn in place in the assembly at this position. Left out: on their link."
    )
    color: str | None = Field(None, description='As "#rrggbb". Left out: the file\'s own.')

    @field_validator("color")
    @classmethod
    def _is_hex(cls, value: str | None) -> str | None:
        if value is not None and not re.fullmatch("#[0-9a-fA-F]{6}", value):
            raise ValueError('must be like "#3bb273"')
        return value

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.file is None) == (self.shape is None):
            raise ValueError("must have a file, which is STEP; or from Python a shape, but not both")
        return self


class Obstacle(_Brought):
    name: Annotated[str, Field(min_length=1)] | None = Field(None, description="Left out: the file's.")
    link: Link = Field("frame", description="The link that carries it.")


class Replacement(_Brought):
    part: str = Field(description="The generated part that it takes the place of.")


class Spec(Parameters):
    """A mechanism, with its dimensions and how it is driven, made and checked."""

    format: Count = Field(FORMAT, description="The version of the spec format.")
    mechanism: Annotated[str, Names("mechanism")] = Field(description="A name from `cadmech list`.")
    name: str | None = Field(None, description="The assembly's name. Left out: the mechanism's.")
    parameters: Annotated[dict[str, Any], KeysOf()] = Field(
        default_factory=dict, description="The mechanism's own."
    )
    drive: Annotated[dict[str, Any], KeysOf(Drive)] = Field(
        default_factory=dict, description="How it is driven."
    )
    stock: Stock = Field(default_factory=Stock)
    check: Limits = Field(default_factory=Limits)
    layout: Layering = Field(default_factory=Layering)
    dynamics: Dynamics | None = None
    obstacles: tuple[Obstacle, ...] = Field(
        (), max_length=limits.OBSTACLES, description="Your own solids, to be checked against."
    )
    replacements: tuple[Replacement, ...] = Field(
        (), max_length=limits.OBSTACLES, description="Your own solids, in place of parts."
    )

    @field_validator("format")
    @classmethod
    def _is_known(cls, version: int) -> int:
        if version != FORMAT:
            raise ValueError(
                f"must be {FORMAT}" + "; a later format needs a later cadmech" * (version > FORMAT)
            )
        return version
