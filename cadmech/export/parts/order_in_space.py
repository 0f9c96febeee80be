"""A mechanism in space is put together in the hand, and then gets its blocks, its base and its collars."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import listed
from cadmech.export.parts.measures import box_of
from cadmech.export.parts.steps import Step, partners
from cadmech.model.parts import Construction, Part
from cadmech.model.placement import inverted
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.spatial import SpatialSkeleton


def steps_in_space(
    construction: Construction, places: Mapping[str, Array], skeleton: Skeleton | SpatialSkeleton
) -> Iterator[Step]:
    """`places` are the parts' axes in the frame, at any one position."""
    parts = construction.parts
    boxes = {part.name: box_of(part) for part in parts}
    corners = {name: np.array([*product(*box.T, [1])]) @ places[name].T for name, box in boxes.items()}
    fixed = [part for part in parts if part.link == FRAME]
    bases = sorted((part for part in fixed if part.is_flat), key=lambda p: corners[p.name][:, 2].max())[:1]
    floor = max(
        (corners[base.name][0, 2] + np.ptp(boxes[base.name][:, 2]) for base in bases), default=-np.inf
    )
    blocks = [part for part in fixed if part not in bases and corners[part.name][:, 2].min() < floor]
    middle = np.mean([corners[part.name] for part in parts if part.link != FRAME], axis=(0, 1))

    def is_outside(part: Part, block: Part) -> bool:
        along, (near, far) = inverted(places[block.name])[2], boxes[block.name][:, 2]
        heights = corners[part.name] @ along
        return bool(heights.min() > far if middle @ along < near else heights.max() < near)

    ends = {
        part.name: block.name
        for part, block in product(parts, blocks)
        if part.link != FRAME and partners(construction, part, [block]) and is_outside(part, block)
    }
    inner = [part for part in parts if part not in (*bases, *blocks) and part.name not in ends]
    volumes = {name: float(np.ptp(box, axis=0).prod()) for name, box in boxes.items()}
    done = list[Part]()
    for part in _in_the_hand(construction, inner, volumes, skeleton):
        yield Step((part.name,), _sentence(construction, part, done))
        done.append(part)
    for block in blocks:
        held = partners(construction, block, done)
        yield Step((block.name,), f"Slide {block.name} on, to hold {listed(held or ['the rest'])}.")
    for base in bases:
        yield Step((base.name,), f"Press {listed([b.name for b in blocks] or ['it all'])} into {base.name}.")
    for part in (part for part in parts if part.name in ends):
        shafts = partners(construction, next(b for b in blocks if b.name == ends[part.name]), done)
        own = [one.name for one in done if one.link == part.link and one.name in shafts]
        shaft = min(own, key=volumes.__getitem__, default="its shaft")
        yield Step((part.name,), f"Press {part.name} onto {shaft}, outside {ends[part.name]}.")


def _in_the_hand(
    construction: Construction,
    parts: Sequence[Part],
    volumes: Mapping[str, float],
    skeleton: Skeleton | SpatialSkeleton,
) -> Iterator[Part]:
    """Each link's largest part, ending with the driver's. A pin or cap follows the last part that it joins."""
    bodies = [
        max(own, key=lambda part: volumes[part.name])
        for link in reversed(_outward(construction, skeleton))
        if (own := [part for part in parts if part.link == link and not part.coil])
    ]
    turn = {body.name: number for number, body in enumerate(bodies)}

    def when(part: Part) -> tuple[int, int]:
        if part.name in turn:
            return turn[part.name], 0
        needed = [*partners(construction, part, bodies), *(b.name for b in bodies if b.link == part.link)]
        return max((turn[name] for name in needed), default=len(bodies)), 1 + bool(part.coil)

    return iter(sorted(parts, key=when))


def _outward(construction: Construction, skeleton: Skeleton | SpatialSkeleton) -> list[str]:
    """The moving links, by how many joints and contacts lie between each and the driver."""
    assert isinstance(skeleton, SpatialSkeleton)
    link_of = {part.name: part.link for part in construction.parts}
    pairs = [{link_of[name] for name in pair} for pair in construction.contacts | construction.fits]
    pairs += [set(joint.links) for joint in skeleton.joints]
    moving, reached = [link for link in skeleton.links if link != FRAME], [skeleton.driver]
    for link in reached:
        reached += [other for other in moving if other not in reached and {link, other} in pairs]
    return reached + [link for link in moving if link not in reached]


def _sentence(construction: Construction, part: Part, done: Sequence[Part]) -> str:
    joined = partners(construction, part, done)
    bodies = [other.name for other in done if other.link == part.link != FRAME and not part.coil][:1]
    if not done:
        return f"Start with {part.name}."
    if bodies:
        through = [name for name in joined if name not in bodies]
        return f"Press {part.name} into {bodies[0]}" + (f", to hold {listed(through)}." if through else ".")
    if not joined:
        *_, last = dict.fromkeys([FRAME, *(other.link for other in done)])
        joined = [other.name for other in done if other.link == last][:1]
    return f"Fit {part.name} to {listed(joined)}."
