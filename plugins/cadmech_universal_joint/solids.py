"""The solids of a joint, each about the cross's center.

The cross is shorter than the room between two ears, so it drops straight into both forks. The caps are
then pressed in through the ears, and reach over its trunnions.
"""

import cadquery as cq

from cadmech.kit import Placement, Sizes
from cadmech_universal_joint.forks import Fork


def fork(size: Fork) -> cq.Shape:
    """With its pins along X and its hub toward -Z."""
    width, ear, back, side = size.width, size.ear_radius, size.back, 1.05 * size.hub_radius
    above = 2 * ear
    bend = (
        cq.Workplane("XZ").center(0, (above - back) / 2).rect(width, above + back).extrude(width, both=True)
    )
    throat = cq.Workplane("XZ").center(0, above).rect(2 * size.inside, 2 * (above + size.depth))
    throat = throat.extrude(2 * width, both=True).edges("|Y and <Z").fillet(0.1 * width)
    ears = cq.Sketch().arc((0, 0), ear, 0, 360).segment((-side, -back - 1), (side, -back - 1)).hull()
    body = bend.edges("|Y and <Z").fillet(0.22 * width).cut(throat)
    body = body.intersect(cq.Workplane("YZ").placeSketch(ears).extrude(width, both=True))
    hub = cq.Workplane(origin=(0, 0, -size.length)).circle(size.hub_radius).extrude(size.length - back)
    return body.union(hub).cut(cq.Workplane("YZ").circle(size.cap_radius).extrude(width, both=True)).val()


def placed(shape: cq.Shape, placement: Placement) -> cq.Shape:
    return shape.moved(cq.Location(cq.Plane(placement.position, placement.x_axis, placement.z_axis)))


def middle(size: Fork, first: cq.Shape, second: cq.Shape, length: float) -> cq.Shape:
    """Two forks back to back, `length` apart, in one piece with the shaft between them."""
    pieces = [second]
    if (span := length - 2 * size.length) > 1e-6:
        pieces.append(cq.Solid.makeCylinder(0.7 * size.hub_radius, span, (0, 0, size.length)))
    return first.fuse(*pieces).clean()


def cross(size: Fork) -> cq.Workplane:
    body = cq.Workplane().box(*[2 * size.block] * 3).edges("|Z").chamfer(0.2 * size.block)
    for plane in ("YZ", "XZ"):
        body = body.union(cq.Workplane(plane).circle(size.trunnion / 2).extrude(_tip(size), both=True))
    return body


def cap(size: Fork, sizes: Sizes) -> cq.Workplane:
    """Along +Z. Its flange stops on the outside of the ear, with its mouth just clear of the cross."""
    mouth, bore, bottom = size.block + sizes.play, size.trunnion / 2 + sizes.play, _tip(size) + sizes.play
    outside, flange, top = size.width / 2, 0.85 * size.ear_radius, 0.535 * size.width
    profile = [
        (0, bottom),
        (bore, bottom),
        (bore, mouth),
        (size.cap_radius, mouth),
        (size.cap_radius, outside),
    ]
    profile += [(flange, outside), (flange, top), (0, top)]
    return cq.Workplane("XZ").polyline(profile).close().revolve(360, (0, 0, 0), (0, 1, 0))


def _tip(size: Fork) -> float:
    return size.inside - 0.04 * size.width
