"""Flat and V belts on pulleys."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_belt.drive import belt_drive
from cadmech_belt.parameters import BeltDrive


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    summary = "Flat or V belts: open, crossed, compound, with an idler or on stepped pulleys."
    return [MechanismType("belt-drive", "belt", summary, BeltDrive, belt_drive)]
