"""The solids of Oldham's coupling, along Z. The slot toward -Z runs along X, and the other along Y."""

import cadquery as cq

_TONGUE_WIDTH, _NECK = 0.22, 0.55  # In diameters.


def disc(diameter: float, face: float, tip: float) -> cq.Workplane:
    """Its faces are at ±`face`, and its tongues end at ±`tip`."""
    blank = cq.Workplane().circle(diameter / 2).extrude(tip, both=True)
    kept = cq.Workplane().box(2 * diameter, 2 * diameter, 2 * face)
    return blank.intersect(kept.union(_tongue(diameter, -1, tip)).union(_tongue(diameter, 1, tip))).clean()


def hub(diameter: float, way: int, face: float, tip: float, end: float, play: float) -> cq.Workplane:
    """On the side `way` of the disc, out to `end`."""
    shoulder = (tip + end) / 2
    body = (
        cq.Workplane(origin=(0, 0, way * (face + play)))
        .circle(diameter / 2)
        .extrude(way * (shoulder - face - play))
    )
    neck = (
        cq.Workplane(origin=(0, 0, way * shoulder))
        .circle(_NECK * diameter / 2)
        .extrude(way * (end - shoulder))
    )
    return body.union(neck).cut(_tongue(diameter, way, tip + play, play))


def _tongue(diameter: float, way: int, tip: float, play: float = 0.0) -> cq.Workplane:
    sides = 2 * diameter, _TONGUE_WIDTH * diameter + 2 * play
    return cq.Workplane().rect(*sides[::-way]).extrude(way * tip)
