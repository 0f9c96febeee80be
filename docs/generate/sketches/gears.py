from docs.generate.drawing.declare import sketch
from docs.generate.drawing.gauge import toward
from docs.generate.drawing.sketch import Sketch


def _teeth(s: Sketch, name: str, part: str, center: str, degrees: float, reach: float = 24) -> None:
    radius = abs(s.farthest(part, center) - s[center]) - 1.5
    s.count(name, s.notches(part, center, radius), s[center] + radius * toward(degrees), degrees, reach)


@sketch("gear-train", stages=[[18, 36], [16, 40]])
def gear_train(s: Sketch) -> None:
    s.points("O1 O2 O3")
    _teeth(s, "stages.0.0", "gear_1", "O1", 110, 60)
    _teeth(s, "stages.0.1", "gear_2", "O2", 90)
    _teeth(s, "stages.1.0", "gear_3", "O2", -100, 90)
    _teeth(s, "stages.1.1", "gear_4", "O3", 70)
    s.turning("O1", 20, 210)


@sketch("planetary", sun=24, planet=18)
def planetary(s: Sketch) -> None:
    s.points("O P1 P2 P3")
    _teeth(s, "sun", "sun", "O", 180, 120)
    _teeth(s, "planet", "planet_1", "P1", 50, 60)
    s.count("planets", sum(name.startswith("planet") for name in s.view.shapes), "P3", 220, 100)
    s.note("ring", s.edge("ring", "O", 70), 70, 10)
    s.note("carrier", s["P2"] / 2, 150, 130)
    s.turning("O", 26, -60)


@sketch("rack-and-pinion")
def rack_and_pinion(s: Sketch) -> None:
    s.points("O R")
    _teeth(s, "pinion", "pinion", "O", 40)
    s.travel("stroke", "R", 0, -76)
    s.turning("O", 22, 135)
