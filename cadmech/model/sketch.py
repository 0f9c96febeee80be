"""A planar linkage as people describe it: a sketch of one position, and exact lengths."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from pydantic import Field

from cadmech import limits
from cadmech.arrays import cross, dot
from cadmech.errors import InputError, suggest
from cadmech.model.route import Lead
from cadmech.model.skeleton import FRAME, Skeleton, Slide
from cadmech.spec.parameters import Parameters
from cadmech.spec.units import Angle

_SAME = 1e-6  # mm


class Slider(Parameters):
    """A point that runs along a straight guide."""

    point: str = Field(description="The point that slides.")
    on: str = Field(FRAME, description="The link that carries the guide.")
    direction: Angle = Field(0, description="Direction of the guide in the sketch.")
    link: str | None = Field(
        None,
        description="The link that slides without turning. A new name, or none, adds a block pinned there.",
    )


@dataclass(frozen=True)
class Sketch:
    """A linkage in one position.

    `links` names each link's points; a point on several links is a pin. `lengths` overrides the distance
    between two points of a moving link, given as "A-B" or ("A", "B"), and the sketch then only picks the
    assembly. `tracers` adds points as (link, (along, across)). `axes` gives the direction in the sketch of a
    link's own X axis, whose angle is the link's, where that is not toward its second point. With a `lead`,
    the drive leads one point of `driver` along a route, which need not pass through the sketch.
    """

    points: Mapping[str, tuple[float, float]]
    links: Mapping[str, Sequence[str]]
    driver: str
    lengths: Mapping[tuple[str, str], float] | Mapping[str, float] = field(default_factory=dict)
    sliders: Sequence[Slider] = ()
    tracers: Mapping[str, tuple[str, tuple[float, float]]] = field(default_factory=dict)
    axes: Mapping[str, float] = field(default_factory=dict)
    lead: Lead | None = None


@dataclass(frozen=True)
class Drawing:
    """Where the sketch has each point and how it has each link turned. It need not close exactly."""

    points: Mapping[str, complex]
    turns: Mapping[str, complex]


def interpret(sketch: Sketch) -> tuple[Skeleton, Drawing]:
    points = {name: complex(*place) for name, place in sketch.points.items()}
    members = {FRAME: (), **{link: tuple(names) for link, names in sketch.links.items()}}
    blocks = _add_blocks(sketch, members)
    _require_size(sketch, members)
    _check_names(sketch, members, blocks)
    turns = {link: _sketched_turn(link, names, points, sketch, blocks) for link, names in members.items()}
    origins = {link: 0j if link == FRAME else points[names[0]] for link, names in members.items()}
    lengths = {frozenset(pair): length for pair, length in _lengths(sketch).items()}

    links = {}
    for link, names in members.items():
        drawn = {name: (points[name] - origins[link]) / turns[link] for name in names}
        links[link] = drawn if link == FRAME else _to_lengths(link, drawn, lengths)
    for name, (link, place) in sketch.tracers.items():
        links[link][name] = complex(*place)
    for link, heading in sketch.axes.items():
        drawn_turn, turns[link] = turns[link], cmath.rect(1, math.radians(heading))
        links[link] = {name: place * drawn_turn / turns[link] for name, place in links[link].items()}

    slides = []
    for slider, block in zip(sketch.sliders, blocks, strict=True):
        direction = cmath.rect(1, math.radians(slider.direction)) / turns[slider.on]
        through = (points[slider.point] - origins[slider.on]) / turns[slider.on]
        foot = through - direction * dot(direction, through)
        turn = turns[block] / turns[slider.on]
        slides.append(Slide(f"{block}/{slider.on}", block, slider.on, slider.point, foot, direction, turn))
    skeleton = Skeleton(links, tuple(slides), sketch.driver, lead=sketch.lead)
    if sketch.driver == FRAME or not (sketch.lead or skeleton.drive_joint):
        joints = [joint.links for joint in skeleton.joints if FRAME in joint.links]
        drivers = dict.fromkeys(link for joint in joints for link in joint if link != FRAME)
        raise InputError(
            f"driver = '{sketch.driver}' must be pinned to the frame or slide on it; {suggest('', drivers)}"
        )
    return skeleton, Drawing(points, turns)


def _lengths(sketch: Sketch) -> dict[tuple[str, str], float]:
    return {
        key.partition("-")[::2] if isinstance(key, str) else key: length
        for key, length in sketch.lengths.items()
    }


def _add_blocks(sketch: Sketch, members: dict[str, tuple[str, ...]]) -> list[str]:
    """The link that slides in each slider. New blocks are added to `members`."""
    blocks = []
    for slider in sketch.sliders:
        block = slider.link or f"slider_{slider.point}"
        if slider.link is None and block in members:
            block += f"_{slider.on}"
        members.setdefault(block, (slider.point,))
        blocks.append(block)
    return blocks


def _require_size(sketch: Sketch, members: Mapping[str, tuple[str, ...]]) -> None:
    longest = max(members, key=lambda link: len(members[link]))
    for key, count, things, most in (
        ("sliders", len(sketch.sliders), "sliders", limits.LINKS),
        ("links", len(members), "links, with the frame and any sliders' blocks", limits.LINKS),
        ("points", len(sketch.points), "points", limits.POINTS),
        (f"links.{longest}", len(members[longest]), "points", limits.POINTS),
    ):
        if count > most:
            raise InputError(f"{key}: there are {count:,} {things}, and {most} is the most")


def _check_names(sketch: Sketch, members: Mapping[str, tuple[str, ...]], blocks: list[str]) -> None:
    problems = []
    for index, (slider, block) in enumerate(zip(sketch.sliders, blocks, strict=True)):
        key = f"sliders[{index}]"
        if slider.point not in sketch.points:
            problems.append(
                f"{key}.point = '{slider.point}' is no point; {suggest(slider.point, sketch.points)}"
            )
        elif slider.point not in members[block]:
            problems.append(
                f"{key}.point = '{slider.point}' is not on {block}; {suggest('', members[block])}"
            )
        if slider.on not in members:
            problems.append(f"{key}.on = '{slider.on}' is no link; {suggest(slider.on, members)}")
        elif slider.point in members[slider.on]:
            problems.append(
                f"{key}.on = '{slider.on}' cannot guide its own point {slider.point}; name another"
            )
        if block == FRAME:
            problems.append(f"{key}.link = '{FRAME}' cannot slide; let the other link slide on the frame")
    for link, names in sketch.links.items():
        if len(set(names)) < len(names) or not (names or link == FRAME):
            problems.append(f"links.{link} = {list(names)} must name one or more points, each once")
        for name in names:
            if name not in sketch.points:
                problems.append(f"links.{link}: '{name}' is no point; {suggest(name, sketch.points)}")
    for name in sketch.points:
        if not any(name in names for names in members.values()):
            problems.append(f"points.{name} is on no link; add it to one or remove it")
    for (a, b), length in _lengths(sketch).items():
        holders = [link for link, names in members.items() if a != b and a in names and b in names]
        if holders == [FRAME]:
            problems.append(
                f"lengths.{a}-{b} = {length:g}: the frame is exactly as sketched; move its points"
            )
        elif not holders:
            problems.append(f"lengths.{a}-{b} = {length:g}: must join two points of one link")
    for name, (link, _) in sketch.tracers.items():
        if link not in members:
            problems.append(f"tracers.{name}: '{link}' is no link; {suggest(link, members)}")
    if sketch.driver not in members:
        problems.append(f"driver = '{sketch.driver}' is no link; {suggest(sketch.driver, members)}")
    elif sketch.lead:
        point, free = (
            sketch.lead.point,
            [name for name in members[sketch.driver] if name not in members[FRAME]],
        )
        if point not in free:
            problems.append(f"lead: '{point}' is no moving point of {sketch.driver}; {suggest(point, free)}")
    if problems:
        raise InputError("\n".join(problems))


def _sketched_turn(
    link: str, names: tuple[str, ...], points: Mapping[str, complex], sketch: Sketch, blocks: list[str]
) -> complex:
    """The direction of a link's own X axis: toward its second point, or else along its guide."""
    if link == FRAME:
        return 1 + 0j
    for a, b in combinations(names, 2):
        if abs(points[a] - points[b]) < _SAME:
            raise InputError(f"points.{a} and points.{b} of {link} are in the same place; move one")
    if len(names) > 1:
        step = points[names[1]] - points[names[0]]
        return step / abs(step)
    sliders = zip(sketch.sliders, blocks, strict=True)
    direction = next((slider.direction for slider, block in sliders if link in (block, slider.on)), 0.0)
    return cmath.rect(1, math.radians(direction))


def _to_lengths(
    link: str, drawn: Mapping[str, complex], lengths: Mapping[frozenset[str], float]
) -> dict[str, complex]:
    """A link's points, moved from where they are drawn to meet the given lengths."""

    def given(a: str, b: str) -> float | None:
        return lengths.get(frozenset((a, b)))

    def length(a: str, b: str) -> float:
        return given(a, b) or abs(drawn[a] - drawn[b])

    first, *others = drawn
    exact = {first: 0j} | {name: complex(length(first, name)) for name in others[:1]}
    for name in others[1:]:
        a, b = sorted(exact, key=lambda other: given(name, other) is None)[:2]
        base, near, far = exact[b] - exact[a], length(name, a), length(name, b)
        span, drawn_base, drawn_arm = abs(base), drawn[b] - drawn[a], drawn[name] - drawn[a]
        side = cross(drawn_base, drawn_arm) / abs(drawn_base)
        if abs(side) < _SAME and given(name, b) is None:
            exact[name] = exact[a] + base / span * math.copysign(near, dot(drawn_base, drawn_arm))
            continue
        if not abs(span - far) - _SAME <= near <= span + far + _SAME:
            raise InputError(
                f"lengths: {a}-{name} = {near:g} makes no triangle on {link} with {a}-{b} = {span:g} and "
                f"{b}-{name} = {far:g}; it must be from {abs(span - far):g} to {span + far:g}"
            )
        along = (span**2 + near**2 - far**2) / (2 * span)
        across = math.sqrt(max(near**2 - along**2, 0.0)) if near - abs(along) > 1e-12 * span else 0.0
        if across > _SAME > abs(side):
            raise InputError(
                f"points.{name} is on the line {a}-{b}, but its lengths are not; draw it to one side"
            )
        exact[name] = exact[a] + base / span * complex(along, math.copysign(across, side))
    for a, b in combinations(exact, 2):
        actual, wanted = abs(exact[a] - exact[b]), given(a, b)
        if wanted and abs(actual - wanted) > _SAME:
            raise InputError(
                f"lengths.{a}-{b} = {wanted:g}: the other lengths of {link} make it {actual:g}; leave it out"
            )
        if actual < _SAME:
            raise InputError(f"lengths put {a} and {b} of {link} in the same place; change one")
    return exact
