"""What must hold for any design, checked by means that the product does not use."""

from itertools import combinations

import numpy as np
import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common

import cadmech
from cadmech.dynamics.reactions import relative_power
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


def loaded(design, **drive):
    """With gravity and a load on every link. Its masses are those of `design`, so it needs no parts."""
    masses = {
        link: {"mass": own.mass, "center": own.center.tolist(), "inertia": own.inertia}
        for link, own in design.forces().masses.items()
        if own.mass
    }
    loads = [
        {"link": link, "force": [0.3, -0.2], "torque": 0.01 * (-1) ** n} for n, link in enumerate(masses)
    ]
    dynamics = {"gravity": [2, -9, -3], "from_solids": False, "masses": masses, "loads": loads}
    parameters = design.parameters.model_dump(exclude_none=True)
    return cadmech.make(design.mechanism, parameters=parameters, drive=drive, dynamics=dynamics)


def assert_power_is_balanced(design, at):
    """The energy's rate is by differences: along the path, and in the speed as the drive gains it."""
    (speed, acceleration), turns = design.drive.rates, design._pipeline.travel.skeleton.turns
    forces, step = design.forces(at), 1e-3
    energy = {offset: design.forces(at + offset * step).energy for offset in (-2, -1, 1, 2)}
    slope = (8 * (energy[1] - energy[-1]) - energy[2] + energy[-2]) / (
        12 * step * (np.radians(1) if turns else 1)
    )
    still = design._pipeline.study.at_speed(0.0)
    kinetic = forces.energy - still.forces(still.motion(at)).energy
    taken = slope * speed + 2 * kinetic / speed * acceleration + forces.load_power + forces.friction_power
    assert forces.drive_power == pytest.approx(taken, abs=1e-6 * abs(taken).max())


def assert_the_joints_need_that_effort(design, at):
    """The effort comes from virtual work. The balance that gives the joint forces must agree with it."""
    forces, skeleton = design.forces(at), design._pipeline.travel.skeleton
    balance, _, reactions, *_ = forces._solved
    drive = balance._counts[1] - 1
    tie, sizes = balance._ties[drive], reactions.sizes[drive]
    effort = sum(
        size * relative_power(forces._bodies, tie.links, one)
        for size, one in zip(sizes, tie.wrenches, strict=True)
    )
    assert reactions.balanced.all()
    expected = forces.drive_effort * (1000 if skeleton.turns else 1)
    assert effort == pytest.approx(expected, abs=1e-7 * abs(expected).max())
