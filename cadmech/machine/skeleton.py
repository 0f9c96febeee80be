"""A machine's links and joints. A member's names get its own before them, as in "gears.output"."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from cadmech.arrays import Array, Series, dot
from cadmech.errors import InputError
from cadmech.machine.coupling import Coupled
from cadmech.model.skeleton import FRAME, Contact, Skeleton, Slide

Where = Callable[[Array], tuple[Series, Series]]


def machine_skeleton(members: Sequence[Coupled], contacts: Sequence[Contact]) -> Skeleton:
    links, first = dict[str, dict[str, complex]](), members[0]
    if first.skeleton.lead:
        raise InputError(
            f"members.{first.name} is led by hand, and has no steady drive; use another mechanism"
        )
    for one in members:
        for link, points in one.skeleton.links.items():
            seat = one.seats[link]
            held = links.setdefault(seat.link, {})
            for name, place in points.items():
                held.setdefault(one.point(name), seat(place))
    return Skeleton(
        links,
        tuple(_slide(one, slide) for one in members for slide in one.skeleton.slides),
        first.seats[first.skeleton.driver].link,
        tuple(contacts),
        tuple(one.seats[link].link for one in members for link in one.skeleton.fixed),
        max(one.skeleton.size for one in members),
    )


def _slide(member: Coupled, slide: Slide) -> Slide:
    own, guide = member.seats[slide.link], member.seats[slide.on]
    direction, through = guide.turn * slide.direction, guide(slide.origin)
    origin = through - direction * dot(direction, through)
    turn = guide.turn * slide.turn / own.turn
    return Slide(
        f"{member.name}.{slide.name}",
        own.link,
        guide.link,
        member.point(slide.point),
        origin,
        direction,
        turn,
    )


def placed_contact(member: Coupled, contact: Contact) -> Contact:
    def own_at(at: Array) -> Array:
        return member.within_reach(member.drive(at).value)

    def placed(where: Where, at: Array) -> tuple[Series, Series]:
        point, normal = where(own_at(at))
        return member.seats[FRAME](point), member.rotation * normal

    first, second = (member.seats[link].link for link in contact.links)
    return replace(
        contact,
        links=(first, second),
        where=partial(placed, contact.where),
        reverse=partial(placed, contact.reverse) if contact.reverse else None,
        engaged=(lambda at: contact.touches(own_at(at))) if contact.engaged else None,
    )
