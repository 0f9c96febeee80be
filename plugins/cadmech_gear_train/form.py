"""The parameters that all gears share."""

import math
from typing import Annotated, Any

from pydantic import Field, model_validator

from cadmech.kit import CONTACT_GAP, Angle, Count, Gap, InputError, Length, Number, Parameters

FEWEST_TEETH, MOST_TEETH = 8, 500
Teeth = Annotated[Count, Field(ge=FEWEST_TEETH, le=MOST_TEETH)]
Shift = Annotated[Number, Field(ge=-1, le=1.5)]
Module = Annotated[Length, Field(ge=0.1, le=100)]


class ToothForm(Parameters):
    module: Module = Field(2, description="The pitch diameter for each tooth.")
    diametral_pitch: Annotated[Number, Field(ge=0.26, le=250)] | None = Field(
        None, description="Teeth for each inch of pitch diameter, in place of module.", examples=[12]
    )
    pressure_angle: Annotated[Angle, Field(ge=14, le=30)] = Field(
        20, description="Of the rack that cuts the teeth."
    )
    backlash: Gap | None = Field(
        None, description="The play in each mesh, along the pitch circle. Left out: to suit.", examples=[0.2]
    )

    @model_validator(mode="before")
    @classmethod
    def _module_from_pitch(cls, data: Any) -> Any:
        pitch = data.get("diametral_pitch") if isinstance(data, dict) else None
        if isinstance(pitch, int | float) and 0.26 <= pitch <= 250 and "module" not in data:
            return data | {"module": 25.4 / pitch}
        return data

    @model_validator(mode="after")
    def _pitch_agrees(self) -> "ToothForm":
        if self.diametral_pitch and not math.isclose(self.module * self.diametral_pitch, 25.4, rel_tol=1e-6):
            raise ValueError(
                f"module = {self.module:g} and diametral_pitch = "
                f"{self.diametral_pitch:g} disagree; leave one out"
            )
        return self

    def play(self, module: float) -> float:
        """The backlash. It is never less than the gap that the check needs on both flanks."""
        if self.backlash is None:
            return min(max(0.1 * module, 0.05), 0.6, 0.25 * module)
        if self.backlash > 0.5 * module:
            raise InputError(
                f"backlash = {self.backlash:g} would leave little of teeth "
                f"of module {module:g}; it is in mm, "
                f"and must be {0.5 * module:g} or less"
            )
        return max(self.backlash, 2.5 * CONTACT_GAP)
