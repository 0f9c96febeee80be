"""A drum brake's motion and parts. The pivots are toward -Y, and the cam and its lever toward +Y."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cadmech.kit import (
    CONTACT_GAP,
    Arc,
    Array,
    Axle,
    Body,
    Contact,
    Disc,
    Fitting,
    InputError,
    Jet,
    Line,
    Loop,
    Placement,
    Plan,
    Prism,
    Region,
    Sizes,
    Skeleton,
    Slide,
    Track,
    circle,
    extension_spring,
    hull,
    turning,
)
from cadmech_friction import engagement
from cadmech_friction.outlines import LINING, disc, hexagon, windows
from cadmech_friction.shafts import require_shaft
from cadmech_friction.shoes import Lining

SIDES = {"left": -1, "right": 1}
# In drum radii.
_LOBE, _THROW, _SHOE, _WEB, _HEEL, _RIM, _SPRING, _LEVER = 0.09, 0.09, 0.93, 0.2, 0.04, 1.08, 0.28, 1.5
_OFF, _ON = math.radians(8), math.radians(38)  # The cam's lean from +Y.
_EYES = ("left_eye", "right_eye")


@dataclass(frozen=True)
class Brake:
    """The shoes and the cam have the frame's directions when the brake is on. `side` is -1 or 1."""

    lining: Lining
    pivot_angle: float
    cam_height: float

    def on_circle(self, side: int, radius: float, angle: float = 0.0) -> complex:
        """The point at `angle` along a shoe from its pivot."""
        return cmath.rect(radius, side * (self.pivot_angle + angle) - math.pi / 2)

    def pivot(self, side: int) -> complex:
        return self.on_circle(side, self.lining.pivot_distance)

    @property
    def arm(self) -> float:
        """From the pivots up to the cam's center."""
        return self.cam_height - self.pivot(1).imag

    def cam_torque(self, side: int, moment: float) -> float:
        """What the cam needs to put a moment on one shoe, when the brake is on."""
        rise = self._lobe(side).imag
        return moment * abs(rise) / (self.arm + rise)

    def skeleton(self) -> Skeleton:
        links = {
            "frame": {"O": 0j, "L": self.pivot(-1), "R": self.pivot(1), "C": 1j * self.cam_height},
            "drum": {"O": 0j},
            "cam": {"C": 0j},
            "left_shoe": {"L": 0j, "P": self._hook(-1)},
            "right_shoe": {"R": 0j, "Q": self._hook(1)},
            "left_eye": {"P": 0j},
            "right_eye": {"Q": 0j},
        }
        contacts = []
        for name, side in SIDES.items():
            middle = self.on_circle(side, 1, (self.lining.start + self.lining.stop) / 2)
            contacts += [
                Contact(("cam", f"{name}_shoe"), partial(self._push, name)),
                Contact((f"{name}_shoe", "drum"), partial(self._press, middle), engaged=engagement.is_closed),
            ]
        spring = Slide("spring", "right_eye", "left_eye", "Q", 0j, 1, 1)
        return Skeleton(links, (spring,), "drum", tuple(contacts), extent=2 * self.lining.radius)

    def tracks(self, at: Array) -> dict[str, Track]:
        cam = turning(1j * self.cam_height, engagement.opening(at).scaled(_ON - _OFF))
        tracks = {"drum": turning(0j, Jet.steady(np.radians(at))), "cam": cam}
        for name, side in SIDES.items():
            tracks[f"{name}_shoe"] = turning(self.pivot(side), self._swing(side, cam))
        left, right = (tracks[f"{name}_shoe"].point(self._hook(side)) for name, side in SIDES.items())
        span, rate, accel = right.minus(left)
        lean = Jet(np.angle(span), (rate / span).imag, (accel / span - (rate / span) ** 2).imag)
        return {**tracks, "left_eye": turning(left, lean), "right_eye": turning(right, lean)}

    def plan(self, sizes: Sizes) -> Plan:
        radius, width = self.lining.radius, self.lining.width
        require_shaft(sizes, 0.03 * radius, 0.11 * radius, f"radius = {radius:g}")
        if width > sizes.thickness + 2 * sizes.head_height:
            raise InputError(
                f"stock.thickness = {sizes.thickness:g} leaves no room for linings of width = {width:g}; "
                f"use {0.62 * width:.3g} or more"
            )
        plan = self._drum(sizes) + self._spring(sizes)
        for (name, side), pivot, hook in zip(SIDES.items(), "LR", "PQ", strict=True):
            shoe, place, low = f"{name}_shoe", self.pivot(side), (sizes.thickness - width) / 2
            lining = (Prism(Region(self._lining(side)), low, low + width),)
            plan += Plan(
                (Body(shoe, shoe, Region(self._shoe(side)), "cam", touches=("cam",)),),
                (
                    Axle(pivot, "frame", place, {shoe: 0j}, place),
                    Axle(hook, shoe, self._hook(side), {shoe: self._hook(side), f"{name}_eye": 0j}),
                ),
                fittings=(Fitting(f"{name}_lining", shoe, lining, Placement(), LINING, fits=("drum",)),),
            )
        grip = (_LEVER * radius - self.cam_height) * cmath.rect(1, math.pi / 2 - (_ON - _OFF) / 2)
        boss = Disc(0j, 1.04 * (_THROW + _LOBE) * radius)  # The cam stands on it.
        lever = Body("lever", "cam", Region(hull([boss, Disc(grip, 0.07 * radius)])))
        lobes = hull(Disc(self._lobe(side), _LOBE * radius) for side in (-1, 1))
        center = 1j * self.cam_height
        return plan + Plan(
            (lever, Body("cam", "cam", Region(lobes), on="lever")),
            (Axle("C", "frame", center, {"lever": 0j, "cam": 0j}, center),),
            footprint=(-0.7 * radius, 0.7 * radius),
        )

    def _drum(self, sizes: Sizes) -> Plan:
        """The hub's envelope puts it above the shoes, and the drum's rim hangs down around them."""
        radius = self.lining.radius
        key, rim = hexagon(0.16 * radius), _RIM * radius
        spokes = disc(rim, 0, sizes.thickness, key, *windows(0.24 * radius, 0.98 * radius, 0.1 * radius, 3))
        skirt = disc(rim, -sizes.pitch - sizes.head_height, 0, circle(radius))
        return Plan(
            (Body("hub", "drum", Region(key), envelope=Region(circle(rim))),),
            (Axle("O", "drum", 0j, {"hub": 0j}, 0j, keyed=True, handle="wheel"),),
            fittings=(Fitting("drum", "hub", (spokes, skirt), Placement()),),
        )

    def _spring(self, sizes: Sizes) -> Plan:
        """It lies under the shoes, beside the lever, so its coil needs no say in the layers."""
        tracks = self.tracks(np.array([engagement.OPEN, 0.0]))
        off, on = abs(tracks["right_eye"].point(0j).value - tracks["left_eye"].point(0j).value).tolist()
        spring = extension_spring(sizes, _EYES, off, on)
        eyes = (replace(eye, level_with="lever", envelope=None) for eye in spring.bodies)
        return replace(spring, bodies=tuple(eyes))

    @property
    def _bore(self) -> float:
        """The radius of the shoes' inner edge."""
        return min(self.lining.pivot_distance, self.cam_height) - _WEB * self.lining.radius

    def _lobe(self, side: int) -> complex:
        """The center of the end of the cam that pushes this shoe."""
        return side * cmath.rect(_THROW * self.lining.radius, math.pi / 2 - _ON)

    def _hook(self, side: int) -> complex:
        """The spring's pin, on the shoe."""
        radius, height = self._bore + 0.15 * self.lining.radius, _SPRING * self.lining.radius
        return complex(side * math.sqrt(radius**2 - height**2), height) - self.pivot(side)

    def _swing(self, side: int, cam: Track) -> Jet:
        """The shoe's flat toe stays tangent to its lobe, so the lobe keeps its x in the shoe's own axes."""
        path, rate, accel = cam.point(self._lobe(side))
        reach, offset = path - self.pivot(side), (self._lobe(side) - self.pivot(side)).real
        angle = np.angle(reach) - np.arccos(offset / abs(reach))
        reach, rate, accel = (row * np.exp(-1j * angle) for row in (reach, rate, accel))
        first = -rate.real / reach.imag
        return Jet(angle, first, (first**2 * reach.real - 2 * first * rate.imag - accel.real) / reach.imag)

    def _push(self, name: str, at: Array) -> tuple[Array, Array]:
        tracks, side = self.tracks(at), SIDES[name]
        normal = side * tracks[f"{name}_shoe"].turn
        return tracks["cam"].point(self._lobe(side)).value + _LOBE * self.lining.radius * normal, normal

    def _press(self, direction: complex, at: Array) -> tuple[Array, Array]:
        normal = np.full(len(at), direction)
        return self.lining.radius * normal, normal

    def _shoe(self, side: int) -> Loop:
        radius = self.lining.radius
        toe = self._lobe(1).real + _LOBE * radius + CONTACT_GAP
        edges = [
            (size, math.asin(_HEEL * radius / size), math.pi - math.asin(toe / size))
            for size in (_SHOE * radius, self._bore)
        ]
        return self._band(side, *edges)

    def _lining(self, side: int) -> Loop:
        radius, ends = (
            self.lining.radius,
            (self.pivot_angle + self.lining.start, self.pivot_angle + self.lining.stop),
        )
        return self._band(side, (radius - CONTACT_GAP, *ends), (_SHOE * radius, *ends))

    def _band(self, side: int, outer: tuple[float, float, float], inner: tuple[float, float, float]) -> Loop:
        """Between two arcs about the drum's center: each a radius, and its ends' angles from -Y."""
        arcs = []
        for (radius, *ends), way in ((outer, side), (inner, -side)):
            start, stop = (side * end - math.pi / 2 for end in ends[::way])
            arcs.append(Arc(-self.pivot(side), radius, start, stop - start))
        return arcs[0], Line(arcs[0].end, arcs[1].start), arcs[1], Line(arcs[1].end, arcs[0].start)
