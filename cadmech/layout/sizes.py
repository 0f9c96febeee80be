"""The sizes of pins, plates and gaps, chosen to suit a mechanism's scale."""

import math
from dataclasses import dataclass
from itertools import combinations

from cadmech.errors import InputError
from cadmech.model.skeleton import Skeleton
from cadmech.spec.tables import Spec

_PREFERRED = (1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0)
_THINNEST_PIN = 1.5  # mm


@dataclass(frozen=True)
class Sizes:
    """All in mm. Layer 0 is the base plate; heads, caps and washers lie in the space between two layers."""

    pin_diameter: float
    thickness: float
    fit: float
    clearance: float

    @property
    def play(self) -> float:
        """The running gap on each side of a joint."""
        return self.fit / 2

    @property
    def hole_radius(self) -> float:
        return (self.pin_diameter + self.fit) / 2

    @property
    def head_radius(self) -> float:
        return 0.85 * self.pin_diameter

    @property
    def head_height(self) -> float:
        return max(round(0.35 * self.thickness, 1), 1.0)

    @property
    def boss_radius(self) -> float:
        """Of a link around a pin."""
        return 1.25 * self.pin_diameter

    @property
    def margin(self) -> float:
        """What the layout leaves between parts in one layer: the clearance, after the joints' play."""
        return self.clearance + 2 * self.fit

    @property
    def pitch(self) -> float:
        """From one layer to the next."""
        return round(self.thickness + self.head_height + self.fit + self.clearance + 0.1, 6)

    def bottom(self, layer: int) -> float:
        return layer * self.pitch

    def top(self, layer: int) -> float:
        return layer * self.pitch + self.thickness

    def as_stock(self, spec: Spec) -> dict[str, float | str]:
        """The `[stock]` table that would ask for these sizes."""
        own = {"thickness": self.thickness, "pin_diameter": self.pin_diameter, "fit": self.fit}
        return {**own, "material": spec.stock.material}

    def require_workable(self) -> None:
        if not 0.002 <= self.fit <= 0.3 * self.pin_diameter:
            raise InputError(
                f"stock.fit = {self.fit:g} does not suit pins of {self.pin_diameter:g} mm, whose heads must "
                f"cover the holes; use from 0.002 to {0.3 * self.pin_diameter:.3g} mm"
            )
        if self.thickness < 0.1:
            raise InputError(f"stock.thickness = {self.thickness:g} is too thin to make; use 0.1 mm or more")


class NoRoom(InputError):
    """The parts cannot be made at these `sizes`. The message leaves it to the host to say what would work."""

    def __init__(self, problem: str, sizes: Sizes) -> None:
        super().__init__(problem)
        self.sizes = sizes


def preferred(size: float) -> float:
    """The largest round size that is not above `size`."""
    decade = 10.0 ** math.floor(math.log10(size) + 1e-9)
    return round(max(step for step in _PREFERRED if step * decade <= size * (1 + 1e-8)) * decade, 6)


def choose_sizes(spec: Spec, suited_pin: float, suited_thickness: float | None = None) -> Sizes:
    """What the spec asks for, and the rest to go with a pin of about `suited_pin`."""
    stock = spec.stock
    pin = stock.pin_diameter or preferred(max(suited_pin, _THINNEST_PIN))
    share, least, most = (0.015, 0.05, 0.3) if stock.is_metal else (0.05, 0.2, 0.6)
    fit = stock.fit or round(min(max(share * pin, least), most, 0.25 * pin), 3)
    return Sizes(
        pin, stock.thickness or preferred(suited_thickness or pin * 5 / 6), fit, spec.check.clearance
    )


def linkage_sizes(skeleton: Skeleton, spec: Spec) -> Sizes:
    """Pins a twenty-fifth of the longest link, but thin enough for the closest two to clear each other."""
    joints = {pin.name for pin in skeleton.pins} | {slide.point for slide in skeleton.slides}
    spans = [
        abs(points[a] - points[b])
        for points in skeleton.links.values()
        for a, b in combinations(joints & points.keys(), 2)
    ]
    return choose_sizes(spec, min(max(skeleton.size / 25, 3.0), min(spans, default=math.inf) / 2.6))
