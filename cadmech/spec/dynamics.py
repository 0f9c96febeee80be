"""The `[dynamics]` table."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, WrapValidator, model_validator
from pydantic_core import PydanticCustomError, ValidationError

from cadmech import limits
from cadmech.spec.files import DataFile
from cadmech.spec.parameters import Parameters
from cadmech.spec.spelling import Names
from cadmech.spec.units import Force, Gap, Gravity, Mass, MomentOfInertia, Number, Offset, Stiffness, Torque


def _one_of(ways: str) -> WrapValidator:
    """One plain message, in place of one for each way that the value might have been written."""

    def validated(value: Any, validate: Any) -> Any:
        try:
            return validate(value)
        except ValidationError as error:
            causes = (str(one["ctx"]["error"]) for one in error.errors() if one["type"] == "value_error")
            reason = next(filter(None, causes), f"must be {ways}")
            raise PydanticCustomError("one_of", "{reason}", {"reason": reason}) from None

    return WrapValidator(validated)


def _with_z(value: Any) -> Any:
    return [*value, 0] if isinstance(value, list | tuple) and len(value) == 2 else value


def _rising(rows: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if len(rows) < 2 or any(a[0] > b[0] for a, b in pairwise(rows)):
        raise ValueError
    return rows


Link = Annotated[str, Names("link")]
_InThePlane = BeforeValidator(_with_z, json_schema_input_type=list[float | str])
Spot = Annotated[
    Annotated[str, Names("point")] | Annotated[tuple[Offset, Offset, Offset], _InThePlane],
    _one_of("a point's name, or [along, across] on the link"),
]
Table = Annotated[
    DataFile | Annotated[tuple[tuple[Number, Number], ...], AfterValidator(_rising)],
    _one_of("a CSV file, or two or more rows [at, factor] with at rising"),
]


class GivenMass(Parameters):
    """What is left out comes from the solids, if they count."""

    mass: Mass | None = None
    center: Spot | None = None
    inertia: MomentOfInertia | None = Field(None, description="About the center, and the link's own axis.")


class GivenLoad(Parameters):
    link: Link
    point: Spot | None = Field(None, description="Where the force acts. Left out: the link's first point.")
    force: Annotated[tuple[Force, Force, Force], _InThePlane] | None = None
    torque: Torque | None = Field(None, description="About the link's own axis.")
    table: Table | None = Field(None, description="What to multiply them by, over the cycle.")
    against: Link = Field("frame", description="The link that takes the reaction. The force turns with it.")
    resists: StrictBool = Field(False, description="It turns round as needed, to oppose the motion.")

    @model_validator(mode="after")
    def _acts(self) -> Self:
        if self.force is None and self.torque is None:
            raise ValueError("must have a force or a torque")
        return self


class GivenSpring(Parameters):
    link: Link
    point: Spot
    anchor: Spot = Field(description="Its other end.")
    against: Link = Field("frame", description="The link that holds the anchor.")
    rate: Stiffness
    free_length: Gap


class Dynamics(Parameters):
    """Masses and loads. With this table, even an empty one, forces are worked out."""

    gravity: Annotated[tuple[Gravity, Gravity, Gravity], _InThePlane] = (0, 0, 0)
    from_solids: StrictBool = Field(True, description="False: only the masses listed here count.")
    masses: dict[Link, GivenMass] = Field(default_factory=dict)
    loads: tuple[GivenLoad, ...] = Field((), max_length=limits.LOADS)
    springs: tuple[GivenSpring, ...] = Field((), max_length=limits.LOADS)
    friction: Annotated[Number, Field(ge=0, le=2)] = Field(0, description="The coefficient at every pin.")
    fluctuation: Annotated[Number, Field(gt=0, le=1)] = Field(
        0.05, description="The range of speed that a flywheel may allow, over the mean speed."
    )
    output: Annotated[str, Names("link or point")] | None = Field(
        None, description="The link or point that mechanical advantage is given for."
    )
