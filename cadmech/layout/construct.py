"""Turns a plan into parts: stacks the bodies, cuts their holes, and adds pins and a frame."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import cycle, product

from cadmech.geometry.outline import Loop, Region
from cadmech.geometry.shapes import circle
from cadmech.layout import colors, frame
from cadmech.layout.hardware import Stop, axle_parts, hole, socket
from cadmech.layout.plan import Axle, Body, Fitting, Names, Plan
from cadmech.layout.sizes import Sizes
from cadmech.layout.springs import coil_part
from cadmech.layout.stack import Stack, Stacker, choose_stack
from cadmech.layout.whole import require_whole_parts
from cadmech.model.mechanism import Blueprint
from cadmech.model.parts import Construction, Part, Prism
from cadmech.model.placement import Placement
from cadmech.model.skeleton import FRAME
from cadmech.motion.planar import PlanarTravel
from cadmech.spec.tables import Spec


def from_blueprint(blueprint: Blueprint, travel: PlanarTravel, spec: Spec) -> Construction:
    sizes = blueprint.sizes(spec)
    sizes.require_workable()
    made = construct(blueprint.plans(travel, sizes), sizes, travel, spec)
    made = blueprint.finish(made, sizes) if blueprint.finish else made
    require_whole_parts(made, sizes)
    return made


def construct(plans: Iterable[Plan], sizes: Sizes, travel: PlanarTravel, spec: Spec) -> Construction:
    """Builds the first of `plans` that can be stacked."""
    stacker, stack = choose_stack(plans, sizes, travel, spec.layout)
    builder = _Builder(stacker, stack)
    layout = {"layers": dict(stack.layers), "top": list(stack.hung)}
    choices = {
        "stock": sizes.as_stock(spec),
        "layout": layout | ({"top_layer": stack.top_layer} if stack.hung else {}),
    }
    return Construction(tuple(builder.parts), frozenset(builder.fits), builder.contacts, choices)


class _Builder:
    def __init__(self, stacker: Stacker, stack: Stack) -> None:
        plan, self.sizes, self.travel, self.stack = stacker.plan, stacker.sizes, stacker.travel, stack
        self.axles, self.bodies = plan.axles, {body.name: body for body in plan.bodies}
        self.layers = {body.name: stack.layers[body.level] for body in plan.bodies}
        self.part_of = {body.name: body.on or body.name for body in plan.bodies}
        self.pivots = {axle.name: axle.ground for axle in plan.axles if axle.ground is not None}
        self.colors = self._colors()
        self.names = Names(
            *self.bodies, *(one.name for one in plan.springs), *(one.name for one in plan.fittings)
        )
        self.base, self.top_plate = self.names.new("base"), self.names.new("top_plate")
        self.fits = {frozenset((body.name, body.lip.guide)) for body in plan.bodies if body.lip}
        self.fits.update(
            frozenset((self.part_of[body.name], self.part_of[other]))
            for body in plan.bodies
            for other in body.fits
        )
        self.contacts = frozenset(
            frozenset((self.part_of[body.name], self.part_of[other]))
            for body in plan.bodies
            for other in body.touches
        )

        posts: tuple[complex, ...] = ()
        if stack.hung:
            figures = [occupant.figure for occupant in stacker.occupants]
            hung = [self.pivots[name] for name in stack.hung]
            posts = frame.post_places(self.travel, self.sizes, figures, hung, [*self.pivots.values()])
        self.parts = [*self._plates(posts, plan.footprint), *(self._body(b) for b in plan.bodies if not b.on)]
        for axle in plan.axles:
            self._add_axle(axle)
        for number, place in enumerate(posts, 1):
            stops = [Stop(0, 0), Stop(stack.top_layer, stack.top_layer)]
            self.parts += axle_parts(Axle(f"post_{number}", FRAME, place, {}), stops, self.sizes, self.names)
        for spring in plan.springs:
            near, far = (self.bodies[end].link for end in spring.ends)
            self.parts.append(coil_part(spring, (near, far), self.layers[spring.ends[0]], self.sizes))
            self.fits.update(frozenset((spring.name, end)) for end in spring.ends)
        for fitting in plan.fittings:
            self._add_fitting(fitting)

    def _add_fitting(self, fitting: Fitting) -> None:
        link, (x, y, z) = self.bodies[fitting.body].link, fitting.placement.position
        placement = replace(
            fitting.placement, position=(x, y, z + self.sizes.bottom(self.layers[fitting.body]))
        )
        self.parts.append(
            Part(fitting.name, link, fitting.prisms, fitting.color or self.colors[link], placement)
        )
        self.fits.update(frozenset((fitting.name, other)) for other in fitting.fits)

    def _colors(self) -> dict[str, str]:
        """A color for each link. Links that are made of the very same outlines share one."""
        skeleton, palette = self.travel.skeleton, cycle(colors.LINKS)
        chosen, shapes = {FRAME: colors.GUIDE, skeleton.driver: colors.DRIVER}, dict[tuple[int, ...], str]()
        for link in (link for link in skeleton.links if link not in chosen):
            shape = tuple(id(body.region) for body in self.bodies.values() if body.link == link)
            chosen[link] = shapes.get(shape) or shapes.setdefault(shape, next(palette))
        return chosen

    def _plates(self, posts: tuple[complex, ...], footprint: tuple[complex, ...]) -> Iterator[Part]:
        sizes, hung = self.sizes, [axle for axle in self.axles if axle.name in self.stack.hung]
        seated = [axle for axle in self.axles if axle.name in self.pivots and axle not in hung]
        holes = [
            (socket if a.keyed and not self._turns(a) else hole)(sizes, self.pivots[a.name]) for a in seated
        ]
        holes += [hole(sizes, post) for post in posts]
        covered = [*(self.pivots[axle.name] for axle in seated), *posts, *footprint]
        shaft = next((axle.ground for axle in seated if axle.handle == "wheel"), None)
        bosses = [
            frame.boss(sizes, self.pivots[a.name], sizes.bottom(-1), 0) for a in seated if self._turns(a)
        ]
        yield Part(self.base, FRAME, (*frame.base_plate(sizes, holes, covered, shaft), *bosses), colors.FRAME)
        if posts:
            region = frame.top_plate(sizes, [*(self.pivots[a.name] for a in hung), *posts], self._knob_ends())
            bossed = [self.pivots[axle.name] for axle in hung if self._seat(axle).high > self.stack.top_layer]
            bosses = [frame.boss(sizes, pivot, sizes.thickness, sizes.top(1)) for pivot in bossed]
            prisms = (Prism(region, 0.0, sizes.thickness), *bosses)
            placement = Placement.flat(0j, sizes.bottom(self.stack.top_layer))
            yield Part(self.top_plate, FRAME, prisms, colors.FRAME, placement)

    def _turns(self, axle: Axle) -> bool:
        return axle.link not in (FRAME, *self.travel.skeleton.fixed)

    def _knob_ends(self) -> list[complex]:
        """Of the stroke of a knob that starts below the top plate."""
        for axle in self.axles:
            if axle.handle == "knob" and self._stops(axle)[-1].high < self.stack.top_layer:
                return self.travel.path(axle.link, axle.place)[[0, -1]].tolist()
        return []

    def _holes(self, body: Body) -> tuple[Loop, ...]:
        axles = (axle for axle in self.axles if body.name in axle.holes)
        return tuple(hole(self.sizes, a.holes[body.name], a.keyed and a.link == body.link) for a in axles)

    def _body(self, body: Body) -> Part:
        sizes, holes, top = self.sizes, self._holes(body), self.sizes.thickness
        axle = next((axle for axle in self.axles if body.name in axle.holes), None)
        prisms = []
        if axle and (body.lip or body.hub):
            collar, stops = (
                Region(circle(sizes.head_radius, axle.holes[body.name]), holes[:1]),
                self._stops(axle),
            )
            if body.lip and stops[-1].high > self.layers[body.name]:
                top += sizes.play
                prisms.append(Prism(Region(body.lip.flange, holes), top, top + sizes.head_height))
                prisms.append(Prism(collar, top + sizes.head_height, sizes.pitch - sizes.play))
            if body.hub and stops[0].low < self.layers[body.name]:
                prisms.append(Prism(collar, sizes.top(-1) + sizes.play, 0.0))
        for raised in (other for other in self.bodies.values() if other.on == body.name):
            prisms.append(Prism(raised.region.with_holes(self._holes(raised)), top, sizes.top(1)))
        plate, height = Prism(body.region.with_holes(holes), 0.0, top), sizes.bottom(self.layers[body.name])
        color, placement = body.color or self.colors[body.link], Placement.flat(0j, height)
        return Part(body.name, body.link, (plate, *prisms), color, placement, material=body.material)

    def _seat(self, axle: Axle) -> Stop:
        """The plate that holds the axle, with its boss on the outer face if the axle turns in it."""
        top, turns = self.stack.top_layer, self._turns(axle)
        if axle.name not in self.stack.hung:
            return Stop(-turns, 0)
        return Stop(top, top + (turns and top > max(self.layers.values())))

    def _handle_layer(self, axle: Axle) -> int | None:
        """Beyond the boss. A coupling is left out where the handwheel is in its way."""
        if axle.handle not in ("wheel", "coupling"):
            return None
        if axle.name in self.stack.hung:
            seat = self._seat(axle)
            return seat.high + 1 if seat.high > seat.low else None
        room = (frame.WHEEL + frame.COUPLING) * self.sizes.pin_diameter + self.sizes.margin
        wheels = (
            self.pivots[other.name] for other in self.axles if other.handle == "wheel" and other != axle
        )
        return (
            None if any(abs(wheel - self.pivots[axle.name]) < room for wheel in wheels) else frame.WHEEL_LAYER
        )

    def _stops(self, axle: Axle) -> list[Stop]:
        stops = []
        for body in (self.bodies[name] for name in axle.holes if not self.bodies[name].on):
            layers = [self.layers[name] for name in axle.holes if self.part_of[name] == body.name]
            stops.append(
                Stop(min(layers), max(layers), body.lip.keeper_radius if body.lip else 0.0, body.hub)
            )
        if axle.ground is not None:
            stops.append(self._seat(axle))
        if (layer := self._handle_layer(axle)) is not None:
            stops.append(Stop(layer, layer))
        return sorted(stops)

    def _add_axle(self, axle: Axle) -> None:
        sizes, knob_top = self.sizes, 0.0
        if axle.handle == "knob":
            knob_top = sizes.top(max(self.stack.top_layer, *self.layers.values())) + 2 * sizes.pin_diameter
        hardware = list(axle_parts(axle, self._stops(axle), sizes, self.names, knob_top))
        self.parts += hardware
        if (layer := self._handle_layer(axle)) is not None:
            is_wheel = axle.handle == "wheel"
            rim = frame.handwheel(sizes) if is_wheel else circle(frame.COUPLING * sizes.pin_diameter)
            prism = Prism(Region(rim, (hole(sizes, 0j, keyed=True),)), 0.0, sizes.thickness)
            name, color = self.names.new("handwheel" if is_wheel else "coupling"), self.colors[axle.link]
            placement = Placement.flat(axle.place, sizes.bottom(layer))
            self.parts.append(Part(name, axle.link, (prism,), color, placement))

        bodies = [self.bodies[name] for name in axle.holes]
        riders = [self.part_of[body.name] for body in bodies]
        if axle.ground is not None:
            riders.append(self.top_plate if axle.name in self.stack.hung else self.base)
        pieces = [part.name for part in hardware]
        collars = [body.name for body in bodies if body.lip or body.hub]
        guides = [body.lip.guide for body in bodies if body.lip]
        bearing = [*product(pieces + collars, riders), *product(pieces, guides)]
        self.fits.update(frozenset(pair) for pair in bearing if pair[0] != pair[1])
