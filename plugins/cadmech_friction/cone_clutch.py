"""The cone clutch. The small end of the faces is at x = 0, and the cone draws back along +X."""

import math
from functools import partial

from pydantic import Field

from cadmech.kit import Angle, Bench, Length, Mechanism, Parameters, Prism, Region, circle
from cadmech_friction.clutch import CLOSED_GAP, Member, add_input, add_output, clutch
from cadmech_friction.faces import THEORY_HELP, Face, Friction, Push, Theory, require_share, require_size
from cadmech_friction.outlines import LINING, disc, splines, windows
from cadmech_friction.shafts import require_shaft

_WALL, _SPOKE = 0.08, 0.14  # In outer radii.


class ConeClutch(Parameters):
    outer_radius: Length = Field(40, description="At the large end of the faces.")
    inner_radius: Length | None = Field(
        None, description="At the small end. Left out: 0.88 of the outer radius.", examples=[35]
    )
    half_angle: Angle = Field(15, ge=5, le=60, description="Between the axis and the faces.")
    gap: Length | None = Field(
        None, description="Between the faces, when open. Left out: 0.05 of the outer radius.", examples=[2]
    )
    force: Push = Field(200, description="With which the fork presses the cone in.")
    friction: Friction = Field(0.25, description="The coefficient of friction.")
    theory: Theory = Field("uniform-wear", description=THEORY_HELP)


def build(given: ConeClutch) -> Mechanism:
    outer, angle, friction = given.outer_radius, math.radians(given.half_angle), given.friction
    face, gap = Face(given.inner_radius or 0.88 * outer, outer, angle), given.gap or 0.05 * outer
    require_size("outer_radius", outer, 15)
    require_share("inner_radius", face.inner, 0.55, 0.98, "outer_radius", outer)
    require_share("gap", gap, 0.001, 0.1, "outer_radius", outer)
    cone = Member("cone", "output", gap / math.sin(angle))
    drag = friction * given.force / math.tan(angle)  # Friction along the axis, if none acts round it.

    def figures(speed: float) -> dict[str, float | bool | None]:
        return {
            **face.figures(given.force, friction, speed),
            "engaging_force": given.force + drag,
            "releasing_force": max(drag - given.force, 0.0),
            "self_locking": drag > given.force,
        }

    return clutch(
        [cone],
        face,
        partial(_parts, face, cone),
        figures,
        force=given.force,
        torque=face.torque(given.theory, given.force, friction),
        gap=gap,
        shaft=min(0.25 * outer, 0.3 * face.inner),
    )


def _parts(face: Face, cone: Member, bench: Bench) -> None:
    from cadmech_friction.solids import revolved

    sizes, inner, outer, depth = bench.sizes, face.inner, face.outer, face.depth
    shaft, wall, spoke = sizes.pin_diameter, _WALL * outer, _SPOKE * outer
    require_shaft(sizes, 0.08 * outer, 0.35 * inner, f"inner_radius = {inner:g}")
    front = -wall - sizes.margin
    back, pilot = front - 1.5 * wall, circle(sizes.hole_radius)
    seat = inner - wall / 2  # The cup is pressed on the flywheel here.
    add_input(
        bench,
        "flywheel",
        back,
        [disc(seat, back, front, pilot, *windows(1.3 * shaft, seat - wall, spoke, 5))],
    )
    cup = [(seat, back), (inner + wall, back), (inner + wall, 0), (outer + wall, depth), (outer, depth)]
    bench.add("cup", "input", revolved([*cup, (inner, 0), (inner, front), (seat, front)]))

    core, shift = inner - wall, CLOSED_GAP / math.sin(face.half_angle)
    lining = [(core, shift), (inner, shift), (outer, depth + shift), (core, depth + shift)]
    bench.add("lining", "cone", revolved(lining), color=LINING)
    hub, boss = 1.05 * shaft, 1.5 * shaft
    hub_end = max(cone.travel + shaft, depth)
    hole = splines(hub, sizes.play)
    body = [
        disc(core, shift, depth + shift, hole, *windows(boss + sizes.play, core - wall, spoke, 6)),
        disc(boss, depth + shift, hub_end + shift + sizes.margin, hole),
    ]
    bench.add(
        "hub", "output", (Prism(Region(splines(hub), (bench.shaft_section,)), front + sizes.play, hub_end),)
    )
    add_output(bench, cone, body, back + sizes.margin, 1.3 * outer)
    bench.fit("cup", "lining")
    bench.fit("hub", "cone", "flywheel")
    bench.fit("flywheel", "output_shaft")
    bench.make_room((depth / 2, 0, 0), outer + wall)
