"""A drum cam's parts: the drum between two blocks, and above it a carriage on two rods with the roller."""

from cadmech.kit import SOLID_CONTACT_GAP, Bench, Disc, InputError, Placement, X
from cadmech_cam.drum_track import Drum
from cadmech_cam.figures import Figures


def roller_pin(drum: Drum) -> float:
    """Its diameter."""
    return 0.8 * drum.roller


def drum_parts(drum: Drum, figures: Figures, has_springs: bool, bench: Bench) -> None:
    from cadmech_cam import drum_solids as solids

    sizes, roller, stroke = bench.sizes, drum.roller, drum.program.stroke
    if fault := figures.undercut():
        raise InputError(f"radius = {drum.radius:g} gives a track that cannot be cut: {fault.message}")
    if sizes.pin_diameter > 0.8 * drum.inner:
        raise InputError(
            f"stock.pin_diameter = {sizes.pin_diameter:g} is too thick for the drum's core; use "
            f"{0.8 * drum.inner:.3g} or less"
        )
    if sizes.fit > 0.2 * roller:
        raise InputError(
            f"stock.fit = {sizes.fit:g} is too loose for the roller; use {0.2 * roller:g} or less"
        )

    rod, half = 0.35 * sizes.pin_diameter, max(1.3 * roller, 1.2 * sizes.pin_diameter)
    underside = drum.outer + sizes.margin + 0.1 * roller
    rods = [Disc(complex(side * (0.6 * roller + 2.5 * rod), underside + 1.9 * rod), rod) for side in (-1, 1)]
    back, front = -half - roller, stroke + half + roller
    if has_springs:
        front = stroke + half + sizes.fit + 1.1 * stroke + 2 * rod

    lifting = -roller - SOLID_CONTACT_GAP
    if drum.is_grooved:
        cam = solids.barrel(drum, back, front, lifting, roller + sizes.fit)
    else:
        cam = solids.crown(drum, back, lifting)
    bench.add("cam", "cam", cam.cut(bench.shaft_hole(back - 1, front + 1)))
    (first, start), (last, stop) = (
        bench.bearing(name, "cam", shoulder, way, end, rods)
        for name, shoulder, way, end in (
            ("bearing_1", back, -1, "handwheel"),
            ("bearing_2", front, 1, "collar"),
        )
    )
    bench.shaft("shaft", "cam", start, stop)
    for block in ("bearing_1", "bearing_2"):
        bench.fit(block, "cam", "shaft")
    bench.make_room((0, 0, 0), drum.outer)

    pin, bottom = roller_pin(drum) / 2, drum.radius - drum.width / 2
    bench.add("follower", "follower", solids.carriage(half, underside, rods, sizes.play, pin))
    wheel, headed = solids.roller_and_pin(roller, pin, bottom, underside, underside + 3.8 * rod, sizes.play)
    bench.add("roller", "roller", wheel)
    bench.add("pin_F", "follower", headed, hardware=True)
    bench.fit("roller", "pin_F", "follower")
    bench.contact("cam", "roller")

    bar = solids.rod(rod, last - first)
    for number, (center, _) in enumerate(rods, 1):
        line = center.real, center.imag
        bench.add(f"rod_{number}", "frame", bar, Placement((first, *line), X, (0, 0, 1)), hardware=True)
        bench.fit("follower", f"rod_{number}")
        if has_springs:
            spring = f"spring_{number}"
            bench.spring(spring, "follower", (half + sizes.play, *line), "frame", (front, *line), rod)
            bench.fit(spring, "follower", f"rod_{number}", "bearing_2")
