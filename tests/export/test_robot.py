"""MJCF and URDF, as an independent engine reads and runs them."""

import re
from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest

import cadmech
from tests.catalog import design_of

HEAVY = {"stock": {"material": "steel"}, "dynamics": {"gravity": [0, -9.81, 0]}}


def run(design, path, at, turns=1.25, rotor=0.0):
    """Lets the exported servo drive it, and gives the drive's positions and efforts, and all points.

    A heavy rotor, with a gain to match, holds the speed steady and so adds no torque of its own.
    """
    model = mujoco.MjModel.from_xml_path(str(design.export(path, at)))
    if rotor:
        model.dof_armature[model.jnt_dofadr[model.actuator_trnid[0, 0]]] = rotor
        model.opt.timestep = min(1e-4, 0.005 / abs(design.drive.speed))  # 0.03° at most.
        model.actuator_gainprm[0, 0] = gain = rotor / model.opt.timestep / 1.2
        model.actuator_biasprm[0, 2] = -gain
    data, rows = mujoco.MjData(model), []
    mujoco.mj_resetDataKeyframe(model, data, model.key("run").id)
    steps = int(turns * 60 / abs(design.drive.speed) / model.opt.timestep / 200)
    for _ in range(200):
        mujoco.mj_step(model, data, steps)
        mujoco.mj_forward(model, data)
        drive = at + np.degrees(data.actuator_length[0]), data.actuator_force[0]
        rows.append((*drive, 1000 * data.site_xpos))
    places, efforts, points = (np.array(column)[40:] for column in zip(*rows, strict=True))
    return places, efforts, {model.site(i).name: points[:, i] for i in range(model.nsite)}


def assert_same_paths(design, at, points):
    motion = design.motion(at)
    assert np.ptp(at) > 340
    assert points.keys() == motion.points.keys()
    for name, path in points.items():
        assert np.linalg.norm(path - motion.points[name].position, axis=1).max() < 0.1, name


@pytest.mark.parametrize("name", ["four-bar", "slider-crank"])
@pytest.mark.parametrize("speed", [30, -300])
def test_mujoco_finds_our_paths_and_our_torque(name, speed, tmp_path):
    design = cadmech.make(name, drive={"speed": speed}, **HEAVY)
    at, effort, points = run(design, tmp_path / "model.xml", 40, rotor=1.0)
    assert_same_paths(design, at, points)
    ours = design.forces(at).drive_effort
    assert abs(effort - ours).max() < 0.02 * abs(ours).max()


@pytest.mark.parametrize(
    "name", ["slotted-lever", "scotch-yoke", "planetary", "universal-joint", "jansen_leg.toml"]
)
def test_other_loops_and_gears_hold_together(name, tmp_path):
    design = cadmech.make(
        design_of(name).mechanism, parameters=design_of(name).parameters.model_dump(), drive={"speed": 120}
    )
    at, _, points = run(design, tmp_path / "model.xml", design.home, turns=1.4)
    assert_same_paths(design, at, points)


def test_a_cam_says_what_is_left_out(tmp_path):
    path = design_of("disc_cam.toml").export(tmp_path / "cam.mjcf")
    assert "No constraint stands for the contact of cam/roller" in path.read_text(encoding="utf-8")
    assert mujoco.MjModel.from_xml_string(path.read_text(encoding="utf-8")).nu == 1


def test_urdf_has_the_masses_and_meshes_and_lists_the_cut_joint(tmp_path):
    design = cadmech.make("slider-crank", offset=12, **HEAVY)
    path = design.export(tmp_path / "my engine.urdf", at=30)
    spec = mujoco.MjSpec.from_file(str(path))
    spec.compiler.discardvisual = False
    model, masses = spec.compile(), design.forces().masses
    for link, own in masses.items():
        assert model.body(link).mass == pytest.approx(own.mass)
        assert model.body(link).inertia.max() >= own.inertia * (1 - 1e-6)
    files = [mesh.get("filename") for mesh in ElementTree.parse(path).iter("mesh")]
    assert len(files) == len(design.parts)
    assert all((tmp_path / file).is_file() for file in files)

    # With the tree's joints where the solver has them, the listed joint's two sides meet.
    data, before, after = mujoco.MjData(model), design.motion(30), design.motion(140)
    data.joint("O").qpos = np.radians(110)
    data.joint("B").qpos = np.radians(after.links["rod"].angle - before.links["rod"].angle - 110)
    data.joint("slider/frame").qpos = (after.points["S"].position - before.points["S"].position)[0, 0] / 1000
    mujoco.mj_forward(model, data)
    (cut,) = re.findall(r'Cut joint "S", revolute, (.*) -->', path.read_text(encoding="utf-8"))
    for link, place in re.findall(r'link="(\w+)" xyz="([^"]+)"', cut):
        point = data.body(link).xpos + data.body(link).xmat.reshape(3, 3) @ np.array(place.split(), float)
        assert 1000 * point == pytest.approx(after.points["S"].position[0], abs=1e-5)


@pytest.mark.parametrize("suffix", [".xml", ".urdf"])
def test_names_stay_text(suffix, tmp_path):
    points = {"O": [0, 0], "G": [150, 0], "A": [0, 40], "--><x ../": [140, 80]}
    links = {"frame": ["O", "G"], "world": ["O", "A"], "../a": ["A", "--><x ../"], "<b>": ["G", "--><x ../"]}
    dynamics = {"from_solids": False}
    design = cadmech.make("linkage", points=points, links=links, driver="world", dynamics=dynamics)
    path = design.export(tmp_path / "out" / f"model{suffix}")
    assert mujoco.MjModel.from_xml_path(str(path)).body("<b>").mass > 0
    assert [one.name for one in tmp_path.iterdir()] == ["out"]
