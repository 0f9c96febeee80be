from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


def _piston(s: Sketch, side: float = -70) -> None:
    s.trace("P")
    s.travel("piston_stroke", "A", 90, side)
    s.sliding(s["A"] - 18 - 26j)


def _lever_on_a_swing_link(s: Sketch, side: float = 30) -> None:
    s.length("lever", "C", "P", side)
    s.length("swing_link", "O", "C")


@sketch("simplex-indicator", hide="card paper")
def simplex(s: Sketch) -> None:
    s.points("O A B C D P")
    s.line("O", "P")
    _lever_on_a_swing_link(s)
    _piston(s)


@sketch("crosby-indicator", hide="card paper")
def crosby(s: Sketch) -> None:
    s.points("O Q A B C E P")
    _lever_on_a_swing_link(s)
    _piston(s)


@sketch("thomson-indicator", at=5, hide="card paper")
def thomson(s: Sketch) -> None:
    s.points("O Q A B C E P")
    _lever_on_a_swing_link(s)
    _piston(s)


@sketch("dobbie-mcinnes-indicator", at=4, hide="card paper")
def dobbie_mcinnes(s: Sketch) -> None:
    s.points("O Q A B C E P")
    _lever_on_a_swing_link(s)
    _piston(s)


@sketch("watt-indicator", hide="card paper")
def watt(s: Sketch) -> None:
    s.points("O Q A B C D P")
    s.length("lever", "O", "D", 40)
    s.length("coupler", "C", "D", 28)
    s.length("coupler", "D", "P", 28)
    _piston(s)
