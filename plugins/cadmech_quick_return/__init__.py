"""Quick-return drives: a ram that cuts slowly and comes back fast."""

from cadmech.kit import Mechanism, MechanismType, hookimpl
from cadmech_quick_return.dimensions import QuickReturn, slotted_lever_dimensions, whitworth_dimensions
from cadmech_quick_return.drive import quick_return


def slotted_lever(given: QuickReturn) -> Mechanism:
    return quick_return(slotted_lever_dimensions(given))


def whitworth(given: QuickReturn) -> Mechanism:
    return quick_return(whitworth_dimensions(given))


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    rocking = "A shaper's drive: a bull wheel rocks a slotted lever, and the ram returns quickly."
    revolving = "A quick return whose slotted lever turns fully, about a pivot inside the crank's circle."
    return [
        MechanismType("slotted-lever", "quick-return", rocking, QuickReturn, slotted_lever),
        MechanismType("whitworth", "quick-return", revolving, QuickReturn, whitworth),
    ]
