"""Turns a plan into parts: stacks the bodies, cuts their holes, and adds pins and a frame."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import cycle, product

from cadmech.geometry.outline import Region
from cadmech.geometry.shapes import circle
from cadmech.layout import frame
from cadmech.layout.hardware import Stop, axle_parts, hole
from cadmech.layout.plan import Axle, Body, Names, Plan
from cadmech.layout.stack import Stack, choose_stack
from cadmech.model.parts import Construction, Part, Prism
from cadmech.model.skeleton import FRAME
from cadmech.motion.travel import Travel
from cadmech.spec.tables import Spec

_FRAME_COLOR, _GUIDE_COLOR, _DRIVER_COLOR = "#8d96a3", "#66707e", "#e4572e"
_LINK_COLORS = ("#2e86de", "#3bb273", "#f2b134", "#8e6bbf", "#17bebb", "#e0699c", "#a3b93a", "#b9773f")


def construct(plans: Iterable[Plan], travel: Travel, spec: Spec) -> Construction:
    """Builds the first of `plans` that can be stacked."""
    stacker, stack = choose_stack(plans, travel, spec.layout)
    plan, sizes = stacker.plan, stacker.plan.sizes
    posts: tuple[complex, ...] = ()
    if stack.hung:
        pivots = {axle.name: axle.ground for axle in plan.axles if axle.ground is not None}
        figures = [occupant.figure for occupant in stacker.occupants]
        posts = frame.post_places(travel, sizes, figures, [pivots[n] for n in stack.hung], [*pivots.values()])
    builder = _Builder(plan, stack, travel, posts)
    choices = {
        "stock": {
            "thickness": sizes.thickness,
            "pin_diameter": sizes.pin_diameter,
            "fit": sizes.fit,
            "material": spec.stock.material,
        },
        "layout": {"layers": dict(stack.layers), "top": list(stack.hung)}
        | ({"top_layer": stack.top_layer} if stack.hung else {}),
    }
    return Construction(tuple(builder.parts), frozenset(builder.fits), choices)


class _Builder:
    def __init__(self, plan: Plan, stack: Stack, travel: Travel, posts: tuple[complex, ...]) -> None:
        self.sizes, self.stack, self.axles, self.travel = plan.sizes, stack, plan.axles, travel
        self.bodies = {body.name: body for body in plan.bodies}
        self.layers = {body.name: stack.layers[body.level] for body in plan.bodies}
        self.names = Names(*self.bodies)
        driver = travel.skeleton.driver
        others = [link for link in travel.skeleton.links if link not in (FRAME, driver)]
        self.colors = {FRAME: _GUIDE_COLOR, driver: _DRIVER_COLOR} | dict(zip(others, cycle(_LINK_COLORS)))
        self.base, self.top_plate = self.names.new("base"), self.names.new("top_plate")
        self.fits: set[frozenset[str]] = set()

        self.parts = [*self._plates(posts), *map(self._body, plan.bodies)]
        for axle in plan.axles:
            self._add_axle(axle)
        for number, place in enumerate(posts, 1):
            post = Axle(f"post_{number}", FRAME, place, {})
            self.parts += axle_parts(post, [Stop(0), Stop(stack.top_layer)], self.sizes, self.names)

    def _plates(self, posts: tuple[complex, ...]) -> list[Part]:
        sizes = self.sizes
        pivots = {axle.name: axle.ground for axle in self.axles if axle.ground is not None}
        hung = [pivots.pop(name) for name in self.stack.hung]
        shaft = next((axle.ground for axle in self.axles if axle.handle == "wheel"), None)
        plates = [
            Part(self.base, FRAME, frame.base_plate(sizes, [*pivots.values(), *posts], shaft), _FRAME_COLOR)
        ]
        if posts:
            prism = Prism(frame.top_plate(sizes, [*hung, *posts], self._knob_ends()), 0.0, sizes.thickness)
            height = sizes.bottom(self.stack.top_layer)
            plates.append(Part(self.top_plate, FRAME, (prism,), _FRAME_COLOR, height=height))
        return plates

    def _knob_ends(self) -> list[complex]:
        """Of the stroke of a knob that starts below the top plate."""
        for axle in self.axles:
            if axle.handle == "knob" and self._stops(axle)[-1].layer < self.stack.top_layer:
                return self.travel.path(axle.link, axle.place)[[0, -1]].tolist()
        return []

    def _body(self, body: Body) -> Part:
        sizes, layer = self.sizes, self.layers[body.name]
        axles = [axle for axle in self.axles if body.name in axle.holes]
        holes = tuple(hole(sizes, a.holes[body.name], a.keyed and a.link == body.link) for a in axles)
        prisms = [Prism(Region(body.region.outer, body.region.holes + holes), 0.0, sizes.thickness)]
        if body.lip:
            self.fits.add(frozenset((body.name, body.lip.guide)))
            if self._stops(axles[0])[-1].layer > layer:
                flange, collar = (
                    sizes.thickness + sizes.play,
                    sizes.thickness + sizes.play + sizes.head_height,
                )
                boss = circle(sizes.head_radius, axles[0].holes[body.name])
                prisms = [
                    replace(prisms[0], top=flange),
                    Prism(Region(body.lip.flange, holes), flange, collar),
                    Prism(Region(boss, holes), collar, sizes.pitch - sizes.play),
                ]
        return Part(body.name, body.link, tuple(prisms), self.colors[body.link], height=sizes.bottom(layer))

    def _stops(self, axle: Axle) -> list[Stop]:
        lips = {name: self.bodies[name].lip for name in axle.holes}
        stops = [Stop(self.layers[name], lip.keeper_radius if lip else 0.0) for name, lip in lips.items()]
        if axle.ground is not None:
            stops.append(Stop(self.stack.top_layer if axle.name in self.stack.hung else 0))
        if axle.handle == "wheel":
            stops.append(Stop(frame.WHEEL_LAYER))
        return sorted(stops)

    def _add_axle(self, axle: Axle) -> None:
        sizes, knob_top = self.sizes, 0.0
        if axle.handle == "knob":
            knob_top = sizes.top(max(self.stack.top_layer, *self.layers.values())) + 2 * sizes.pin_diameter
        hardware = list(axle_parts(axle, self._stops(axle), sizes, self.names, knob_top))
        self.parts += hardware
        if axle.handle == "wheel":
            rim = frame.handwheel(sizes, axle.place).outer
            prism = Prism(Region(rim, (hole(sizes, axle.place, keyed=True),)), 0.0, sizes.thickness)
            name, height = self.names.new("handwheel"), sizes.bottom(frame.WHEEL_LAYER)
            self.parts.append(Part(name, axle.link, (prism,), self.colors[axle.link], height=height))

        riders = list(axle.holes)
        if axle.ground is not None:
            riders.append(self.top_plate if axle.name in self.stack.hung else self.base)
        lips = {name: lip for name in axle.holes if (lip := self.bodies[name].lip)}
        pieces = [part.name for part in hardware]
        bearing = [*product([*pieces, *lips], riders), *product(pieces, (lip.guide for lip in lips.values()))]
        self.fits.update(frozenset(pair) for pair in bearing if pair[0] != pair[1])
