from docs.generate.drawing.declare import sketch
from docs.generate.drawing.sketch import Sketch


def _radius(s: Sketch, name: str, rim: complex, x: float) -> None:
    """From the axis to `rim`, with its line at `x`."""
    s.length(name, rim.real + 0j, rim, (rim.real - x) * s.scale, along=90)


def _shaft(s: Sketch, first: str, last: str, beyond: float) -> tuple[float, float]:
    """Draws the axis and the drive, and gives the x of the shaft's two ends."""
    start, end = s.extreme(first, 180).real, s.extreme(last, 0).real
    s.line(start + 0j, end + beyond + 0j)
    s.spinning(start - 6 + 0j)
    return start, end


@sketch("plate-clutch", inner_radius=24, gap=1.6, cut="*", hide="fork rod_* collar")
def plate_clutch(s: Sketch) -> None:
    _, end = _shaft(s, "input_shaft", "output_shaft", 32)
    rim = s.extreme("friction_plate_1", 90)
    _radius(s, "outer_radius", rim, end + 32)
    _radius(
        s,
        "inner_radius",
        s.crossings("drive_plate_1", s.extreme("drive_plate_1", 90).real + 0j, 90)[0],
        end + 24,
    )
    low = s.extreme("friction_plate_1", -90) + 2j
    s.length("gap", s.crossings("drum", low, 180)[0], s.edge("friction_plate_1", low, 180), -56)
    s.count(
        "plates",
        sum(name.startswith("friction") for name in s.view.shapes),
        s.extreme("friction_plate_2", -90) + 4j,
        -20,
        70,
    )


@sketch("cone-clutch", at=0, inner_radius=35, cut="*", hide="fork rod_* collar", zoom=0.9)
def cone_clutch(s: Sketch) -> None:
    _, end = _shaft(s, "input_shaft", "output_shaft", 16)
    small = s.crossings("cup", 0j, 90)[0]
    large = s.crossings("cup", s.extreme("cup", 0).real - 0.01 + 0j, 90)[0]
    _radius(s, "outer_radius", large, end + 16)
    _radius(s, "inner_radius", small, end + 6)
    s.angle("half_angle", small.conjugate(), 0, s.direction(small.conjugate(), large.conjugate()), 130)


@sketch("thrust-bearing", inner_radius=15, half_angle=60, coverage=1, cut="*", zoom=0.9)
def thrust_bearing(s: Sketch) -> None:
    _, end = _shaft(s, "shaft", "shaft", 26)
    large = s.crossings("runner", 100 + 1j * (s.extreme("runner", 90).imag - 0.001), 180)[0]
    small = s.edge("runner", s.extreme("runner", 0).real - 0.001 + 0j, 90)
    _radius(s, "outer_radius", large, end + 26)
    _radius(s, "inner_radius", small, end + 20)
    s.angle("half_angle", large.conjugate(), 180, s.direction(small.conjugate(), large.conjugate()) + 360, 50)


@sketch("drum-brake", at=0, pivot_distance=45, cam_distance=45, hide="*_eye hub", zoom=1.25)
def drum_brake(s: Sketch) -> None:
    pivot = s.direction("O", "R")
    spread = sorted(s.direction("O", corner) for corner in s.corners("right_lining"))
    s.points("O L R C")
    s.radius("radius", "O", s.edge("left_lining", "O", 160), 30)
    s.length("pivot_distance", "L", "O", 0)
    s.length("cam_distance", "O", "C", 0)
    s.angle("pivot_angle", "O", -90, pivot, 200)
    s.angle("lining_start", "O", pivot, spread[0], 214)
    s.angle("lining_stop", "O", pivot, spread[-1], 190)
    s.turning("O", 66, 210)


@sketch(
    "lead-screw",
    pitch=5,
    collar_outer_radius=14,
    collar_inner_radius=7,
    cut="*",
    hide="collar rod_*",
    zoom=0.9,
)
def lead_screw(s: Sketch) -> None:
    start, end = _shaft(s, "shaft", "shaft", 0)
    crest = s.extreme("screw", 90).imag
    flanks = s.crossings("screw", complex(start, crest - 0.5), 0)
    s.length("pitch", flanks[2], flanks[4], 30)
    s.length("diameter", flanks[2].real - crest * 1j, flanks[2].real + crest * 1j, 205)
    face = s.extreme("thrust_collar", 0).real - 0.01 + 0j
    _radius(s, "collar_outer_radius", s.edge("thrust_collar", face, 90), end + 5)
    _radius(s, "collar_inner_radius", s.crossings("thrust_collar", face, -90)[0], end + 5)
