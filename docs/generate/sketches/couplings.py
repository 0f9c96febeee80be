from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


def _first_joint(s: Sketch, side: float) -> None:
    s.line("A", "P")
    s.length("fork_width", *s.across("input_fork", -4 + 0j, 90), side)
    s.spinning(s.extreme("input_shaft", 180) - 8)


@sketch("universal-joint", fork_depth=18, zoom=0.85)
def universal_joint(s: Sketch) -> None:
    s.points("A P B")
    _first_joint(s, 265)
    s.angle("angle", "P", 0, s.direction("P", "B"), 230)
    s.length("fork_depth", "P", s.crossings("input_fork", 9j, 180)[0], 100, along=180)


@sketch("double-universal-joint", length=88, second_angle=12, zoom=1.15)
def double_universal_joint(s: Sketch) -> None:
    s.points("A P R B")
    _first_joint(s, 220)
    s.angle("angle", "P", 0, s.direction("P", "R"), 150)
    s.length("length", "P", "R", 76)
    s.angle("second_angle", "R", s.direction("P", "R"), s.direction("R", "B"), 170)


@sketch("oldham-coupling", at=0, diameter=50, zoom=0.8)
def oldham_coupling(s: Sketch) -> None:
    s.points("A B C")
    s.line(s.extreme("input_shaft", 180).real + 0j, s.extreme("output_shaft", 0).real + 0j)
    s.length("offset", s["B"].real + 0j, "B", -100)
    s.length("diameter", *s.across("input_hub", s.extreme("input_hub", 90) - 5j, 90), 225)
    s.spinning(s.extreme("input_shaft", 180) - 5)
