from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


@sketch("four-bar", coupler_point=[70, 40])
def four_bar(s: Sketch) -> None:
    s.points("A B C D P")
    s.length("ground", "A", "D", -36)
    s.length("crank", "A", "B", 34)
    s.length("coupler", "B", "C", -36)
    s.length("rocker", "D", "C", -36)
    s.length("coupler_point.0", "B", "P", 138, along=s.direction("B", "C"))
    s.length("coupler_point.1", "P", "B", 0, along=s.direction("B", "C") + 90)
    s.crank("A", "B")


@sketch("coupled-wheels", at=50, axle_spacing=108, crank=18)
def coupled_wheels(s: Sketch) -> None:
    s.points("A1 A2 A3 B1 B2 B3")
    s.length("axle_spacing", "A1", "A2", -90)
    s.radius("crank", "A2", "B2", 60)
    bottom, top = (s.crossings("wheel_3", "A3", way)[-2] for way in (-90, 90))  # The last is the flange.
    s.length("wheel_diameter", bottom, top, -92)
    s.crank("A1", "B1", 96)


@sketch("beam-engine", rod=150, crank_arm=100, piston_arm=100, link=40, flywheel_radius=75, zoom=1.15)
def beam_engine(s: Sketch) -> None:
    s.points("A B C D E S")
    s.length("crank", "A", "B", -18)
    s.length("rod", "B", "C", 22)
    s.length("crank_arm", "C", "D", 26)
    s.length("piston_arm", "D", "E", 26)
    s.length("link", "E", "S", 34)
    s.radius("flywheel_radius", "A", s.across("crank", "A", 30)[0])
    s.crank("A", "B", 64)


@sketch("slider-crank", offset=20, rod_point=[60, 25])
def slider_crank(s: Sketch) -> None:
    s.points("O B S P")
    s.length("crank", "O", "B")
    s.length("rod", "B", "S", 80)
    s.line("O", s["S"].real + 0j)
    s.length("offset", "S", s["S"].real + 0j, 130, along=-90)
    s.travel("stroke", "S", 0, -64)
    s.crank("O", "B")


@sketch("linkage")
def linkage(s: Sketch) -> None:
    s.points("O G H A B C D")
    s.length("points.B.0", "O", "B", -30, along=0)
    s.length("points.B.1", "O", "B", 80, along=90)
    for link, start, end, way in (
        ("crank", "O", "A", 190),
        ("coupler", "A", "B", 120),
        ("bell_crank", "G", "C", -40),
        ("rod", "C", "D", 110),
        ("rocker", "H", "D", -20),
    ):
        s.note(link, (s[start] + s[end]) / 2, way, 18)
    s.crank("O", "A")
