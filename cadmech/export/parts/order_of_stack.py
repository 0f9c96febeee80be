"""A stack is built from the bottom up. Each part comes down from above, with the pins that start in it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import listed
from cadmech.export.parts.bill import is_bought
from cadmech.export.parts.measures import box_of, is_pin, rim_of
from cadmech.export.parts.steps import Step, closeness, moved_box, partners
from cadmech.model.parts import Construction, Part

_SAME = 1e-4  # mm


class _Seat(NamedTuple):
    """A pin in a hole, which `is_tight` if it has a flat or is a cap's."""

    pin: str
    is_tight: bool


def steps_of_stack(construction: Construction, places: Mapping[str, Array]) -> Iterator[Step]:
    """`places` are the parts' axes in the frame, at any one position."""
    parts = construction.parts
    flat = [part for part in parts if part.is_flat and not part.coil]
    pins = [part for part in flat if is_pin(part)]
    waiting, done = {pin.name for pin in pins}, list[Part]()
    for part in _upward([one for one in flat if one.name not in waiting]):
        seats = list(_seats(part, pins, places))
        # A shoe's pin starts in the slot of its guide, through which its head does not go.
        held = [
            *(seat.pin for seat in seats),
            *([] if is_bought(part) else partners(construction, part, pins)),
        ]
        new = [pin for pin in dict.fromkeys(held) if pin in waiting]
        waiting.difference_update(new)
        old = [seat for seat in seats if seat.pin not in new]
        yield Step((*new, part.name), _sentence(construction, part, new, old, done))
        done.append(part)
    rest = [part for part in parts if part.name in waiting or part.coil or not part.is_flat]
    for part in sorted(rest, key=is_bought):
        yield Step((part.name,), _sentence(construction, part, [], [], done))
        done.append(part)


def _upward(parts: Sequence[Part]) -> list[Part]:
    """A lining that stands proud of its link's body on both sides comes after that body."""
    bodies = {part.link: _level(part) for part in reversed(parts)}

    def key(part: Part) -> tuple[float, bool, float]:
        (bottom, is_belt, top), (body_bottom, _, body_top) = _level(part), bodies[part.link]
        return body_bottom if bottom < body_bottom and body_top < top else bottom, is_belt, top

    return sorted(parts, key=key)


def _level(part: Part) -> tuple[float, bool, float]:
    """By its plate, which is its first prism. In one layer, a flange lies on what has none."""
    height, top = part.placement.position[2], max(prism.top for prism in part.prisms)
    return round(height + part.prisms[0].bottom, 6), is_bought(part), round(height + top, 6)


def _seats(part: Part, pins: Sequence[Part], places: Mapping[str, Array]) -> Iterator[_Seat]:
    (cosine, _, _, x), (sine, _, _, y), (*_, z), _ = places[part.name].tolist()
    holes = [
        (complex(x, y) + complex(cosine, sine) * rim.center, rim.radius, z + (one.bottom + one.top) / 2, hole)
        for one in part.prisms
        for hole in one.region.holes
        if (rim := rim_of(hole))
    ]
    for pin in pins:
        (x, y, z), (head, _, spigot) = places[pin.name][:3, 3].tolist(), pin.prisms[-3:]
        widest = abs(head.region.outer[0].start)
        for center, radius, height, hole in holes:
            if abs(center - complex(x, y)) < _SAME and radius < widest and head.top < height - z < spigot.top:
                yield _Seat(pin.name, len(hole) > 1 or hole == spigot.region.outer)
                break


def _sentence(
    construction: Construction, part: Part, new: Sequence[str], old: Sequence[_Seat], done: Sequence[Part]
) -> str:
    name, joined = part.name, partners(construction, part, done)
    if is_bought(part) and joined:
        return ("Hook {} between {}." if part.coil else "Put {} around {}.").format(name, listed(joined))
    tight, loose = ([seat.pin for seat in old if seat.is_tight == wanted] for wanted in (True, False))
    if tight:
        move = f"press {name} onto {listed(tight)}" + (f" and over {listed(loose)}" if loose else "")
    elif loose:
        move = f"lower {name} over {listed(loose)}"
    elif not new and (carrier := _carrier(part, done)):
        move = f"fix {name} to {carrier}"
    else:
        move = f"set {name} in its place"
    beside = [other.name for other in done if other.name in joined and _level(other)[0] == _level(part)[0]]
    move += f", against {listed(beside)}." if beside else "."
    if not new:
        return move[0].upper() + move[1:]
    return f"Push {listed(new)} up through {name}" + (f", then {move}" if done else ".")


def _carrier(part: Part, done: Sequence[Part]) -> str | None:
    """The part of its link that it is closest to."""
    own = [other for other in done if other.link == part.link]
    box, *boxes = (moved_box(box_of(one), one.placement.matrix) for one in (part, *own))
    return own[int(np.argmax([closeness(box, other) for other in boxes]))].name if own else None
