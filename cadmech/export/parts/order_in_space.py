"""A mechanism in space is put together in the hand, and then gets its blocks, its base and its collars."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import listed
from cadmech.export.parts.measures import box_of
from cadmech.export.parts.steps import Step, closeness, moved_box, partners
from cadmech.model.parts import Construction, Part
from cadmech.model.placement import inverted
from cadmech.model.skeleton import FRAME
from cadmech.model.spatial import SpatialSkeleton


def steps_in_space(
    construction: Construction, places: Mapping[str, Array], skeleton: SpatialSkeleton
) -> Iterator[Step]:
    """`places` are the parts' axes in the frame, at any one position."""
    parts = construction.parts
    boxes = {part.name: box_of(part) for part in parts}
    in_frame = {name: moved_box(box, places[name]) for name, box in boxes.items()}
    in_link = {part.name: moved_box(boxes[part.name], part.placement.matrix) for part in parts}
    fixed = [part for part in parts if part.link == FRAME]
    bases = sorted((part for part in fixed if part.is_flat), key=lambda part: in_frame[part.name][1, 2])[:1]
    floor = max((in_frame[base.name][1, 2] for base in bases), default=-np.inf)
    blocks = [part for part in fixed if part not in bases and in_frame[part.name][0, 2] < floor]
    middle = (*np.mean([in_frame[part.name] for part in parts if part.link != FRAME], axis=(0, 1)), 1)

    def is_outside(part: Part, block: Part) -> bool:
        to_block, (near, far) = inverted(places[block.name]), boxes[block.name][:, 2]
        low, high = moved_box(boxes[part.name], to_block @ places[part.name])[:, 2]
        return bool(low > far if to_block[2] @ middle < near else high < near)

    ends = [
        (part, block)
        for part, block in product(parts, blocks)
        if part.link != FRAME and partners(construction, part, [block]) and is_outside(part, block)
    ]
    inner = [part for part in parts if part not in (*bases, *blocks, *(end for end, _ in ends))]
    yield from _in_the_hand(construction, inner, in_link, _inward(construction, skeleton))
    for block in blocks:
        rods = (p for p in fixed if p in inner and closeness(in_link[p.name], in_link[block.name]) > 0)
        held = dict.fromkeys([*partners(construction, block, inner), *(rod.name for rod in rods)])
        yield Step((block.name,), f"Slide {block.name} on, to hold {listed(held or ['the rest'])}.")
    for base in bases:
        yield Step((base.name,), f"Press {listed([b.name for b in blocks] or ['it all'])} into {base.name}.")
    for part, block in ends:
        own = (other.name for other in inner if other.link == part.link)
        shaft = max(own, key=lambda name: closeness(in_link[name], in_link[part.name]), default="its shaft")
        yield Step((part.name,), f"Press {part.name} onto {shaft}, outside {block.name}.")


def _in_the_hand(
    construction: Construction, parts: Sequence[Part], boxes: Mapping[str, Array], links: Sequence[str]
) -> Iterator[Step]:
    """Link by link, each from its largest part. A pin, cap or shaft waits for all that it holds."""
    groups = [own for link in links if (own := [p for p in parts if p.link == link and not p.coil])]
    bodies = [max(own, key=lambda part: np.ptp(boxes[part.name], axis=0).prod()) for own in groups]
    turns, hosts = {body.name: number for number, body in enumerate(bodies)}, dict[str, tuple[str, bool]]()

    def last_held(part: Part, default: int) -> int:
        return max((turns[name] for name in partners(construction, part, bodies)), default=default)

    for body, own in zip(bodies, groups, strict=True):
        for part, host in _growth(body, own, boxes):
            is_within = np.median(np.ptp(boxes[part.name], axis=0)) < np.median(np.ptp(boxes[host], axis=0))
            hosts[part.name] = host, bool(is_within)
            turns[part.name] = max(turns[host], last_held(part, 0) if is_within else 0)
    for part in sorted(parts, key=lambda part: bool(part.coil)):
        turns.setdefault(part.name, last_held(part, len(bodies)))

    by_name, done = {part.name: part for part in parts}, list[Part]()
    for name in sorted(turns, key=turns.__getitem__):
        joined = partners(construction, by_name[name], done)
        if name in hosts:
            host, is_within = hosts[name]
            holding = f", to hold {listed(joined)}" if joined and is_within else ""
            yield Step((name,), f"Press {name} {'into' if is_within else 'onto'} {host}{holding}.")
        elif done:
            before = bodies[max(turns[name] - 1, 0)].name
            yield Step((name,), f"Fit {name} to {listed(joined or [before])}.")
        else:
            yield Step((name,), f"Start with {name}.")
        done.append(by_name[name])


def _growth(body: Part, parts: Sequence[Part], boxes: Mapping[str, Array]) -> Iterator[tuple[Part, str]]:
    """The other parts of its link, each with the earlier one that it is closest to."""
    there, left = [body.name], [part for part in parts if part is not body]
    while left:
        part, host = max(product(left, there), key=lambda two: closeness(boxes[two[0].name], boxes[two[1]]))
        yield part, host
        left.remove(part)
        there.append(part.name)


def _inward(construction: Construction, skeleton: SpatialSkeleton) -> list[str]:
    """The moving links. Each is the farthest from the driver of those that touch an earlier one."""
    link_of = {part.name: part.link for part in construction.parts}
    touching = [{link_of[name] for name in pair} for pair in construction.contacts | construction.fits]
    joined = touching + [set(joint.links) for joint in skeleton.joints]
    moving, reached = [link for link in skeleton.links if link != FRAME], [skeleton.driver]
    for link in reached:
        reached += [other for other in moving if other not in reached and {link, other} in joined]
    left, order = [*dict.fromkeys(reached + moving)][::-1], list[str]()
    while left:
        order.append(max(left, key=lambda link: any({link, other} in touching for other in order)))
        left.remove(order[-1])
    return order
