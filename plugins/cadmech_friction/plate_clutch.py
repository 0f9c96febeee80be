"""The plate clutch. The drum's face is at x = 0, and the plates stack along +X."""

from functools import partial
from itertools import pairwise

from pydantic import Field

from cadmech.kit import (
    Bench,
    Count,
    Length,
    Mechanism,
    Parameters,
    Placement,
    Prism,
    Region,
    around,
    circle,
    polygon,
)
from cadmech_friction.clutch import CLOSED_GAP, Member, add_input, add_output, clutch
from cadmech_friction.faces import THEORY_HELP, Face, Friction, Push, Theory, require_share, require_size
from cadmech_friction.outlines import LINING, disc, splines, toothed
from cadmech_friction.shafts import require_shaft

_FINGERS = 4
_PLATE, _FINGER_DEPTH, _FINGER_HALF_WIDTH, _PRONG = 0.07, 0.13, 0.11, 0.08  # In outer radii.


class PlateClutch(Parameters):
    outer_radius: Length = Field(40, description="Of the friction faces.")
    inner_radius: Length | None = Field(
        None, description="Of the friction faces. Left out: 0.6 of the outer radius.", examples=[24]
    )
    plates: Count = Field(2, ge=1, le=8, description="Friction plates on the hub. Each has two faces.")
    gap: Length | None = Field(
        None,
        description="At each face, when open. Left out: 0.04 of the outer radius, up to 1.6.",
        examples=[1],
    )
    force: Push = Field(200, description="With which the fork presses the plates together.")
    friction: Friction = Field(0.3, description="The coefficient of friction.")
    theory: Theory = Field("uniform-wear", description=THEORY_HELP)


def build(given: PlateClutch) -> Mechanism:
    outer, count = given.outer_radius, 2 * given.plates
    face, gap = Face(given.inner_radius or 0.6 * outer, outer), given.gap or min(0.04 * outer, 1.6)
    require_size("outer_radius", outer, 15)
    require_share("inner_radius", face.inner, 0.35, 0.9, "outer_radius", outer)
    require_share("gap", gap, 0.001, 0.1, "outer_radius", outer)
    members = []
    for number in range(1, given.plates + 1):
        behind = "pressure_plate" if number == given.plates else f"drive_plate_{number}"
        members += [
            Member(f"friction_plate_{number}", "output", (2 * number - 1) * gap),
            Member(behind, "input", 2 * number * gap),
        ]
    return clutch(
        members,
        face,
        partial(_parts, face, members),
        lambda speed: {"faces": count, **face.figures(given.force, given.friction, speed, count)},
        force=given.force,
        torque=count * face.torque(given.theory, given.force, given.friction),
        gap=gap,
        shaft=min(0.25 * outer, 0.45 * face.inner),
    )


def _parts(face: Face, members: list[Member], bench: Bench) -> None:
    sizes, inner, outer, last = bench.sizes, face.inner, face.outer, members[-1]
    require_shaft(sizes, 0.08 * outer, min(0.4 * outer, 0.6 * inner), f"inner_radius = {inner:g}")
    thick, hub, bore = _PLATE * outer, min(0.72 * inner, 1.8 * sizes.pin_diameter), circle(inner)
    levels = [index * (thick + CLOSED_GAP) + CLOSED_GAP for index in range(len(members))]

    # The drum is a cage of fingers, and each drive plate has a pair of prongs around each.
    root, half = outer + sizes.margin, _FINGER_HALF_WIDTH * outer
    tip, slot = root + _FINGER_DEPTH * outer, half + sizes.play
    wide, floor = slot + _PRONG * outer, root - sizes.play
    side = [complex(tip, -wide), complex(tip, -slot), complex(floor, -slot)]
    pronged = Region(toothed(outer, wide, [*side, *(z.conjugate() for z in side[::-1])], _FINGERS), (bore,))
    finger = polygon([complex(root, -half), complex(tip, -half), complex(tip, half), complex(root, half)])
    wall, length, rim = -2.5 * thick, levels[-1] + thick + last.travel, tip + 0.03 * outer
    drum = [
        disc(rim, wall, -thick, circle(sizes.hole_radius)),
        disc(outer, -thick, 0, bore),
        *(Prism(Region(loop), -thick, length) for loop in around(finger, _FINGERS)),
    ]
    add_input(bench, "drum", wall, drum)

    hub_end = levels[-2] + thick + members[-2].travel
    bench.add(
        "hub", "output", (Prism(Region(splines(hub), (bench.shaft_section,)), sizes.play - thick, hub_end),)
    )
    friction_plate, drive_plate = (
        (disc(outer, 0, thick, splines(hub, sizes.play)),),
        (Prism(pronged, 0, thick),),
    )
    for (link, keyed_to, _), level in zip(members[:-1], levels, strict=False):
        if keyed_to == "output":
            bench.add(link, link, friction_plate, Placement((0, 0, level)), color=LINING)
        else:
            bench.add(link, link, drive_plate, Placement((0, 0, level)), hardware=True)
        bench.fit(link, "hub" if keyed_to == "output" else "drum")

    # The pressure plate is dished, so that it closes over the end of the hub.
    dish, web = inner + min(thick, 0.8 * (outer - inner)), length + sizes.margin
    pressure_plate = [
        Prism(pronged, levels[-1], levels[-1] + thick),
        disc(dish, levels[-1] + thick, web, bore),
        disc(dish, web, web + thick, circle(sizes.hole_radius)),
    ]
    add_output(bench, last, pressure_plate, wall + sizes.margin, 1.2 * rim)
    for one, other in pairwise(["drum", *(member.link for member in members)]):
        bench.fit(one, other)
    bench.fit("drum", last.link, "hub", "output_shaft")
    bench.make_room((length / 2, 0, 0), max(rim, abs(side[0])))
