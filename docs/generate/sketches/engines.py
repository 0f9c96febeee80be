from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


@sketch("oscillating-cylinder", flywheel_radius=45, hide="cylinder_bed")
def oscillating_cylinder(s: Sketch) -> None:
    s.points("O B T P")
    s.length("crank", "O", "B", 20)
    s.length("center_distance", "O", "T", -140)
    s.length("bore", *s.across("piston", "P", s.direction("B", "T") + 90), -110)
    s.radius("flywheel_radius", "O", s.edge("flywheel", "O", 215))
    s.crank("O", "B", 34)


@sketch("pendulum-pump", at=40, flywheel_radius=42, hide="*_bed", zoom=1.7)
def pendulum_pump(s: Sketch) -> None:
    s.points("A O B")
    s.length("crank", "O", "B", -20)
    s.length("pendulum", "A", "B", 100)
    s.length("bore", *s.across("piston", s.extreme("piston", 90) - 1j, 0), 120)
    s.length("pump_bore", *s.across("piston", s.extreme("piston", -90) + 1j, 0), -52)
    s.radius("flywheel_radius", "B", s.edge("flywheel", "B", -35))
    s.crank("O", "B", 130)


def _star(s: Sketch) -> None:
    s.points("O B S1 S2 K2")
    s.radius("crank", "B", "O", 150)
    s.radius("knuckle_radius", "B", "K4", 120)
    left, right = (s.crossings("piston_1", "S1", s.direction("O", "S1") + turn)[-2] for turn in (90, -90))
    s.length("bore", left, right, 100)
    s.count("cylinders", sum(name.startswith("piston") for name in s.view.shapes), "S2", 120, 76)


@sketch("radial-engine", at=30, hide="propeller", zoom=1.4)
def radial_engine(s: Sketch) -> None:
    _star(s)
    s.length("rod", "B", "S1", 76)
    s.crank("O", "B", 108)


@sketch("rotary-engine", at=30, hide="propeller", zoom=1.4)
def rotary_engine(s: Sketch) -> None:
    _star(s)
    s.length("rod", "B", "S1", 56)
    s.crank("O", "S1", 110)
