"""Assigns layers: the thinnest stack in which nothing sweeps through anything else."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import chain, combinations

import numpy as np

from cadmech.errors import InputError, listed, suggest
from cadmech.geometry.outline import Region
from cadmech.geometry.shapes import circle
from cadmech.layout.ordering import BASE, TOP, Above, GaveUp, lowest_heights
from cadmech.layout.plan import Plan
from cadmech.layout.sizes import Sizes
from cadmech.motion.planar import PlanarTravel
from cadmech.proximity.repeats import searches
from cadmech.proximity.scene import Figure, Scene
from cadmech.proximity.search import Queries, ever_within
from cadmech.spec.tables import Layering

_PLATE = 2  # The height of the second plate.


class _Frame(Enum):
    ONE_PLATE = 1
    PLATE_ON_TOP = 2
    PLATE_BETWEEN = 3


@dataclass(frozen=True)
class Stack:
    """`layers` counts from 1 next to the base. The axles in `hung` are held by a plate in `top_layer`."""

    layers: Mapping[str, int]
    hung: tuple[str, ...]
    top_layer: int


@dataclass(frozen=True)
class Occupant:
    """Something that fills its outline from the lowest of its `heights` to the highest.

    One that `overhangs` also fills the space beyond them, up to the next layer. It is built to fit the
    occupants named in `mates`.
    """

    name: str
    figure: Figure
    heights: tuple[int, ...]
    overhangs: bool = False
    mates: tuple[str, ...] = ()


def choose_stack(
    plans: Iterable[Plan], sizes: Sizes, travel: PlanarTravel, given: Layering
) -> tuple["Stacker", Stack]:
    """The first of `plans` that can be stacked, on the simplest frame that will do."""
    stackers = (Stacker(plan, sizes, travel) for plan in plans)
    first = next(stackers)
    if given.layers is not None:
        is_named = (
            stacker for stacker in chain([first], stackers) if given.layers.keys() == stacker.levels.keys()
        )
        stacker = next(is_named, first)
        return stacker, stacker.as_given(given)
    if given.top or given.top_layer:
        raise InputError("layout.top and layout.top_layer need layout.layers too; give it, or none of them")
    try:
        for stacker in chain([first], stackers):
            for frame in _Frame:
                if stack := stacker.thinnest(frame):
                    return stacker, stack
        raise InputError(first.why_not())
    except GaveUp:
        raise InputError(
            f"no stack of layers was found for these {len(first.levels)} bodies in the tries allowed; "
            "give one in layout.layers"
        ) from None


class Stacker:
    """The unknown heights are the base, the top, the second plate, each level, and each frame pin's seat."""

    def __init__(self, plan: Plan, sizes: Sizes, travel: PlanarTravel) -> None:
        self.plan, self.sizes, self.travel = plan, sizes, travel
        levels = dict.fromkeys(body.level for body in plan.bodies)
        self.levels = {level: 3 + index for index, level in enumerate(levels)}
        seated = [axle.name for axle in plan.axles if axle.ground is not None and axle.handle != "wheel"]
        self.seats = {name: 3 + len(levels) + index for index, name in enumerate(seated)}
        self.occupants = self._occupants()

    def _occupants(self) -> list[Occupant]:
        bodies, found = {body.name: body for body in self.plan.bodies}, []
        for body in bodies.values():
            heights, outline = (self.levels[body.level],), body.envelope or body.region
            # No choice of layers can part two bodies of one level: that is for the check to judge.
            level = tuple(other.name for other in bodies.values() if other.level == body.level)
            found.append(Occupant(body.name, Figure(outline, body.link), heights, mates=level))
            if body.lip:
                figure = Figure(Region(body.lip.flange), body.link)
                found.append(
                    Occupant(f"the flange of {body.name}", figure, heights, True, (body.name, body.lip.guide))
                )
        for fitting in self.plan.fittings:
            if fitting.down_to is None:
                continue
            below, place = self.plan.body(fitting.down_to), complex(*fitting.placement.position[:2])
            level = tuple(other.name for other in bodies.values() if other.level == below.level)
            for prism in fitting.prisms:
                figure = Figure(prism.region, bodies[fitting.body].link, place)
                found.append(Occupant(fitting.name, figure, (self.levels[below.level],), mates=level))
        head = Region(circle(self.sizes.head_radius))
        for axle in self.plan.axles:
            spanned = [self.levels[bodies[name].level] for name in axle.holes]
            spanned += [self.seats.get(axle.name, BASE)] if axle.ground is not None else []
            spanned += [TOP] if axle.handle == "knob" else []
            mates = list(axle.holes)
            for name in axle.holes:
                if lip := bodies[name].lip:
                    mates += [lip.guide, f"the flange of {name}"]
            figure = Figure(head, axle.link, axle.place)
            found.append(Occupant(f"pin {axle.name}", figure, tuple(spanned), True, tuple(mates)))
        return found

    def thinnest(self, frame: _Frame) -> Stack | None:
        heights = self._solve(self._meetings, frame)
        if heights is None:
            return None
        layers = {level: heights[index] for level, index in self.levels.items()}
        return Stack(
            layers, tuple(name for name, index in self.seats.items() if heights[index]), heights[_PLATE]
        )

    @cached_property
    def _meetings(self) -> list[tuple[Occupant, Occupant]]:
        """The pairs whose outlines come together at some time, and so cannot be at one height."""
        rows = [
            (i, j)
            for (i, a), (j, b) in combinations(enumerate(self.occupants), 2)
            if a.name not in b.mates and b.name not in a.mates
        ]
        first, second = np.array(rows, int).reshape(-1, 2).T
        figures, meets = [occupant.figure for occupant in self.occupants], np.zeros(len(rows), bool)
        queries = Queries(first, second, np.zeros(len(rows)), np.arange(len(rows)))
        for scene, share in searches(Scene(self.travel, figures), figures, queries):
            meets[np.flatnonzero(ever_within(scene, share, self.sizes.margin))] = True
        return [
            (self.occupants[i], self.occupants[j]) for i, j in zip(first[meets], second[meets], strict=True)
        ]

    def _solve(
        self, meetings: Sequence[tuple[Occupant, Occupant]], frame: _Frame, improve: bool = True
    ) -> list[int] | None:
        levels, seats, plate = tuple(self.levels.values()), tuple(self.seats.values()), (_PLATE,)
        fixed = [Above((*levels, *plate), (BASE,), 1), Above((TOP,), levels, 1), Above((TOP,), plate, 0)]
        for upper, lower in self._joined():
            fixed += [Above((self.levels[upper],), (self.levels[lower],), 1)]
            fixed += [Above((self.levels[lower],), (self.levels[upper],), -1)]
        choices = []
        if frame is _Frame.PLATE_BETWEEN:  # Only the pins that it holds may pass through the plate.
            choices += [(Above(plate, (level,), 1), Above((level,), plate, 1)) for level in levels]
            for heights in {occupant.heights for occupant in self.occupants if len(occupant.heights) > 1}:
                own = tuple(seat for seat in seats if seat in heights)
                choices.append(
                    (Above(plate, heights, 1), Above(own, plate, 0) if own else Above(heights, plate, 1))
                )
        else:
            fixed.append(Above(plate, (TOP,), 0))
        for seat in seats:
            on_base = Above((BASE,), (seat,), 0)
            fixed += [
                Above((seat,), (BASE,), 0),
                on_base if frame is _Frame.ONE_PLATE else Above(plate, (seat,), 0),
            ]
            choices.append((on_base, Above((seat,), plate, 0)))
        for a, b in meetings:
            by = 1 + (a.overhangs and b.overhangs)
            choices.append((Above(b.heights, a.heights, by), Above(a.heights, b.heights, by)))
        return lowest_heights(3 + len(levels) + len(seats), fixed, choices, improve)

    def _joined(self) -> set[tuple[str, str]]:
        """The levels of each body that stands on another or reaches down to it, and of that other."""
        levels = {body.name: body.level for body in self.plan.bodies}
        standing = {(body.level, levels[body.on]) for body in self.plan.bodies if body.on}
        return standing | {
            (levels[one.body], levels[one.down_to]) for one in self.plan.fittings if one.down_to
        }

    def why_not(self) -> str:
        """Names a set of meetings that no stack allows, and from which none can be dropped."""
        meetings = self._meetings
        chunk = len(meetings)
        while chunk > 1:
            chunk, start = (chunk + 1) // 2, 0
            while start < len(meetings):
                fewer = meetings[:start] + meetings[start + chunk :]
                if self._solve(fewer, _Frame.PLATE_ON_TOP, improve=False):
                    start += chunk
                else:
                    meetings = fewer
        pin = self.sizes.pin_diameter
        return (
            f"no stack of layers can hold this, even between two plates, with pins of {pin:g} mm: "
            f"{listed(f'{a.name} meets {b.name}' for a, b in meetings)}. "
            f"Try a stock.pin_diameter under {pin:g}, a larger design, or "
            "a drive.range in which they stay apart"
        )

    def as_given(self, given: Layering) -> Stack:
        layers, hung = given.layers or {}, given.top
        problems = [
            f"layout.layers.{name} is no body with a layer of its own; {suggest(name, self.levels)}"
            for name in layers
            if name not in self.levels
        ]
        if missing := [level for level in self.levels if level not in layers]:
            problems.append(f"layout.layers gives no layer for {listed(missing)}; give one to every body")
        problems += [
            f"layout.top: '{name}' is no pivot that can hang from a top plate; {suggest(name, self.seats)}"
            for name in hung
            if name not in self.seats
        ]
        problems += [
            f"layout.layers.{upper} = {layers[upper]}: it must lie on {lower}; use {layers[lower] + 1}"
            for upper, lower in self._joined()
            if not missing and layers[upper] != layers[lower] + 1
        ]
        if problems:
            raise InputError("\n".join(problems))
        top_layer = given.top_layer or max(layers.values()) + 1
        return Stack({level: layers[level] for level in self.levels}, tuple(dict.fromkeys(hung)), top_layer)
