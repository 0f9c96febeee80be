"""What must hold for any design, checked by means that the product does not use."""

from itertools import combinations

import numpy as np
import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common

from cadmech.motion.spatial import SpatialTravel
from tests.solids import meshed, posed_solids


def inner_positions(design, count):
    """Irregular positions, clear of the cycle's ends."""
    return design.cycle.start + design.cycle.length * (0.03 + 0.94 * (np.arange(1, count + 1) * 0.618034 % 1))


def assert_derivatives_match_differences(design, at):
    speed, acceleration = design.drive.rates
    step = 1e-4
    per_unit = np.radians(step) if design._pipeline.travel.skeleton.turns else step
    before, now, after = (design.motion(at + offset) for offset in (-step, 0, step))
    for table in ("points", "links", "slides"):
        for name, (_, velocity, accel) in getattr(now, table).items():
            (low, slow, _), (high, fast, _) = getattr(before, table)[name], getattr(after, table)[name]
            slope = (high - low) / (2 * per_unit) * (np.pi / 180 if table == "links" else 1)
            expected = (fast - slow) / (2 * per_unit) * speed + slope * acceleration
            assert velocity == pytest.approx(slope * speed, abs=1e-5 * (1 + abs(velocity).max())), name
            assert accel == pytest.approx(expected, abs=1e-4 * (1 + abs(accel).max())), name


def assert_joints_stay_together(design):
    at = np.linspace(design.cycle.start, design.cycle.stop, 721)
    assert design._pipeline.travel.worst_joint(at)[0] < 1e-7 * design._pipeline.travel.skeleton.size


def shared_volume(a, b):
    common = BRepAlgoAPI_Common(a.wrapped, b.wrapped).Shape()
    return sum(solid.Volume() for solid in type(a).cast(common).Solids())


def _are_near(a, b, reach):
    one, other = np.array(a.bounding_box()), np.array(b.bounding_box())
    return (one[:3] < other[3:] + reach).all() and (other[:3] < one[3:] + reach).all()


def assert_solids_keep_reported_gaps(design, positions):
    for at in positions:
        assert_meshes_keep_reported_gaps(design, valid_meshes(design, at))


def valid_meshes(design, at):
    solids = posed_solids(design, at)
    assert [name for name, solid in solids.items() if not solid.isValid()] == []
    return {name: meshed(solid) for name, solid in solids.items()}


def assert_meshes_keep_reported_gaps(design, meshes):
    """Meshes of the real solids share no volume, and are never closer than the report allows."""
    claimed = {frozenset(pair.parts): pair.gap for pair in design.check().pairs}
    links = {part.name: part.link for part in design.parts}
    for a, b in combinations(meshes, 2):
        least = 0.0 if links[a] == links[b] else min(claimed.get(frozenset((a, b)), 1.0), 1.0)
        if not _are_near(meshes[a], meshes[b], least - 0.02 * (least > 0.02)):
            continue
        if least > 0.02:
            assert meshes[a].min_gap(meshes[b], least) > least - 0.02, (a, b)
        else:
            common = meshes[a] ^ meshes[b]
            assert common.volume() <= 0.01 * common.surface_area(), (a, b)


def assert_links_are_held(design, meshes):
    """Pushed 2 mm any way, a moving link runs into something. One that only slides may have one way out."""
    motion = design.motion(inner_positions(design, 9))
    for link in {part.link for part in design.parts} - {"frame"}:
        own = [meshes[part.name] for part in design.parts if part.link == link]
        rest = [meshes[part.name] for part in design.parts if part.link != link]
        near = [(a, b) for a in own for b in rest if _are_near(a, b, 2)]
        near.sort(key=lambda pair: pair[0].num_tri() + pair[1].num_tri())
        free = [
            push
            for push in (*(2 * np.eye(3)), *(-2 * np.eye(3)))
            if not any((a.translate(push) ^ b).volume() > 0.01 for a, b in near)
        ]
        assert len(free) <= (np.ptp(motion.links[link].angle) < 1e-9), (link, free)


def assert_contacts_do_not_slip_apart(design):
    """Along each common normal, and along the surface too for a roller, both links move alike."""
    skeleton, at = design._pipeline.travel.skeleton, inner_positions(design, 29)
    tracks = design._pipeline.travel.kinematics.tracks(at)
    for contact in skeleton.contacts:
        (point, normal), touches = contact.where(at), contact.touches(at)
        assert touches.any()
        if isinstance(design._pipeline.travel, SpatialTravel):
            one, other = (_velocity_at(tracks[link], point) for link in contact.links)
            ways = [normal, np.cross(normal, tracks[contact.links[1]].matrix[:, :3, 2])][: 1 + contact.rolls]
            assert abs(np.vecdot(one - other, ways) * touches).max() < 1e-9 * skeleton.size
            continue
        one, other = (tracks[link].under(tracks[link].locate(point)).first for link in contact.links)
        slip = (one - other) / normal * touches
        assert abs(slip if contact.rolls else slip.real).max() < 1e-9 * skeleton.size


def _velocity_at(pose, points):
    twist = pose.jet.first @ np.linalg.inv(pose.matrix)
    return np.einsum("nij,nj->ni", twist[:, :3, :3], points) + twist[:, :3, 3]
