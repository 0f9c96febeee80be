from docs.generate.drawing.declare import sketch
from docs.generate.drawing.gauge import toward
from docs.generate.drawing.sketch import Sketch


def _roller(s: Sketch, degrees: float = 0) -> None:
    s.radius("roller_radius", "F", s.edge("roller", "F", degrees), 30)


def _base(s: Sketch, degrees: float = 140) -> None:
    rim = s.edge("cam", "O", degrees)
    s.circle("O", abs(rim))
    s.radius("base_radius", "O", rim)


def _lift(s: Sketch, side: float, name: str = "segments.0.lift", degrees: float = 90) -> None:
    s.travel(name, "F", degrees, side)


def _nose(s: Sketch) -> None:
    center = s.center("cam", "O", s.direction("O", s.farthest("cam", "O")), 8)
    s.line("O", center)
    s.radius("nose_radius", center, s.edge("cam", center, s.direction("O", center) - 25))
    s.angle("ascent", "O", 90, s.direction("O", center), 50)


@sketch("disc-cam", base_radius=25, offset=8, hide="guide_*", zoom=1.3)
def disc_cam(s: Sketch) -> None:
    s.points("O F")
    _base(s, 110)
    _roller(s)
    _lift(s, 50)
    s.length("offset", "O", "F", -20, along=0)
    s.turning("O", 38, 200)


@sketch("groove-cam", base_radius=25, hide="guide_*", zoom=1.3)
def groove_cam(s: Sketch) -> None:
    s.points("O F")
    s.radius("base_radius", "O", s.crossings("cam", 20 * toward(135), 135)[0], 90)
    s.radius("roller_radius", "F", s.edge("roller", "F", 30), 80)
    _lift(s, 50)
    s.turning("O", abs(s.edge("cam", "O", 200)), 200)


@sketch("conjugate-cam", base_radius=25, arm_length=70, pivot_distance=80, zoom=0.85)
def conjugate_cam(s: Sketch) -> None:
    s.points("O P F G")
    _base(s, 135)
    _roller(s, 130)
    s.length("arm_length", "F", "P", 34)
    s.length("pivot_distance", "O", "P", 0)
    s.turning("O", abs(s.edge("cam", "O", 250)), 250)


@sketch("tangent-cam", hide="guide_*", zoom=1.3)
def tangent_cam(s: Sketch) -> None:
    s.points("O F")
    _base(s, 160)
    _roller(s, 20)
    _nose(s)
    _lift(s, 50, "lift")
    s.turning("O", 30, 290)


@sketch("arc-cam", hide="guide_*", zoom=1.3)
def arc_cam(s: Sketch) -> None:
    s.points("O F")
    _base(s, 160)
    _nose(s)
    _lift(s, 110, "lift")
    s.turning("O", 30, 240)


@sketch("eccentric-cam", at=60, hide="guide_*", zoom=1.3)
def eccentric_cam(s: Sketch) -> None:
    center = s.center("cam", "O", 0, 120)
    s.points("O F")
    s.length("eccentricity", "O", center, 26)
    s.radius("radius", center, s.edge("cam", center, 20))
    s.turning("O", abs(s.edge("cam", "O", 300)), 300)


@sketch("wedge-cam", hide="guide_*")
def wedge_cam(s: Sketch) -> None:
    s.points("F")
    _roller(s, 30)
    _lift(s, 50, "segments.1.lift")
    s.sliding(s.extreme("cam", 0) + 5)


def _drum(s: Sketch) -> None:
    s.points("O F")
    s.line(s.extreme("shaft", 180).real + 0j, s.extreme("shaft", 0).real + 0j)
    s.length("radius", s["F"].real + 0j, "F", 140)
    s.length("roller_radius", "F", s.edge("roller", "F", 180), -96)
    _lift(s, 96, degrees=0)
    s.spinning(s.extreme("shaft", 0).real + 12 + 0j)


@sketch("barrel-cam", plane="XZ", radius=32, hide="collar", cut="cam", zoom=0.9)
def barrel_cam(s: Sketch) -> None:
    _drum(s)


@sketch("end-cam", plane="XZ", radius=32, hide="collar", cut="cam", zoom=0.9)
def end_cam(s: Sketch) -> None:
    _drum(s)
