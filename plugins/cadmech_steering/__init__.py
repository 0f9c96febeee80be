"""Steering gears: two knuckles on an axle, joined so that both wheels roll about one center."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_steering import ackermann, davis


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    nearly = "Two wheels steered through a tie rod behind the axle: all pins, and nearly correct."
    exactly = "Two wheels steered through slotted arms and a sliding bar: correct at every angle."
    return [
        MechanismType("ackermann", "steering", nearly, ackermann.Ackermann, ackermann.build),
        MechanismType("davis", "steering", exactly, davis.Davis, davis.build),
    ]
