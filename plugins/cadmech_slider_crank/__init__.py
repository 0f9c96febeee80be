"""The slider-crank and its relatives."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_slider_crank.engine import SliderCrank, slider_crank
from cadmech_slider_crank.oldham import OldhamCoupling, oldham_coupling


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    engine = "A crank, a connecting rod and a slider, in line or offset."
    oldham = "A sliding disc joins two parallel shafts that are out of line."
    return [
        MechanismType("slider-crank", "slider-crank", engine, SliderCrank, slider_crank),
        MechanismType("oldham-coupling", "slider-crank", oldham, OldhamCoupling, oldham_coupling),
    ]
