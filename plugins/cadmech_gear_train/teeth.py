"""One gear's outline: involute flanks, and the root that a rack with rounded tips would cut.

*Roll* is the angle unwound from the base circle: an involute point is at base radius × √(1 + roll²).
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from cadmech.kit import Arc, Array, InputError, Line, Loop, fit_spline, repeated

ADDENDUM, DEDENDUM = 1.0, 1.25  # In modules.
_NARROWEST_TIP = 0.15  # In modules.


def involute(angle: float) -> float:
    return math.tan(angle) - angle


def root_of(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function that is negative at `low` and positive at `high` changes sign."""
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return high


@dataclass(frozen=True)
class Gear:
    """A tooth is centered on +X; for an internal gear, a gap, which has the shape of an external tooth.

    `thinning` is the tooth's share of the backlash, along the pitch circle. `tip_limit` and `root_limit`
    are the radii that its mates leave room for.
    """

    teeth: int
    module: float
    pressure_angle: float
    shift: float = 0.0
    thinning: float = 0.0
    is_internal: bool = False
    tip_limit: float | None = None
    root_limit: float | None = None

    @property
    def pitch_radius(self) -> float:
        return self.module * self.teeth / 2

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.pressure_angle)

    @cached_property
    def root_radius(self) -> float:
        if not self.is_internal:
            return self.pitch_radius - self.module * (DEDENDUM - self.shift)
        return self._short_of_a_point(
            self.root_limit or self.pitch_radius + self.module * (DEDENDUM + self.shift), 0.3
        )

    @property
    def full_tip_radius(self) -> float:
        return self.pitch_radius + self.module * (self.shift + (-ADDENDUM if self.is_internal else ADDENDUM))

    @cached_property
    def tip_radius(self) -> float:
        if self.is_internal:
            return max(self.tip_limit or self.full_tip_radius, 1.0001 * self.base_radius)
        return self._short_of_a_point(min(self.full_tip_radius, self.tip_limit or math.inf))

    def _short_of_a_point(self, radius: float, share: float = 1.0) -> float:
        def too_narrow(radius: float) -> float:
            return share * _NARROWEST_TIP * self.module - 2 * radius * self.half_angle(radius)

        return root_of(too_narrow, self.base_radius, radius) if too_narrow(radius) > 0 else radius

    @property
    def _half_thickness(self) -> float:
        """On the pitch circle."""
        nominal = self.module * (math.pi / 4 + self.shift * math.tan(self.pressure_angle))
        return nominal + (self.thinning if self.is_internal else -self.thinning) / 2

    def roll(self, radius: float) -> float:
        return math.sqrt(max((radius / self.base_radius) ** 2 - 1, 0.0))

    def half_angle(self, radius: float) -> float:
        """From the tooth's middle to its involute."""
        at_base = self._half_thickness / self.pitch_radius + involute(self.pressure_angle)
        return at_base - involute(math.atan(self.roll(radius)))

    def _flank(self, roll: Array) -> Array:
        return self.base_radius * (1 + 1j * roll) * np.exp(1j * (self.half_angle(0) - roll))

    @cached_property
    def _cutter(self) -> tuple[float, float]:
        """The radius of the rack's rounded tip, and how far its center is inside the pitch circle."""
        sine, cosine = math.sin(self.pressure_angle), math.cos(self.pressure_angle)
        widest = (math.pi / 4 * cosine - DEDENDUM * sine) / (1 - sine)
        radius = self.module * min((DEDENDUM - ADDENDUM) / (1 - sine), 0.9 * widest)
        return radius, self.pitch_radius - self.root_radius - radius

    def _fillet(self, slant: Array) -> Array:
        """What the rack's tip cuts while its normal, through the pitch point, is `slant` off the radius."""
        (radius, depth), angle = self._cutter, self.pressure_angle
        aside = -depth * np.tan(slant)
        at_rest = self._half_thickness + depth * math.tan(angle) + radius / math.cos(angle)
        point = self.pitch_radius - depth + 1j * aside - radius * np.exp(1j * slant)
        return point * np.exp(1j * (at_rest - aside) / self.pitch_radius)

    @property
    def _lowest_roll(self) -> float:
        """Where the straight side of the rack stops cutting. Below zero, its tip cuts into the involute."""
        radius, depth = self._cutter
        return (
            math.tan(self.pressure_angle)
            - (depth / math.sin(self.pressure_angle) + radius) / self.base_radius
        )

    @property
    def is_undercut(self) -> bool:
        """By enough to see: 17 teeth at 20° are not."""
        return not self.is_internal and self._lowest_roll < -0.005

    @property
    def shift_without_undercut(self) -> float:
        return self.shift - self._lowest_roll * self.base_radius * math.sin(self.pressure_angle) / self.module

    @cached_property
    def _junction(self) -> tuple[float, float]:
        """The fillet's slant and the involute's roll where the two meet."""
        last = math.pi / 2 - self.pressure_angle
        if self._lowest_roll >= 0:
            return last, self._lowest_roll

        def fillet(slant: float) -> complex:
            return complex(self._fillet(np.array(slant)))

        first = root_of(lambda slant: abs(fillet(slant)) - self.base_radius, 0.0, last)
        slant = root_of(
            lambda slant: cmath.phase(fillet(slant)) - self.half_angle(abs(fillet(slant))), first, last
        )
        return slant, self.roll(abs(fillet(slant)))

    @property
    def form_roll(self) -> float:
        """Where an external gear's involute starts."""
        return self._junction[1]

    @property
    def reachable_roll(self) -> float:
        """How far down a mate's tip may come: a fillet stands in its way, and an undercut does not."""
        return max(self._lowest_roll, 0.0)

    def require_teeth(self) -> None:
        inner, outer = sorted((self.root_radius, self.tip_radius))
        is_whole = self.half_angle(inner) < math.pi / self.teeth
        if not self.is_internal:
            neck = np.angle(self._fillet(np.linspace(0, self._junction[0], 30))).min()
            is_whole = self.roll(outer) > self.form_roll + 0.01 and neck * inner > 0.1 * self.module
        if not is_whole:
            raise InputError(
                f"a profile shift of {self.shift:g} leaves a gear of "
                f"{self.teeth} teeth no working flank; use one "
                f"nearer {max(self.shift_without_undercut, 0):.2f}, more teeth, or less backlash"
            )

    @cached_property
    def outline(self) -> Loop:
        """Counter-clockwise."""
        inner, outer = sorted((self.root_radius, self.tip_radius))
        sides: list[tuple[Callable[[Array], Array], float, float]]
        if self.is_internal:
            sides = [(self._flank, self.roll(inner), self.roll(outer))]
        else:
            sides = [(self._fillet, 0.0, self._junction[0]), (self._flank, self.form_roll, self.roll(outer))]
        up = [fit_spline(partial(_mirrored, curve), low, high) for curve, low, high in sides]
        down = [fit_spline(curve, high, low) for curve, low, high in reversed(sides)]
        crest, foot = cmath.phase(down[0].start), cmath.phase(down[-1].end)
        between = Arc(0j, inner, foot, math.tau / self.teeth - 2 * foot)
        return repeated((*up, Arc(0j, outer, -crest, 2 * crest), *down, between), self.teeth)


def _mirrored(curve: Callable[[Array], Array], at: Array) -> Array:
    return curve(at).conjugate()


def rack_teeth(count: int, module: float, pressure_angle: float, thinning: float) -> Loop:
    """From right to left along the pitch line y = 0, pointing up, centered on x = 0. It is not closed."""
    pitch, slope = math.pi * module, math.tan(pressure_angle)
    half, corners = pitch / 4 - thinning / 2, []
    for index in range(count):
        middle = pitch * ((count - 1) / 2 - index)
        for side, height in ((1, -DEDENDUM), (1, ADDENDUM), (-1, ADDENDUM), (-1, -DEDENDUM)):
            corners.append(complex(middle + side * (half - height * module * slope), height * module))
    return tuple(map(Line, corners, corners[1:]))
