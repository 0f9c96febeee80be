from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


def _pitch_point(s: Sketch, center: str, degrees: float) -> complex:
    inner, outer = s.crossings("belt_1", center, degrees)[-2:]
    return (inner + outer) / 2


@sketch("belt-drive")
def belt_drive(s: Sketch) -> None:
    s.points("O1 O2")
    s.length("stages.0.center_distance", "O1", "O2", -130)
    for name, center, outward, side in (("driver", "O1", 180, 70), ("driven", "O2", 0, -134)):
        radius = abs(_pitch_point(s, center, outward) - s[center])
        s.circle(center, radius)
        s.length(f"stages.0.{name}", s[center] - radius * 1j, s[center] + radius * 1j, side)
    s.turning("O1", 24, 100)
