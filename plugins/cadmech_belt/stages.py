"""Where the pulleys stand and how fast they turn. The shafts are in a row along +X."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadmech.kit import InputError
from cadmech_belt.parameters import Idler, Stage
from cadmech_belt.path import Path, Run, Wheel, run_between

_IDLER_ALONG, _IDLER_DEPTH = 0.4, 0.8  # Of the run, from the smaller pulley; and of that pulley's radius.


@dataclass(frozen=True)
class Pulley:
    """`wheel` is the step in use, and `radii` has every step's from the bottom up.

    `rate` is its speed over the input's, and `key` the parameter that sets its size, with the value.
    """

    name: str
    link: str
    wheel: Wheel
    radii: tuple[float, ...]
    rate: float
    key: str


@dataclass(frozen=True)
class Span:
    """One belt on its pulleys. `steps` are pairs of diameters, and `level` is the belt's place among them."""

    number: int
    given: Stage
    driver: Pulley
    driven: Pulley
    steps: tuple[tuple[float, float], ...]
    level: int
    idler: Pulley | None = None

    @property
    def name(self) -> str:
        return f"belt_{self.number}"

    @property
    def key(self) -> str:
        return f"stages[{self.number - 1}]"

    @property
    def pulleys(self) -> tuple[Pulley, ...]:
        """Counter-clockwise from the driver. An idler is on the run that the driver pays out."""
        rest = [pulley for pulley in (self.idler, self.driven) if pulley]
        return (self.driver, *(rest if self.driver.rate > 0 else rest[::-1]))

    @property
    def path(self) -> Path:
        return Path(tuple(pulley.wheel for pulley in self.pulleys))

    @property
    def tight_run(self) -> Run:
        return self.path.runs[-1 if self.driver.rate > 0 else 0]

    @property
    def wrap(self) -> float:
        """The smaller of the two that carry load: where the belt slips first."""
        pairs = zip(self.pulleys, self.path.wraps, strict=True)
        return min(wrap for pulley, wrap in pairs if pulley is not self.idler)

    def lines_of_action(self) -> dict[tuple[str, str], Run]:
        """The line along which the driver's link pulls each other link."""
        return {(self.driver.link, pulley.link): self._line_to(pulley) for pulley in self.pulleys[1:]}

    def _line_to(self, other: Pulley) -> Run:
        """Along the belt. Slip moves the line in at the driver, to where its speed is the other rim's."""
        driver = Wheel(self.driver.wheel.center, other.wheel.radius * other.rate / self.driver.rate)
        leaves_driver = (other is self.idler) == (self.driver.rate > 0)
        return run_between(driver, other.wheel) if leaves_driver else run_between(other.wheel, driver)


@dataclass(frozen=True)
class Shaft:
    link: str
    pivot: str
    place: complex
    rate: float
    pulleys: tuple[Pulley, ...]


def shafts_of(spans: Sequence[Span]) -> list[Shaft]:
    carried: dict[str, list[Pulley]] = {}
    for pulley in (pulley for span in spans for pulley in span.pulleys):
        carried.setdefault(pulley.link, []).append(pulley)
    return [
        Shaft(link, f"O{number}", pulleys[0].wheel.center, pulleys[0].rate, tuple(pulleys))
        for number, (link, pulleys) in enumerate(carried.items(), 1)
    ]


def lay_out(stages: Sequence[Stage], slip: float) -> list[Span]:
    spans, link, place, rate = list[Span](), "input", 0j, 1.0
    for number, stage in enumerate(stages, 1):
        key = f"stages[{number - 1}]"
        steps = _steps(stage, key)
        (first, second), stacked = steps[stage.step - 1], sorted(steps, reverse=True)
        radii = [tuple(diameter / 2 for diameter in side) for side in zip(*stacked, strict=True)]
        sizes = [f"{key}.driver = {stage.driver:g}", f"{key}.driven = {stage.driven:g}"]
        if stage.step_ratios:
            sizes = [f"{size} with step_ratios = {list(stage.step_ratios)}" for size in sizes]

        driver = Pulley(f"driver_{number}", link, Wheel(place, first / 2), radii[0], rate, sizes[0])
        link, side = "output" if number == len(stages) else f"countershaft_{number}", 1 - 2 * stage.crossed
        place, rate = place + stage.center_distance, rate * side * first / second * (1 - slip)
        driven = Pulley(f"driven_{number}", link, Wheel(place, side * second / 2), radii[1], rate, sizes[1])
        span = Span(number, stage, driver, driven, steps, stacked.index((first, second)))
        spans.append(_with_idler(span, stage.idler) if stage.idler else span)
    return spans


def _steps(stage: Stage, key: str) -> tuple[tuple[float, float], ...]:
    """The given pair of diameters, and one that takes the same belt for each further ratio."""
    distance, count = stage.center_distance, 1 + len(stage.step_ratios)
    if stage.driver + stage.driven >= 2 * distance * (1 - 1e-9):
        raise InputError(
            f"{key}.center_distance = {distance:g} puts the pulleys into each other; "
            f"it must be over {(stage.driver + stage.driven) / 2:g}"
        )
    if stage.step > count:
        raise InputError(f"{key}.step = {stage.step} must be at most {count}; step_ratios adds steps")

    def length(driver: float, driven: float) -> float:
        far = Wheel(complex(distance), -driven / 2 if stage.crossed else driven / 2)
        return Path((Wheel(0j, driver / 2), far)).length

    steps, wanted = [(stage.driver, stage.driven)], length(stage.driver, stage.driven)
    for ratio in stage.step_ratios:
        # The length grows with the size, up to where the pulleys meet. Bisection spares importing SciPy.
        low, high = 0.0, 2 * distance / (1 + ratio) * (1 - 1e-9)
        if length(high, ratio * high) < wanted:
            raise InputError(
                f"{key}.step_ratios has {ratio:g}, whose pulleys would have to overlap to take the same "
                f"belt; use a center_distance over {distance:g}"
            )
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if length(middle, ratio * middle) < wanted else (low, middle)
        if any(math.isclose(low, driver, rel_tol=1e-4) for driver, _ in steps):
            raise InputError(
                f"{key}.step_ratios has {ratio:g}, which another step gives already; the first is "
                f"driven / driver = {stage.driven / stage.driver:.4g}, so list only the others, once each"
            )
        steps.append((low, ratio * low))
    return tuple(steps)


def _with_idler(span: Span, idler: Idler) -> Span:
    key, radius, driver = f"{span.key}.idler", idler.diameter / 2, span.driver
    if span.given.crossed or span.given.step_ratios:
        raise InputError(f"{key} needs an open belt on plain pulleys; leave out crossed and step_ratios")
    slack = span.path.runs[0 if driver.rate > 0 else -1]
    small, large = driver.wheel.radius, span.driven.wheel.radius
    along = idler.along or slack.length * (_IDLER_ALONG if small <= large else 1 - _IDLER_ALONG)
    depth = _IDLER_DEPTH * min(small, large) if idler.depth is None else idler.depth
    if along >= slack.length:
        raise InputError(f"{key}.along = {along:g} must be under the run's length, {slack.length:.4g}")
    if abs(depth) < 1e-3 * slack.length:
        raise InputError(
            f"{key}.depth = {depth:g} hardly bends the belt; use {1.1e-3 * slack.length:.2g} or more, "
            "either way"
        )

    signed = -math.copysign(radius, depth)
    local = complex(along if driver.rate > 0 else slack.length - along, depth + signed)
    wheel = Wheel(slack.start + local * slack.direction, signed)
    words = f"{key} = {{ diameter = {idler.diameter:g}, along = {along:.4g}, depth = {depth:.4g} }}"
    for pulley in span.pulleys:
        if (short := radius + pulley.wheel.radius - abs(wheel.center - pulley.wheel.center)) > -1e-6:
            raise InputError(
                f"{words} runs {abs(short):.3g} mm into {pulley.name}; move it along, or make it smaller"
            )
    name, rate = f"idler_{span.number}", driver.rate * driver.wheel.radius / signed
    span = replace(span, idler=Pulley(name, name, wheel, (radius,), rate, words))
    if not math.isclose(span.path.turning, math.tau) or span.tight_run.locate(wheel.center).imag <= radius:
        raise InputError(f"{words} reaches the belt's other run; use less depth or a smaller diameter")
    return span
