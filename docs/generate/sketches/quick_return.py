from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


@sketch("slotted-lever", at=20, hide="guide_ram", zoom=1.1)
def slotted_lever(s: Sketch) -> None:
    s.points("A O B C R")
    s.length("center_distance", "A", "O", 126)
    s.length("crank", "O", "B", 18)
    s.length("lever", "A", "C", -50)
    s.length("rod", "C", "R", 30)
    s.length("ram_height", "A", "R", -240, along=90)
    s.travel("stroke", "R", 0, 72)
    s.crank("O", "B", 44)


@sketch("whitworth", at=130, hide="guide_ram", zoom=1.25)
def whitworth(s: Sketch) -> None:
    s.points("A O B C R")
    s.length("center_distance", "A", "O", 120)
    s.length("crank", "O", "B", 26)
    s.length("lever", "A", "C", -24)
    s.length("rod", "C", "R", -24)
    s.travel("stroke", "R", 0, 40)
    s.crank("O", "B", 40)
