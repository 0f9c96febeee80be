"""A plugin's mechanism in space: its poses, what its joints are held to, and its mistakes."""

import cadquery as cq
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import cadmech
from cadmech import kit
from cadmech.export.keyframes import quaternions
from tests import properties
from tests.catalog import design_from

SLANT = (1.0, 2.0, 2.0)
JOINTS = (
    kit.Joint("O", ("frame", "arm"), axis=SLANT),
    kit.Joint("reach", ("arm", "slider"), axis=kit.X, slides=True),
    kit.Joint("T", ("slider", "top"), (0, 5, 0), kit.Z),
)


def poses(at):
    x = np.radians(at)
    arm = kit.Pose().turned(kit.Jet.steady(x), SLANT)
    slider = arm.slid(kit.Jet(40 + 9 * np.sin(x), 9 * np.cos(x), -9 * np.sin(x)), kit.X)
    top = slider.placed(kit.Placement((0, 5, 0))).turned(
        kit.Jet(np.cos(2 * x), -2 * np.sin(2 * x), -4 * np.cos(2 * x))
    )
    return {"arm": arm, "slider": slider, "top": top}


def cubes(bench):
    for link, height in (("frame", 0), ("arm", 20), ("slider", 0), ("top", 9)):
        bench.add(f"{link}_cube", link, cq.Workplane().box(6, 6, 6), kit.Placement((0, 0, height)))


def design(joints=JOINTS, parts=cubes):
    skeleton = kit.SpatialSkeleton(joints, "arm", 50, marks={"tip": ("top", (3, 4, 5))})
    return design_from(kit.Parameters, lambda _: kit.spatial(skeleton, poses, parts, pin_diameter=4))


def test_an_open_chain():
    chain, at = design(), np.array([10.0, 200.0])
    x = np.radians(at)
    tip = Rotation.from_rotvec(np.outer(np.cos(2 * x), kit.Z)).apply((3, 4, 5)) + np.outer(
        40 + 9 * np.sin(x), kit.X
    )
    expected = Rotation.from_rotvec(np.outer(x, SLANT) / 3).apply(tip + np.array([0, 5, 0]))
    assert chain.motion(at).points["tip"].position == pytest.approx(expected)
    assert chain.motion(at).slides["reach"].position == pytest.approx(40 + 9 * np.sin(x))
    properties.assert_derivatives_match_differences(chain, at)
    assert (chain.summary["mobility"], chain.summary["kutzbach"]) == (3, 3)
    assert chain.analyze(45)["joints"]["T"]["rubbing_speed"] == pytest.approx(2 * np.pi * 4 / 2)
    assert chain.check().ok
    assert chain.check().pairs[0].gap == pytest.approx(3, abs=0.001)


@pytest.mark.parametrize(
    ("index", "wrong"),
    [
        (0, kit.Joint("O", ("frame", "arm"), axis=kit.Z)),
        (1, kit.Joint("reach", ("arm", "slider"), axis=kit.Y, slides=True)),
        (2, kit.Joint("T", ("slider", "top"), (0, 5.1, 0))),
    ],
)
def test_a_joint_that_the_poses_do_not_keep(index, wrong):
    (finding,) = design((*JOINTS[:index], wrong, *JOINTS[index + 1 :])).check().findings
    assert finding.code == "joint-apart"
    assert f"between {' and '.join(wrong.links)}" in finding.message


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda bench: bench.add("x", "arn", cq.Workplane().sphere(1)), "no link; did you mean 'arm'"),
        (lambda bench: bench.add("x", "arm", cq.Workplane().circle(1)), "x must be one solid, but has 0"),
        (lambda bench: bench.shaft("top_cube", "arm", 0, 1), "two parts are named top_cube"),
        (lambda bench: bench.fit("top_cube", "arm_cub"), "'arm_cub' is in a fit or contact, but is no part"),
        (lambda bench: bench.bearing("block", "arm", 0, 1, "collar"), "needs the Z axis of arm to be level"),
    ],
)
def test_a_mistake_on_the_bench_is_named(mistake, message):
    with pytest.raises(cadmech.PluginError, match=message):
        design(parts=lambda bench: (cubes(bench), mistake(bench))).check()


def test_a_contact_that_is_far_apart():
    (finding,) = (
        design(parts=lambda bench: (cubes(bench), bench.contact("frame_cube", "top_cube"))).check().findings
    )
    assert "frame_cube and top_cube should touch, but are more than 5 mm apart" in finding.message


def test_quaternions_follow_the_turn_without_a_jump():
    matrices = poses(np.linspace(0, 720, 200))["top"].matrix
    found = quaternions(matrices)
    assert Rotation.from_quat(found).as_matrix() == pytest.approx(matrices[:, :3, :3])
    assert np.vecdot(found[1:], found[:-1]).min() > 0.99
