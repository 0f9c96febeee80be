from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


def _front_axle(s: Sketch, side: float) -> None:
    s.points("A B C D")
    s.length("pivot_spacing", "A", "B", side)
    rim = s.edge("right_tire", s["B"] + 20, 90)
    inner, outer = s.across("right_tire", s["B"] + 20 + 15j, 0)
    s.length("wheel_diameter", *s.across("right_tire", rim, 90), -56)
    s.length("wheel_width", inner, outer, 52)
    s.length("wheel_offset", "B", (inner + outer) / 2, -92, along=0)
    s.turning("A", 36, 180)


@sketch("ackermann", arm=24, wheel_diameter=54, wheel_width=12, wheel_offset=20)
def ackermann(s: Sketch) -> None:
    _front_axle(s, 44)
    s.length("arm", "B", "D", -28)
    s.angle("arm_angle", "A", -90, s.direction("A", "C"), 100)


@sketch("davis", arm=30, wheel_diameter=54, wheel_width=12, wheel_offset=20)
def davis(s: Sketch) -> None:
    _front_axle(s, -44)
    s.points("M")
    s.length("arm", "B", "D", 34)
    s.angle("arm_angle", "A", 90, s.direction("A", "C"), 170)
