"""What to change when the parts find no room. Each piece of advice has been tried."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from cadmech.errors import InputError, listed
from cadmech.layout.sizes import NoRoom, Sizes
from cadmech.model.mechanism import Mechanism
from cadmech.model.parts import Construction
from cadmech.motion.drive import travels
from cadmech.motion.travel import Travel
from cadmech.spec.hints import options
from cadmech.spec.parameters import Parameters
from cadmech.spec.tables import Limits, Spec, Stock
from cadmech.spec.units import LENGTH

_GROWTHS = (1.25, 1.5, 2, 3, 5, 10, 20)
_MOST_LINKS = 30  # Each try costs as much as the refusal did, which must stay quick.


def construct_or_advise(
    mechanism: Mechanism, parameters: Parameters, travel: Travel, spec: Spec
) -> Construction:
    try:
        return mechanism.construct(travel, spec)
    except NoRoom as error:
        problem, sizes = str(error), error.sizes

    def works(other: Spec, over: Travel = travel) -> bool:
        with suppress(InputError):
            return len(travel.skeleton.links) <= _MOST_LINKS and bool(mechanism.construct(over, other))
        return False

    lengths = _lengths(parameters)
    advice = next(_settings_to_drop(spec, works), None)
    if not advice and spec.drive.get("range") and works(spec, travels(mechanism, mechanism.usual_range)[1]):
        advice = "There is room without drive.range; leave it out"
    advice = advice or _growth(lengths, sizes, spec, works)
    if not advice:
        keys = listed(lengths or type(parameters).model_fields)
        advice = f"Change {keys}, or try another stock.pin_diameter or drive.range"
    raise InputError(f"{problem}. {advice}")


def _settings_to_drop(spec: Spec, works: Callable[[Spec], bool]) -> Iterator[str]:
    """Each that is given, and then all of them."""
    stock = {key: value for key, value in spec.stock if value and key != "material"}
    given = {f"stock.{key}": value for key, value in stock.items()}
    if spec.check.clearance > Limits().clearance:
        given["check.clearance"] = spec.check.clearance
    for keys in [[key] for key in given] + [[*given]] * (len(given) > 1):
        dropped = spec.stock.model_copy(update={key: None for key in stock if f"stock.{key}" in keys})
        if works(_with(spec, dropped, Limits() if "check.clearance" in keys else spec.check)):
            named = listed(f"{key} = {given[key]:g}" for key in keys)
            yield f"There is room without {named}; leave {'them' if keys[1:] else 'it'} out"


def _growth(lengths: dict[str, float], sizes: Sizes, spec: Spec, works: Callable[[Spec], bool]) -> str | None:
    """A larger design has the room that this one would have with smaller pins and gaps."""

    def shrunk(growth: float) -> Spec:
        own = {"pin_diameter": sizes.pin_diameter / growth, "fit": sizes.fit / growth}
        stock = spec.stock.model_copy(update=own | {"thickness": sizes.thickness})
        return _with(spec, stock, Limits(clearance=sizes.clearance / growth))

    index = bisect_left(_GROWTHS, True, key=lambda growth: works(shrunk(growth)))
    if index == len(_GROWTHS):
        return None
    growth = _GROWTHS[index]
    grown = ", ".join(f"{key} = {growth * value:g}" for key, value in lengths.items())
    return (
        f"Make every length {growth:g} times as great{grown and f' ({grown})'} with stock.pin_diameter = "
        f"{sizes.pin_diameter:g} and stock.fit = {sizes.fit:g}; or divide those two and check.clearance by "
        f"{growth:g}"
    )


def _with(spec: Spec, stock: Stock, check: Limits) -> Spec:
    return spec.model_copy(update={"stock": stock, "check": check})


def _lengths(parameters: Parameters) -> dict[str, Any]:
    """The parameters that are one length each, and are set."""
    fields = type(parameters).model_fields
    return {key: value for key, value in parameters if value and LENGTH in options(fields[key])}
