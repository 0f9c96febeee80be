from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


def _led(s: Sketch, side: float) -> None:
    s.travel("size", "S", 0, side)
    s.following("S")


@sketch("pantograph")
def pantograph(s: Sketch) -> None:
    s.trace("P")
    s.points("O A B C S P")
    s.length("arm", "O", "B")
    s.length("arm", "B", "P")
    s.line("O", "P")
    _led(s, -76)


@sketch("drafting-machine", rule_angle=15, zoom=1.2)
def drafting_machine(s: Sketch) -> None:
    s.points("O A B C D E S")
    s.length("upper_arm", "A", "B", 22)
    s.length("forearm", "C", "D", 22)
    s.length("spacing", "O", "A")
    s.length("rule", "S", s.edge("head", "S", 285), 54)
    s.angle("rule_angle", "S", 180, s.direction("S", s.edge("head", "S", 195)) + 360, 170)
    _led(s, -150)


@sketch("parallel-ruler")
def parallel_ruler(s: Sketch) -> None:
    s.points("A B C D")
    s.length("length", *s.across("rule", "B", 0), 52)
    s.length("width", *s.across("rule", s.edge("rule", "B", 0) - 15, 90), -52)
    s.length("link", "D", "C", -24)
    s.length("spacing", "A", "D", -52)
    s.crank("A", "B", 48)


@sketch("lazy-tongs", zoom=1.2)
def lazy_tongs(s: Sketch) -> None:
    s.points("O X1 X2 X3 T J K")
    s.length("bar", "L2", "U3", 18)
    s.length("at", "O", "X1", -84)
    s.count("cells", sum(name.startswith("U") for name in s.view.points), (s["X3"] + s["T"]) / 2, -70, 80)
