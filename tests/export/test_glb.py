import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pygltflib
import pytest

import cadmech
from tests.catalog import design_of


def read(design, folder, at=None):
    """The file, and each track's times and rows by (node name, path)."""
    file = pygltflib.GLTF2().load(design.export(folder / "a.glb", at=at))

    def rows(index):
        view = file.bufferViews[file.accessors[index].bufferView]
        data = np.frombuffer(file.binary_blob(), "<f4", view.byteLength // 4, view.byteOffset)
        return data.reshape(file.accessors[index].count, -1).astype(float)

    (animation,) = file.animations
    tracks = {}
    for channel in animation.channels:
        sampler = animation.samplers[channel.sampler]
        tracks[file.nodes[channel.target.node].name, channel.target.path] = (
            rows(sampler.input),
            rows(sampler.output),
        )
    return file, tracks


def angles(quaternions):
    return np.degrees(2 * np.unwrap(np.arctan2(quaternions[:, 2], quaternions[:, 3])))


def has_validator():
    probe = ["node", "-e", "require('gltf-validator')"]
    return shutil.which("node") and not subprocess.run(probe, capture_output=True, check=False).returncode


@pytest.mark.skipif(not (os.environ.get("CI") or has_validator()), reason="needs: npm install gltf-validator")
@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.xdist_group(name))
        # Turning, rocking, sliding and led; in space; a spring, a housing, and sub-assemblies.
        for name in (
            "four-bar",
            "watt",
            "wedge-cam",
            "pantograph",
            "planetary",
            "universal-joint",
            "davis",
            "machine",
            "disc_cam.toml",
            "four_bar_in_housing.toml",
        )
    ],
)
def test_khronos_validator_finds_nothing(name, tmp_path):
    command = ["node", Path(__file__).with_name("validate.js"), design_of(name).export(tmp_path / "a.glb")]
    issues = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert (issues["numErrors"], issues["numWarnings"]) == (0, 0), issues["messages"]


def test_one_turn_in_meters_from_the_asked_position(tmp_path):
    design = cadmech.make("four-bar", drive={"speed": -20})
    file, tracks = read(design, tmp_path, at=100)
    times, crank = tracks["crank_link", "rotation"]
    assert times[-1, 0] == pytest.approx(3)
    assert angles(crank) == pytest.approx(100 - 120 * times[:, 0], abs=1e-3)
    assert tracks["coupler_link", "translation"][1] * 1000 == pytest.approx(
        design.motion(angles(crank)).points["B"].position, abs=1e-3
    )
    nodes = {node.name: node for node in file.nodes if node.mesh is not None}
    assert nodes.keys() == {part.name for part in design.parts}
    material = file.materials[file.meshes[nodes["crank"].mesh].primitives[0].material]
    red, green, blue, _ = material.pbrMetallicRoughness.baseColorFactor
    assert red > 2 * max(green, blue)


@pytest.mark.parametrize("lengths", [(25, 75, 85, 70), (100, 70, 60, 50), (40, 41, 100, 100)])
def test_steps_are_small_and_the_loop_closes(lengths, tmp_path):
    design = cadmech.make(
        "four-bar", **dict(zip(("ground", "crank", "coupler", "rocker"), lengths, strict=True))
    )
    for (_, path), (times, rows) in read(design, tmp_path)[1].items():
        assert (np.diff(times[:, 0]) > 0).all()
        assert abs(rows[-1]) == pytest.approx(abs(rows[0]), abs=1e-6)
        if path == "rotation":
            assert (rows[1:] * rows[:-1]).sum(axis=1).min() > np.cos(np.radians(3 / 2))


def test_a_spring_is_flexible_and_stretches_with_the_lift(tmp_path):
    file, tracks = read(cadmech.make("disc-cam", spring_rate=1), tmp_path)
    (spring,) = (node for node in file.nodes if node.extras == {"flexible": True})
    length = 1000 * file.accessors[file.meshes[spring.mesh].primitives[0].attributes.POSITION].max[0]
    assert length * np.ptp(tracks["spring", "scale"][1][:, 0]) == pytest.approx(20, rel=0.1)


@pytest.mark.parametrize("speed", [60, -60])
@pytest.mark.parametrize(("teeth", "farthest", "last"), [((12, 30), 720, 720), ((17, 40), 360, 0)])
def test_gears_run_until_all_are_back_or_else_there_and_back(teeth, farthest, last, speed, tmp_path):
    design = cadmech.make("gear-train", stages=[list(teeth)], drive={"speed": speed})
    tracks = read(design, tmp_path, at=50)[1]
    for times, rows in tracks.values():
        assert (np.diff(times[:, 0]) > 0).all()
        assert abs(rows[-1] @ rows[0]) == pytest.approx(1, abs=1e-6)
        assert abs(np.diff(angles(rows))).max() < 3
    output = angles(tracks["output_link", "rotation"][1])
    turned = (output[0] - output) * np.sign(speed)
    assert (turned.max(), turned[-1]) == pytest.approx((farthest, last), abs=1e-3)


def test_a_cam_makes_one_turn_wherever_its_roller_ends_up(tmp_path):
    cam = angles(read(cadmech.make("disc-cam"), tmp_path)[1]["cam_link", "rotation"][1])
    assert cam[-1] - cam[0] == pytest.approx(360, abs=1e-3)
