"""The four-bar linkage, and machines that are built on it."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_four_bar.beam_engine import BeamEngine, beam_engine
from cadmech_four_bar.coupled_wheels import CoupledWheels, coupled_wheels
from cadmech_four_bar.plain import FourBar, four_bar
from cadmech_four_bar.synthesis import SYNTHESES


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    plain = "A crank and a rocker joined by a coupler, in every Grashof class."
    wheels = "A side rod turns two or three locomotive wheels together."
    engine = "A piston rocks a beam, which turns a flywheel."
    return [
        MechanismType("four-bar", "four-bar", plain, FourBar, four_bar, SYNTHESES),
        MechanismType("coupled-wheels", "four-bar", wheels, CoupledWheels, coupled_wheels),
        MechanismType("beam-engine", "four-bar", engine, BeamEngine, beam_engine),
    ]
