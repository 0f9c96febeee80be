"""The slider-crank and its relatives."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_slider_crank.engines import ENGINES
from cadmech_slider_crank.oldham import OldhamCoupling, oldham_coupling
from cadmech_slider_crank.plain import SliderCrank, slider_crank
from cadmech_slider_crank.toggle import TogglePress, toggle_press
from cadmech_slider_crank.trammel import EllipticTrammel, elliptic_trammel
from cadmech_slider_crank.yoke import ScotchYoke, scotch_yoke

_KINDS = (
    ("slider-crank", "A crank, a connecting rod and a slider, in line or offset.", SliderCrank, slider_crank),
    ("toggle-press", "A knee that straightens presses with great force.", TogglePress, toggle_press),
    ("scotch-yoke", "A crank pin in a cross slot gives harmonic motion.", ScotchYoke, scotch_yoke),
    ("elliptic-trammel", "A rod on two crossed sliders draws an ellipse.", EllipticTrammel, elliptic_trammel),
    ("oldham-coupling", "A sliding disc joins two shafts out of line.", OldhamCoupling, oldham_coupling),
)


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    return [*(MechanismType(kind[0], "slider-crank", *kind[1:]) for kind in _KINDS), *ENGINES]
