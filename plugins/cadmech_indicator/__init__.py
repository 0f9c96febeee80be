"""Engine indicators: a small piston's rise, magnified along a straight line."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_indicator.levers import Simplex, SixFold, Thomson, crosby, dobbie_mcinnes, simplex, thomson
from cadmech_indicator.watt import Watt, watt


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    kinds = (
        ("simplex", "is a true pantograph", Simplex, simplex),
        ("crosby", "has a short guide link on its piston link", SixFold, crosby),
        ("thomson", "is a grasshopper, pushed by its pencil lever", Thomson, thomson),
        ("dobbie-mcinnes", "is a grasshopper, pushed by its guide link", SixFold, dobbie_mcinnes),
        ("watt", "has two levers, and the pencil on their coupler", Watt, watt),
    )
    return [
        MechanismType(f"{name}-indicator", "pantograph", f"An engine indicator that {how}.", given, build)
        for name, how, given, build in kinds
    ]
