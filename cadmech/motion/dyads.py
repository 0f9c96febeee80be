"""The five dyads in closed form.

A dyad is two links joined to each other, each held by a link whose motion is known. Each holder is a
`Pivot` (R) or a `Rail` (P). `sign`, +1 or -1, picks one of the two assemblies.

Beside the tracks, a dyad gives its *margin*: positive where it assembles, negative where it cannot, and
zero where its two assemblies meet. There the rates are not finite, and a negative margin gives a
pose with its joints apart; callers keep away from both.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from cadmech.arrays import Series, complex_of, cross, dot
from cadmech.model.track import Bar, Jet, Track, Tracks

# Two guides that near the parallel send their crossing to infinity: stop at this sine.
_LEAST_CROSSING = 0.1
# numpy takes these faster than Python's own numbers, which counts for a few hundred positions.
_HALF, _I = np.array(0.5), np.array(1j)


@dataclass(frozen=True)
class Pivot:
    """The point `own` of `link` is pinned to the point `place` of `holder`."""

    link: str
    holder: str
    place: complex
    own: complex


@dataclass(frozen=True)
class Rail:
    """`link` is turned by `turn` against `holder`, where its origin is at base + s·direction."""

    link: str
    holder: str
    base: complex
    direction: complex
    turn: complex

    def start(self, own: complex) -> complex:
        """Where a point of `link` is on `holder` at s = 0."""
        return self.base + self.turn * own

    def reversed(self) -> "Rail":
        return Rail(self.holder, self.link, -self.base / self.turn, self.direction / self.turn, 1 / self.turn)

    def track(self, holder: Track, own: complex, path: Jet) -> Track:
        return Track(holder.turn * self.turn, holder.rate, holder.accel, {own: path})


class Solution(NamedTuple):
    tracks: dict[str, Track]
    margin: Callable[[], Series]


class Dyad(Protocol):
    @property
    def links(self) -> tuple[str, str]: ...

    def solve(self, known: Tracks, sign: Series) -> Solution: ...

    def side(self, drawn: Tracks) -> float:
        """A number with the sign of the assembly that `drawn` shows; near zero if it shows neither."""


class _Axes:
    """Splits vectors into multiples of two given ones."""

    def __init__(self, first: Series, second: Series) -> None:
        self.first, self.second = first.conjugate(), second.conjugate()
        self.scale = np.divide(1.0, (self.first * second).imag)

    def split(self, vector: Series) -> tuple[Series, Series]:
        return -(self.second * vector).imag * self.scale, (self.first * vector).imag * self.scale


@dataclass(frozen=True)
class _Pinned:
    """A dyad whose links are pinned together at `tip_a` of one and `tip_b` of the other."""

    a: Pivot | Rail
    b: Pivot | Rail
    tip_a: complex
    tip_b: complex

    @property
    def links(self) -> tuple[str, str]:
        return self.a.link, self.b.link


@dataclass(frozen=True)
class RRR(_Pinned):
    """Sign +1 has the middle pin to the left of the line from pivot `a` to pivot `b`."""

    a: Pivot
    b: Pivot

    @property
    def _lengths(self) -> tuple[float, float]:
        return abs(self.tip_a - self.a.own), abs(self.tip_b - self.b.own)

    @cached_property
    def _constants(self) -> tuple[str, Series, Series]:
        """A name for the two pivots, (a² - b²) / 2 and a²."""
        a, b = self._lengths
        return (
            f"{self.a.place} {self.b.holder} {self.b.place}",
            np.array((a * a - b * b) / 2),
            np.array(a * a),
        )

    def solve(self, known: Tracks, sign: Series) -> Solution:
        p, q = known[self.a.holder].point(self.a.place), known[self.b.holder].point(self.b.place)
        key, half_excess, square_a = self._constants
        shared = known[self.a.holder].shared
        # With the span between the pivots as the unit, link a is x + iy.
        span, per_square, along, across, surge, sway = shared.get(key) or shared.setdefault(key, _base(p, q))
        x = per_square * half_excess
        x += _HALF
        y = per_square * square_a
        y -= x * x
        y = np.sqrt(abs(y))
        if isinstance(sign, np.ndarray) or sign < 0:
            y *= sign
        u = complex_of(x, y)
        u *= span

        # i·rate_a·(x + iy) - i·rate_b·(x - 1 + iy) = along + i·across, and its derivative.
        closing = along / y
        rate_b = closing * x
        rate_b += across
        rate_a = rate_b - closing
        inward_a, closing = rate_a * rate_a, rate_b * rate_b
        excess = inward_a - closing
        closing += surge
        closing += excess * x
        closing /= y
        accel_b = excess * y
        accel_b += sway
        accel_b += closing * x
        accel_a = accel_b - closing

        swing = Jet(u, rate_a * _I * u, complex_of(-inward_a, accel_a) * u)
        tip = p.plus(swing)
        tracks: dict[str, Track] = {
            self.a.link: Bar(rate_a, accel_a, {self.a.own: p, self.tip_a: tip}, swing),
            self.b.link: Bar(rate_b, accel_b, {self.b.own: q, self.tip_b: tip}),
        }
        return Solution(tracks, lambda: _sine_squared(*self._lengths, abs(q.value - p.value) ** 2))

    def side(self, drawn: Tracks) -> float:
        p, q = (drawn[pivot.link].point(pivot.own).value for pivot in (self.a, self.b))
        return cross(q - p, drawn[self.a.link].point(self.tip_a).value - p)


def _base(p: Jet, q: Jet) -> tuple[Series, ...]:
    """The span from p to q, one over its square, and its two derivatives as multiples of itself."""
    span, first, second = q.minus(p)
    per_span = span.conjugate()
    per_square = np.reciprocal((span * per_span).real)
    per_span *= per_square
    first, second = first * per_span, second * per_span
    return span, per_square, first.real, first.imag, second.real, second.imag


def _sine_squared(a: float, b: float, square: Series) -> Series:
    """Of the angle between the sides `a` and `b` of a triangle, from the square of the third."""
    return ((a + b) ** 2 - square) * (square - (a - b) ** 2) * (0.25 / (a * b) ** 2)


@dataclass(frozen=True)
class RRP(_Pinned):
    """Sign +1 has the middle pin ahead of the pivot, along the guide."""

    a: Pivot
    b: Rail

    def solve(self, known: Tracks, sign: Series) -> Solution:
        p, guide = known[self.a.holder].point(self.a.place), known[self.b.holder]
        arm, along = self.tip_a - self.a.own, guide.turn * self.b.direction
        across = cross(along, guide.point(self.b.start(self.tip_b)).value - p.value)
        square = abs(arm) ** 2 - across * across
        u = along * (sign * np.sqrt(np.maximum(square, 0.0)) + 1j * across)
        place = p.value + u
        carried = guide.under(guide.locate(place))

        normal = 1j * u
        axes = _Axes(normal, -along)
        rate, slip = axes.split(carried.first - p.first)
        inward = rate * rate * u
        accel, _ = axes.split(carried.second + 2j * guide.rate * slip * along - p.second + inward)

        tip = Jet(place, p.first + rate * normal, p.second + accel * normal - inward)
        tracks = {
            self.a.link: Track(u * (1 / arm), rate, accel, {self.a.own: p, self.tip_a: tip}),
            self.b.link: self.b.track(guide, self.tip_b, tip),
        }
        return Solution(tracks, lambda: square / abs(arm) ** 2)

    def side(self, drawn: Tracks) -> float:
        link = drawn[self.a.link]
        arm = link.point(self.tip_a).value - link.point(self.a.own).value
        return dot(drawn[self.b.holder].turn * self.b.direction, arm)


@dataclass(frozen=True)
class PRP(_Pinned):
    """Two blocks pinned where their guides cross. The sign is that of the angle between the guides."""

    a: Rail
    b: Rail

    def solve(self, known: Tracks, sign: Series) -> Solution:
        one, two = known[self.a.holder], known[self.b.holder]
        along_a, along_b = one.turn * self.a.direction, two.turn * self.b.direction
        start_a, start_b = one.point(self.a.start(self.tip_a)), two.point(self.b.start(self.tip_b))
        axes = _Axes(along_a, -along_b)
        place = start_a.value + along_a * axes.split(start_b.value - start_a.value)[0]
        on_a, on_b = one.under(one.locate(place)), two.under(two.locate(place))

        slip_a, slip_b = axes.split(on_b.first - on_a.first)
        bias_a = on_a.second + 2j * one.rate * slip_a * along_a
        bias_b = on_b.second + 2j * two.rate * slip_b * along_b
        tip = Jet(place, on_a.first + slip_a * along_a, bias_a + axes.split(bias_b - bias_a)[0] * along_a)
        tracks = {
            self.a.link: self.a.track(one, self.tip_a, tip),
            self.b.link: self.b.track(two, self.tip_b, tip),
        }
        return Solution(tracks, lambda: sign * cross(along_a, along_b) - _LEAST_CROSSING)

    def side(self, drawn: Tracks) -> float:
        return cross(*(drawn[rail.holder].turn * rail.direction for rail in (self.a, self.b)))


@dataclass(frozen=True)
class RPR:
    """`b` slides on `a`, by `rail`. Sign +1 has pivot `b` ahead of pivot `a`, along the guide."""

    a: Pivot
    b: Pivot
    rail: Rail
    size: float

    @property
    def links(self) -> tuple[str, str]:
        return self.a.link, self.b.link

    def solve(self, known: Tracks, sign: Series) -> Solution:
        p, q = known[self.a.holder].point(self.a.place), known[self.b.holder].point(self.b.place)
        across = cross(self.rail.direction, self.rail.start(self.b.own) - self.a.own)
        span = q.value - p.value
        square = dot(span, span) - across**2
        along = span / (sign * np.sqrt(np.maximum(square, 0.0)) + 1j * across)

        axes = _Axes(1j * span, along)
        rate, slip = axes.split(q.first - p.first)
        accel, _ = axes.split(q.second - p.second + rate * rate * span - 2j * rate * slip * along)

        guide = Track(along * (1 / self.rail.direction), rate, accel, {self.a.own: p})
        tracks = {self.a.link: guide, self.b.link: self.rail.track(guide, self.b.own, q)}
        return Solution(tracks, lambda: square / self.size**2)

    def side(self, drawn: Tracks) -> float:
        p, q = (drawn[pivot.link].point(pivot.own).value for pivot in (self.a, self.b))
        return dot(drawn[self.a.link].turn * self.rail.direction, q - p)


@dataclass(frozen=True)
class RPP:
    """A block on the pivot `a` slides, by `rail`, in the yoke `b`. It has one assembly."""

    a: Pivot
    b: Rail
    rail: Rail

    @property
    def links(self) -> tuple[str, str]:
        return self.a.link, self.b.link

    def solve(self, known: Tracks, sign: Series) -> Solution:
        p, guide = known[self.a.holder].point(self.a.place), known[self.b.holder]
        along = guide.turn * self.b.direction
        axes = _Axes(along, guide.turn * self.b.turn * self.rail.direction)
        start = guide.point(self.b.start(self.rail.start(self.a.own)))
        travel, _ = axes.split(p.value - start.value)

        carried = guide.under(guide.locate(p.value))
        relative = p.first - carried.first
        slip, _ = axes.split(relative)
        surge, _ = axes.split(p.second - carried.second - 2j * guide.rate * relative)

        on = guide.under(self.b.base + travel * self.b.direction)
        origin = Jet(on.value, on.first + slip * along, on.second + (surge + 2j * guide.rate * slip) * along)
        yoke = self.b.track(guide, 0j, origin)
        return Solution({self.a.link: self.rail.track(yoke, self.a.own, p), self.b.link: yoke}, lambda: 1.0)

    def side(self, drawn: Tracks) -> float:
        return 1.0
