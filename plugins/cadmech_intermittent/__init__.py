"""Drives that move in steps."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_intermittent.geneva import Geneva, geneva
from cadmech_intermittent.ratchet import Ratchet, ratchet


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    family = "intermittent"
    return [
        MechanismType(
            "geneva", family, "A pin turns a slotted wheel one step, and a disc locks it.", Geneva, geneva
        ),
        MechanismType("ratchet", family, "A rocking arm steps a wheel on with two pawls.", Ratchet, ratchet),
    ]
