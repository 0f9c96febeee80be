from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


@sketch("geneva", at=35, zoom=0.9)
def geneva(s: Sketch) -> None:
    rim = s.farthest("wheel", "W")
    s.points("O W P")
    s.length("center_distance", "O", "W", -170)
    prongs = s.notches("wheel", "W", abs(rim - s["W"]) - 10)
    s.count("slots", prongs // 2, rim, 60)
    s.crank("O", "P", 50)


@sketch("ratchet", at=40, hide="*_eye_*")
def ratchet(s: Sketch) -> None:
    tips = [tip for tip in s.corners("wheel") if abs(tip) > abs(s.farthest("wheel", "O")) - 0.01]
    s.points("O K A D H N M E F")
    s.radius("radius", "O", min(tips, key=lambda tip: abs(tip + 40 + 20j)))
    s.count(
        "teeth",
        s.notches("wheel", "O", abs(tips[0]) - 2),
        min(tips, key=lambda tip: abs(tip - 20 + 40j)),
        -40,
    )
    s.crank("K", "A", 36)
