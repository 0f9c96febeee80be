"""The inversions of the slider-crank, as the engines that use them."""

from cadmech.kit import MechanismType
from cadmech_slider_crank.aero import radial_engine, rotary_engine
from cadmech_slider_crank.oscillating import OscillatingCylinder, oscillating_cylinder
from cadmech_slider_crank.pump import PendulumPump, pendulum_pump
from cadmech_slider_crank.star import Star

ENGINES: list[MechanismType] = [
    MechanismType(
        "oscillating-cylinder",
        "slider-crank",
        "An engine with no connecting rod: the cylinder rocks to follow the crank.",
        OscillatingCylinder,
        oscillating_cylinder,
    ),
    MechanismType(
        "pendulum-pump",
        "slider-crank",
        "Steam and pump pistons on one rod, whose flywheel hangs from a pendulum.",
        PendulumPump,
        pendulum_pump,
    ),
    MechanismType(
        "radial-engine",
        "slider-crank",
        "Three to nine fixed cylinders drive one crank through a master rod.",
        Star,
        radial_engine,
    ),
    MechanismType(
        "rotary-engine",
        "slider-crank",
        "Three to nine cylinders turn with the propeller about a fixed crank.",
        Star,
        rotary_engine,
    ),
]
