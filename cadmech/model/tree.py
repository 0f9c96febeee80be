"""A skeleton's joints as a tree from the frame, and those that must be cut to make it one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cadmech.model.placement import Vector
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.spatial import Joint, SpatialSkeleton


class Branch(NamedTuple):
    """A link that hangs on its `parent`: by a joint, or else bolted to the frame or `is_free` of it."""

    link: str
    parent: str
    joint: Joint | None
    is_free: bool = False


@dataclass(frozen=True)
class Tree:
    """`branches` has parents before their children."""

    branches: tuple[Branch, ...]
    cuts: tuple[Joint, ...]

    @classmethod
    def of(cls, skeleton: Skeleton | SpatialSkeleton) -> "Tree":
        """Each link is as few joints from the frame as it can be. Slides are kept by choice: a pin is
        simpler to close a loop with.
        """
        fixed = skeleton.fixed if isinstance(skeleton, Skeleton) else ()
        branches = {link: Branch(link, FRAME, None) for link in fixed}
        left = [joint for joint in two_sided(skeleton) if not {FRAME, *fixed} >= set(joint.links)]
        left.sort(key=lambda joint: (set(joint.links) != {FRAME, skeleton.driver}, not joint.slides))
        depths = dict.fromkeys([FRAME, *fixed], 0)
        while waiting := [link for link in skeleton.links if link not in depths]:
            reaching = [joint for joint in left if sum(link in depths for link in joint.links) == 1]
            if not reaching:
                branches[waiting[0]], depths[waiting[0]] = Branch(waiting[0], FRAME, None, is_free=True), 1
                continue
            joint = min(reaching, key=lambda one: (not one.slides, sum(depths.get(a, 0) for a in one.links)))
            parent, link = sorted(joint.links, key=lambda link: link not in depths)
            branches[link], depths[link] = Branch(link, parent, joint), depths[parent] + 1
            left.remove(joint)
        return cls(tuple(branches.values()), tuple(left))

    @cached_property
    def ways(self) -> dict[str, frozenset[str]]:
        """Each link with those that it hangs on, but for the frame."""
        ways = {FRAME: frozenset[str]()}
        for branch in self.branches:
            ways[branch.link] = ways[branch.parent] | {branch.link}
        return ways


def two_sided(skeleton: Skeleton | SpatialSkeleton) -> Iterator[Joint]:
    """A pin of several links is a joint of its name between the first of them and each other one."""
    if isinstance(skeleton, SpatialSkeleton):
        yield from skeleton.joints
        return
    for pin in skeleton.pins:
        first, *others = pin.links
        place = in_space(skeleton.links[first][pin.name])
        yield from (Joint(pin.name, (first, other), place) for other in others)
    for slide in skeleton.slides:
        place, axis = map(in_space, (skeleton.links[slide.link][slide.point], slide.direction / slide.turn))
        yield Joint(slide.name, (slide.link, slide.on), place, axis, slides=True)


def in_space(point: complex) -> Vector:
    return point.real, point.imag, 0.0
