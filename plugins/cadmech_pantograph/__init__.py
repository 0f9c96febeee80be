"""Linkages of parallelograms, that copy a motion or keep a direction."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_pantograph import drafting, pantograph, ruler, tongs


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    return [
        MechanismType(
            "pantograph",
            "pantograph",
            "Copies a figure larger, smaller or inverted.",
            pantograph.Pantograph,
            pantograph.build,
        ),
        MechanismType(
            "drafting-machine",
            "pantograph",
            "Two parallelograms carry a pair of rules over a board without turning them.",
            drafting.DraftingMachine,
            drafting.build,
        ),
        MechanismType(
            "parallel-ruler",
            "pantograph",
            "Two rules that two links keep parallel.",
            ruler.ParallelRuler,
            ruler.build,
        ),
        MechanismType(
            "lazy-tongs",
            "pantograph",
            "Crossed bars that turn a short push into a long reach.",
            tongs.LazyTongs,
            tongs.build,
        ),
    ]
