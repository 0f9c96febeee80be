"""Involute spur gears: trains, planetary sets, and the rack and pinion."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_gear_train.planetary import Planetary, planetary
from cadmech_gear_train.rack import RackAndPinion, rack_and_pinion
from cadmech_gear_train.train import GearTrain, gear_train


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    family = "gear-train"
    return [
        MechanismType(
            "gear-train", family, "Spur gears: simple, compound or reverted.", GearTrain, gear_train
        ),
        MechanismType("planetary", family, "A sun, planets on a carrier, and a ring.", Planetary, planetary),
        MechanismType(
            "rack-and-pinion", family, "A gear drives a straight rack.", RackAndPinion, rack_and_pinion
        ),
    ]
