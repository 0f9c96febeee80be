"""Gives any planar linkage its bodies and axles."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cadmech.errors import InputError, listed
from cadmech.geometry.outline import Loop, Region
from cadmech.geometry.polygon import convex_corners, depth_inside, inset
from cadmech.geometry.shapes import Disc, circle, hull
from cadmech.layout.guides import Slot, mounted_guide, shoe
from cadmech.layout.plan import Axle, Body, Names, Plan
from cadmech.layout.sizes import Sizes
from cadmech.model.skeleton import FRAME, Pin, Slide
from cadmech.motion.planar import PlanarTravel


def plan_linkage(travel: PlanarTravel, sizes: Sizes) -> Iterator[Plan]:
    """The plain plan, and then those in which a pivoted link has one pin on a second arm.

    The two are keyed to one shaft, so they can be on opposite sides of a plate, as in a Whitworth drive.
    """
    yield _Planner(travel, sizes).plan()
    skeleton = travel.skeleton
    sliding = {slide.point for slide in skeleton.slides}
    for pivot in (pin for pin in skeleton.pins if FRAME in pin.links and pin.name not in sliding):
        for link in [skeleton.driver] if pivot == skeleton.drive_joint else pivot.links[1:]:
            others = [joint for joint in skeleton.joints if link in joint.links and joint != pivot]
            for joint in others if len(others) > 1 else ():
                if isinstance(joint, Pin) and joint.name not in sliding:
                    yield _Planner(travel, sizes, _Arm(link, pivot.name, joint.name)).plan()


class _Arm(NamedTuple):
    link: str
    pivot: str
    tip: str


def link_plate(
    sizes: Sizes, pins: Sequence[complex], tracers: Sequence[complex] = (), slots: Sequence[Slot] = ()
) -> Region:
    """A plate around the points and slots, with a pen hole at each tracer and a window if it is large."""
    pin, boss = sizes.pin_diameter, sizes.boss_radius
    discs = [Disc(point, boss) for point in (*pins, *tracers)] + [
        end for slot in slots for end in slot.ends()
    ]
    holes = [slot.hole for slot in slots]
    drilled = list(pins)
    for tracer in tracers:
        is_clear = all(slot.room_at(tracer) > sizes.margin + 0.4 * pin for slot in slots)
        if is_clear and all(abs(tracer - other) > 1.2 * pin for other in drilled):
            holes.append(circle(0.25 * pin, tracer))
            drilled.append(tracer)
    if not slots:
        holes += _window([*pins, *tracers], boss)
    return Region(hull(discs), tuple(holes))


def _window(points: Sequence[complex], boss: float) -> list[Loop]:
    corners, radius = convex_corners(points), 0.6 * boss
    if not inset(corners, boss + 1.5 * radius) or any(depth_inside(corners, p) > 0.1 * boss for p in points):
        return []
    return [hull(Disc(corner, radius) for corner in inset(corners, boss + radius))]


class _Planner:
    def __init__(self, travel: PlanarTravel, sizes: Sizes, arm: _Arm | None = None) -> None:
        self.travel, self.skeleton, self.sizes, self.arm = travel, travel.skeleton, sizes, arm
        skeleton = self.skeleton
        self.part_names, self.axle_names = Names(*skeleton.links), Names(*skeleton.carriers)
        self.arm_name = self.part_names.new(f"{arm.link}_arm") if arm else ""
        self.joint_points = {pin.name for pin in skeleton.pins} | {slide.point for slide in skeleton.slides}
        self.slots: dict[str, list[Slot]] = {link: [] for link in skeleton.links}
        self.mounts: dict[str, list[complex]] = {link: [] for link in skeleton.links}
        self.bodies: list[Body] = []
        self.axles: list[Axle] = []
        self.shoes: dict[Slide, Body] = {}

    def plan(self) -> Plan:
        for slide in self.skeleton.slides:
            self._add_slide(slide)
        plates = [self._plate(link) for link in self.skeleton.links if self._has_plate(link)]
        if arm := self.arm:
            ends = [self.skeleton.links[arm.link][point] for point in (arm.pivot, arm.tip)]
            plates.append(Body(self.arm_name, arm.link, link_plate(self.sizes, ends)))
        axles = [self._axle(point) for point in self.skeleton.carriers if point in self.joint_points]
        return Plan((*plates, *self.bodies), (*axles, *self.axles))

    def _has_plate(self, link: str) -> bool:
        """A block with one point is nothing but its shoe."""
        skeleton = self.skeleton
        slides = [slide for slide in skeleton.slides if link in slide.links]
        is_block = len(skeleton.links[link]) == 1 and [slide.link for slide in slides] == [link]
        return link != FRAME and not (is_block and not (link == skeleton.driver and skeleton.turns))

    def _pins_on(self, link: str) -> list[complex]:
        points = self.skeleton.links[link]
        joints = self.joint_points - ({self.arm.tip} if self.arm and self.arm.link == link else set())
        return [points[name] for name in points if name in joints] + self.mounts[link]

    def _add_slide(self, slide: Slide) -> None:
        """The slot is cut in its link if there is room, and else in a guide pinned to that link."""
        sizes, guide = self.sizes, slide.on
        slot = Slot.of(slide, self.travel, sizes)
        is_crowded = any(
            slot.room_at(pin) < sizes.head_radius + 1.1 * sizes.margin for pin in self._pins_on(guide)
        )
        if guide == FRAME or is_crowded or any(map(slot.meets, self.slots[guide])):
            guide = self.part_names.new(f"guide_{slide.point}")
            mounted = mounted_guide(guide, slide.on, slot, self.axle_names)
            self.bodies += mounted.bodies
            self.axles += mounted.axles
            self.mounts[slide.on] += (axle.place for axle in mounted.axles)
        else:
            self.slots[guide].append(slot)
        name = self.part_names.new(f"shoe_{slide.point}") if self._has_plate(slide.link) else slide.link
        point = self.skeleton.links[slide.link][slide.point]
        self.shoes[slide] = shoe(name, slide.link, point, slide.direction / slide.turn, guide, sizes)
        self.bodies.append(self.shoes[slide])

    def _plate(self, link: str) -> Body:
        tracers = [
            place for name, place in self.skeleton.links[link].items() if name not in self.joint_points
        ]
        return Body(link, link, link_plate(self.sizes, self._pins_on(link), tracers, self.slots[link]))

    def _axle(self, point: str) -> Axle:
        skeleton = self.skeleton
        links = skeleton.carriers[point]
        places = {link: skeleton.links[link][point] for link in links}
        shoes = [body for slide, body in self.shoes.items() if slide.point == point]
        holes = {link: places[link] for link in links if self._has_plate(link)}
        holes |= {body.name: places[body.link] for body in shoes}

        drive = skeleton.drive_joint
        is_shaft = skeleton.turns and drive is not None and drive.name == point
        has_knob = isinstance(drive, Slide) and drive.point == point
        keyed = [skeleton.driver] * is_shaft + [body.link for body in shoes if self._has_plate(body.link)]
        if (arm := self.arm) and point in (arm.pivot, arm.tip):
            holes[self.arm_name] = holes[arm.link] if point == arm.pivot else holes.pop(arm.link)
            keyed += [arm.link] * (point == arm.pivot)
        if len(set(keyed)) > 1:
            raise InputError(
                f"sliders: {listed(dict.fromkeys(keyed))} would each have to turn the pin at {point}; "
                "let one of them slide at another of its points"
            )
        owner = [*keyed, *[FRAME] * (FRAME in links), *(body.link for body in shoes), *links][0]
        if has_knob and not keyed:
            owner = skeleton.driver
        return Axle(
            point,
            owner,
            places[owner],
            holes,
            places.get(FRAME),
            keyed=bool(keyed),
            handle="wheel" if is_shaft else "knob" if has_knob else None,
        )
