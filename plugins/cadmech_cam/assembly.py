"""Puts a cam, its follower, rollers and spring together as one mechanism."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from cadmech.kit import (
    Array,
    Axle,
    Body,
    Contact,
    Cycle,
    Load,
    Loading,
    Mechanism,
    Plan,
    Region,
    Sizes,
    Skeleton,
    Slide,
    Track,
    planar,
)
from cadmech_cam import bodies
from cadmech_cam.envelope import Envelope, require_few_spins
from cadmech_cam.figures import UNITS, Figures
from cadmech_cam.loads import loading
from cadmech_cam.profile import profile
from cadmech_cam.spring import EYES, STRETCH, Mounting, Sprung

# The names that go with the first edge that a follower rides on, and with a conjugate cam's second.
_TIPS, _ROLLERS, _ARMS = ("F", "G"), ("roller", "return_roller"), ("follower", "return_arm")


def on_shaft(*cams: Body) -> Plan:
    holes = {cam.name: 0j for cam in cams if not cam.region.holes}
    return Plan(cams, (Axle("O", "cam", 0j, holes, 0j, keyed=True, handle="wheel"),))


def disc(envelope: Envelope, name: str = "cam") -> Body:
    return Body(name, "cam", Region(profile(envelope)), hub=True)


@dataclass(frozen=True)
class Assembly:
    """The follower rides on each of `envelopes`, which is the edge of the body named in `edges`.

    `cam` gives the cam's own bodies and axles. They reach up to y = `top`, and have a least radius of `core`.
    """

    envelopes: tuple[Envelope, ...]
    figures: Figures
    cam: Callable[[Sizes], Plan]
    top: float
    core: float
    edges: tuple[str, ...] = ("cam",)
    size: float = 0.0  # The cam's scale, where `top` does not show it.

    def mechanism(self) -> Mechanism:
        program = self.envelopes[0].program
        for edge in self._rollers.values():
            require_few_spins(edge.tip.radius, edge.path_length, "a smaller cam")
        first_ramp = next((start, stop) for start, stop, law in program.segments if law != "dwell")
        return planar(
            self._skeleton(),
            self._tracks,
            self._plan,
            pin_diameter=self._pin,
            cycle=Cycle(0.0, 360.0 if program.repeats else program.length, closed=program.repeats),
            home=0.0 if program.repeats else sum(first_ramp) / 2,
            values=self.figures.values,
            summary=self.figures.summary,
            findings=self.figures.findings,
            units=UNITS | {"jump_speed": "rpm" if program.repeats else "mm/s"},
            plots=self.figures.plots,
            loading=self._loading(),
        )

    def _loading(self) -> Loading:
        first = self.envelopes[0]
        follower, tip = first.follower, (first.tip.point.real, first.tip.point.imag, 0.0)
        lifted = Load("follower", (follower.direction.real, follower.direction.imag, 0.0))
        if follower.arm:
            lifted = Load("follower", torque=follower.way * follower.arm / 1000)
        riders = [*self._rollers, *(EYES if self._spring else ())]
        return loading(self.figures, tip, lifted, riders)

    @cached_property
    def _pin(self) -> float:
        """To suit the cam's size, with heads that stay inside the cam's core and the roller."""
        first = self.envelopes[0]
        radii = [self.core, *[first.tip.radius] * (first.follower.kind == "roller")]
        if first.follower.arm and first.follower.kind == "flat":
            radii.append(1.2 * abs(first.tip.point.imag))
        return max(
            min(max((self.size or self.top) / 7.5, 3.0), min(radii) / 1.2, (min(radii) - 0.85) / 0.85), 1.5
        )

    @cached_property
    def _spring(self) -> Mounting | None:
        given = self.figures.given
        is_sprung = isinstance(given, Sprung) and given.spring_rate
        return Mounting.of(self.envelopes[0], self._pin, self.top) if is_sprung else None

    @property
    def _rollers(self) -> dict[str, Envelope]:
        return (
            dict(zip(_ROLLERS, self.envelopes, strict=False))
            if self.envelopes[0].follower.kind == "roller"
            else {}
        )

    def _travel(self, at: Array) -> tuple[Array, Array]:
        program = self.envelopes[0].program
        x = np.radians(at) if program.repeats else at
        return x, program(x)

    def _tracks(self, at: Array) -> dict[str, Track]:
        first, (x, lift) = self.envelopes[0], self._travel(at)
        tracks = {"cam": first.cam(x), "follower": first.follower.track(lift)}
        tracks |= {link: envelope.roller(x, lift) for link, envelope in self._rollers.items()}
        return tracks | (self._spring.tracks(tracks["follower"]) if self._spring else {})

    def _skeleton(self) -> Skeleton:
        follower, turns = self.envelopes[0].follower, self.envelopes[0].program.repeats
        links: dict[str, dict[str, complex]] = {"frame": {}, "cam": {}, "follower": {}}
        slides = []
        if turns:
            links["frame"]["O"] = links["cam"]["O"] = 0j
        else:
            links["cam"]["W"] = 0j
            slides.append(Slide("cam/frame", "cam", "frame", "W", 0j, 1, 1))
        if follower.arm:
            links["frame"]["P"], links["follower"]["P"] = follower.origin, 0j
        else:
            slides.append(
                Slide("follower/frame", "follower", "frame", "F", complex(follower.origin.real), 1j, 1j)
            )
        links["follower"] |= {point: e.tip.point for point, e in zip(_TIPS, self.envelopes, strict=False)}
        links |= {link: {point: 0j} for link, point in zip(self._rollers, _TIPS, strict=False)}
        if self._spring:
            links["frame"]["J"], links["follower"]["K"] = self._spring.anchor, self._spring.hook
            links |= {EYES[0]: {"J": 0j}, EYES[1]: {"K": 0j}}
            slides.append(STRETCH)

        def where(envelope: Envelope, at: Array) -> tuple[Array, Array]:
            return envelope.in_frame(*self._travel(at))

        riders = self._rollers or {"follower": self.envelopes[0]}
        contacts = (
            Contact(("cam", link), partial(where, e), link != "follower") for link, e in riders.items()
        )
        return Skeleton(links, tuple(slides), "cam", tuple(contacts), extent=2 * (self.size or self.top))

    def _plan(self, sizes: Sizes) -> Plan:
        first, hook = self.envelopes[0], self._spring.hook if self._spring else None
        plan, holder = self.cam(sizes), "follower"
        if first.follower.arm:
            named = zip(self.envelopes, _ARMS, self.edges, strict=False)
            arms = tuple(body for e, name, edge in named for body in bodies.arm(e, sizes, name, edge, hook))
            holes = {body.name: 0j for body in arms}
            plan += Plan(arms, (Axle("P", "follower", 0j, holes, first.follower.origin, keyed=True),))
            holder = arms[-1].name
        else:
            plan += bodies.stem(first, sizes, self.top, self.edges[0], hook)
        for (link, envelope), *names in zip(self._rollers.items(), _TIPS, _ARMS, self.edges, strict=False):
            plan += bodies.roller(envelope, link, *names)
        if self._spring:
            plan += self._spring.plan(sizes, holder)
        spread = 0.35 * self.top if first.program.repeats else 0.0
        return plan + Plan(footprint=(complex(-spread), complex(spread)))
