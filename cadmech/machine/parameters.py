"""A machine's part of a spec file."""

from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, StringConstraints, ValidationError, ValidationInfo, field_validator

from cadmech.errors import InputError, suggest
from cadmech.spec.parameters import Parameters
from cadmech.spec.spelling import KeysOf, Names, Speller, meant
from cadmech.spec.units import Angle

if TYPE_CHECKING:
    from cadmech.host.hooks import MechanismType

_DEFAULT: Any = {
    "gears": {"mechanism": "gear-train", "parameters": {"module": 2, "stages": [[18, 36]]}},
    "wiper": {"mechanism": "four-bar", "driven_by": "gears.output"},
}


def kind_of(name: str) -> "MechanismType":
    from cadmech.host.registry import installed  # The catalog holds the machine too.

    return installed().mechanism(name)


def _respelled(mechanism: Any, parameters: Any) -> Any:
    with suppress(InputError):
        return Speller().respelled(kind_of(str(mechanism)).parameters, parameters)
    return parameters


class Member(Parameters):
    mechanism: Annotated[str, Names("mechanism")] = Field(description="A name from `cadmech list`.")
    like: str | None = Field(
        None, exclude=True, description="An earlier member, whose mechanism and other parameters it has."
    )
    parameters: Annotated[Any, KeysOf()] = Field(default_factory=dict, description="The mechanism's own.")
    driven_by: str | None = Field(None, description='The shaft that turns its driver, as "member.link".')
    rotation: Angle = Field(0, description="Of the whole member, about that shaft.")
    phase: Angle | None = Field(
        None, description="Its own `at` when the machine is at home. Left out: its home."
    )

    @field_validator("parameters")
    @classmethod
    def _as_its_own_model(cls, value: Any, info: ValidationInfo) -> Any:
        """What will not do is kept as it is, for building to refuse in the member's own terms."""
        if not isinstance(value, dict | Parameters):
            raise ValueError("must be a table")
        with suppress(KeyError, InputError, ValidationError):
            return kind_of(info.data["mechanism"]).parameters.model_validate(value, context=info.context)
        return value


class Machine(Parameters):
    members: dict[Annotated[str, StringConstraints(pattern=r"^[\w-]+$")], Member] = Field(
        _DEFAULT,
        description="By name. The first has the drive, and each other one is driven_by a shaft.",
    )

    @field_validator("members", mode="before")
    @classmethod
    def _with_likenesses(cls, members: Any) -> Any:
        """A member that is `like` an earlier one has its mechanism, and the parameters that it leaves out."""
        if not isinstance(members, dict):
            return members
        done = dict[str, Any]()
        for name, own in members.items():
            done[name] = own
            if isinstance(own, dict) and "like" in own:
                like, own = meant(str(own["like"]), done), {key: own[key] for key in own if key != "like"}
                if like == name or not isinstance(model := done.get(like), dict):
                    earlier = list(done)[:-1]
                    raise ValueError(f"{name}.like = '{like}' is no earlier member; {suggest(like, earlier)}")
                tables = [
                    _respelled(model.get("mechanism"), one.get("parameters", {})) for one in (model, own)
                ]
                merged = tables[0] | tables[1] if all(isinstance(one, dict) for one in tables) else tables[1]
                done[name] = {"mechanism": model.get("mechanism")} | own | {"parameters": merged}
        return done
