from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


@sketch("peaucellier", at=25, zoom=0.8)
def peaucellier(s: Sketch) -> None:
    s.trace("P")
    s.points("O C Q A B P")
    s.length("crank", "C", "Q", 20)
    s.length("arm", "O", "A")
    s.length("side", "A", "P")
    s.crank("C", "Q", 64)


@sketch("hart", at=40)
def hart(s: Sketch) -> None:
    s.trace("P")
    s.points("O C Q A B D E P")
    s.length("crank", "C", "Q", 20)
    s.length("short", "B", "A", 30)
    s.length("long", "B", "D", -30)
    s.crank("C", "Q", 56)


@sketch("kempe", arm=160, zoom=1.25)
def kempe(s: Sketch) -> None:
    s.points("A B C D E F A2 B2 C2 D2 F2 P")
    s.length("crank", "C", "E", 20)
    s.length("arm", "A", "F")
    s.length("arm", "A", "C", -30)
    s.crank("C", "E", 48)


@sketch("scott-russell", nose=80, zoom=0.65)
def scott_russell(s: Sketch) -> None:
    s.trace("P")
    s.points("O Q S P")
    s.length("crank", "O", "Q")
    s.length("tail", "Q", "S")
    s.length("nose", "P", "Q")
    s.crank("O", "Q", 56)


@sketch("grasshopper", zoom=0.85)
def grasshopper(s: Sketch) -> None:
    s.trace("P")
    s.points("O A Q S P")
    s.length("crank", "O", "Q", -24)
    s.length("tail", "Q", "S")
    s.length("nose", "P", "Q")
    s.length("leg", "S", "A")
    s.crank("O", "Q", 50)


@sketch("watt", at=12, zoom=0.9)
def watt(s: Sketch) -> None:
    s.trace("P")
    s.points("O Q A B P")
    s.length("arm", "O", "A", 30)
    s.length("second_arm", "B", "Q", 30)
    s.length("coupler", "A", "B", -34)
    s.crank("O", "A", 110)


@sketch("chebyshev", zoom=0.8)
def chebyshev(s: Sketch) -> None:
    s.trace("P")
    s.points("O Q A B P")
    s.length("ground", "O", "Q", -28)
    s.crank("O", "A", 50)


@sketch("roberts", depth=113, zoom=0.8)
def roberts(s: Sketch) -> None:
    s.trace("P")
    s.points("O Q A B P")
    s.length("ground", "O", "Q", -32)
    s.length("arm", "O", "A", 28)
    s.length("depth", (s["A"] + s["B"]) / 2, "P", 200)
    s.crank("O", "A")


@sketch("hoecken", at=140, zoom=0.85)
def hoecken(s: Sketch) -> None:
    s.trace("P")
    s.points("O Q A B P")
    s.length("crank", "O", "A")
    s.crank("O", "A", 28)
