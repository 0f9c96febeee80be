from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


@sketch("toggle-press", closed_angle=12, crank=20, zoom=1.2)
def toggle_press(s: Sketch) -> None:
    s.points("T K R O B")
    s.length("toggle", "T", "K")
    s.length("toggle", "K", "R", 34)
    s.length("rod", "K", "B", 24)
    s.length("crank", "B", "O", -24)
    s.angle("closed_angle", "T", -90, s.direction("T", "K"), 96)
    s.crank("O", "B", 22)


@sketch("scotch-yoke")
def scotch_yoke(s: Sketch) -> None:
    s.points("O B Y")
    s.length("crank", "O", "B")
    s.travel("stroke", "Y", 0, -120)
    s.crank("O", "B", 100)


@sketch("elliptic-trammel")
def elliptic_trammel(s: Sketch) -> None:
    s.trace("P")
    s.points("O A B M P")
    s.length("semi_major", s.ends("P", 0)[0], "O", -120)
    s.length("semi_minor", "O", s.ends("P", 90)[1], 260)
    s.crank("O", "M", 34)
