"""The tooth counts with which evenly spaced planets can be put in."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from cadmech.kit import InputError
from cadmech_gear_train.form import FEWEST_TEETH, MOST_TEETH

_CHOSEN_FROM = range(14, 121)
_RATIO_REACH = 0.03


class Counts(NamedTuple):
    """`step` is the planet's gear that meets the ring: the same as `planet`, unless it is stepped."""

    sun: int
    planet: int
    step: int
    planets: int

    @property
    def ring(self) -> int:
        return self.sun + self.planet + self.step

    @property
    def basic_ratio(self) -> float:
        """The sun's turns for one of the ring the other way, with the carrier held."""
        return self.ring * self.planet / (self.sun * self.step)

    @property
    def assembles(self) -> bool:
        """Whether equal planets, evenly spaced, can all meet the teeth of both the sun and the ring."""
        teeth = (self.sun * self.step + self.ring * self.planet) // math.gcd(self.planet, self.step)
        return teeth % self.planets == 0

    @property
    def has_room(self) -> bool:
        """Whether neighbors' tips stay a quarter of a module apart."""
        apart = (self.sun + self.planet) * math.sin(math.pi / self.planets)
        return self.planets == 1 or apart >= max(self.planet, self.step) + 2.25

    @property
    def works(self) -> bool:
        return self.assembles and self.has_room


def require_workable(counts: Counts) -> None:
    if counts.works:
        return
    sun, planet, step, planets = counts
    if not counts.has_room:
        why = "neighboring planets would run into each other"
    elif step == planet:
        why = f"the sun's and the ring's teeth, {sun} + {counts.ring}, do not divide by {planets}"
    else:
        why = "equal stepped planets could not all meet the teeth of both the sun and the ring"
    nearest = [f"sun = {other.sun} with planet = {other.planet}" for other in _nearest(counts)]
    others = " or ".join(str(count) for count in range(1, 9) if counts._replace(planets=count).works)
    advice = f"The nearest that work are {'; '.join(nearest)}. Or use" if nearest else "Use"
    raise InputError(
        f"sun = {sun} and planet = {planet} do not take planets = "
        f"{planets}: {why}. {advice} planets = {others}"
    )


def _nearest(counts: Counts) -> list[Counts]:
    def around(teeth: int) -> range:
        return range(max(teeth - 60, FEWEST_TEETH), min(teeth + 60, MOST_TEETH) + 1)

    def changed(sun: int, planet: int) -> Counts:
        return Counts(sun, planet, planet if counts.step == counts.planet else counts.step, counts.planets)

    def distance(other: Counts) -> tuple[int, float]:
        teeth = abs(other.sun - counts.sun) + abs(other.planet - counts.planet)
        return teeth, abs(other.basic_ratio - counts.basic_ratio)

    others = (changed(*pair) for pair in product(around(counts.sun), around(counts.planet)))
    return sorted((other for other in others if other.works), key=distance)[:3]


def counts_for(
    ratio: float, ratio_of: Callable[[float], float], planets: int, sun: int | None, planet: int | None
) -> Counts:
    """The nearest to `ratio`; of equals, the smallest without undercut. `ratio_of` takes the basic ratio."""

    def options() -> Iterator[tuple[float, Counts]]:
        for one, other in product([sun] if sun else _CHOSEN_FROM, [planet] if planet else _CHOSEN_FROM):
            if (counts := Counts(one, other, other, planets)).works:
                yield ratio_of(counts.basic_ratio), counts

    def rank(option: tuple[float, Counts]) -> tuple[float, bool, int]:
        return round(abs(option[0] - ratio), 9), min(option[1][:2]) < 17, option[1].ring

    found = list(options())
    if not found:
        raise InputError(f"planets = {planets} fit with no tooth counts beside those given; use fewer")
    nearest, counts = min(found, key=rank)
    if abs(nearest - ratio) > _RATIO_REACH * abs(ratio):
        raise InputError(
            f"ratio = {ratio:g} is beyond this arrangement of {planets} planets, which gives from "
            f"{min(found)[0]:.4g} to {max(found)[0]:.4g}; change fixed, input or planets"
        )
    return counts
