import os
import subprocess
import sys

import cadquery as cq
import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, ImageSequence

import cadmech
from cadmech.export.film import writers
from cadmech.export.film.pace import frame_count, seen_loop
from cadmech.export.film.scene import Scene, moved
from tests.catalog import design_of

SIZE = (160, 120)
TRACE = (204, 0, 89)


def shot(design, path, at=None, size=SIZE, **options):
    """The file's frames: (frames, rows, columns, 3)."""
    write = getattr(writers, f"write_{path.suffix[1:]}")
    write(design._pipeline, path, design.home if at is None else at, size=size, **options)
    if path.suffix == ".mp4":
        _, *frames = imageio_ffmpeg.read_frames(str(path))
        return np.array([np.frombuffer(frame, np.uint8).reshape(*size[::-1], 3) for frame in frames], int)
    with Image.open(path) as file:
        return np.array([np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(file)], int)


def near(pictures, color, within=30):
    return abs(pictures - color).max(axis=-1) <= within


def margins(frames):
    """The white rows at top and bottom, and the white columns at left and right, over all frames."""
    drawn = (frames < 255).any(axis=(0, 3))
    return np.array([[line.argmax(), line[::-1].argmax()] for line in (drawn.any(axis=1), drawn.any(axis=0))])


def steps(frames):
    """How much changes from each frame to the next, and from the last to the first."""
    return abs(np.roll(frames, -1, axis=0) - frames).mean(axis=(1, 2, 3))


@pytest.mark.parametrize("name", ["four-bar", "oldham-coupling"])
def test_a_picture_is_framed_and_has_the_colors_of_the_parts(name, tmp_path):
    picture = shot(design_of(name), tmp_path / "a.png", size=(321, 240))
    assert picture.shape == (1, 240, 321, 3)
    white = margins(picture)
    assert 3 <= white.min() <= 12
    assert np.ptp(white, axis=1).max() <= 2
    for color in ((228, 87, 46), (46, 134, 222), (59, 178, 115)):
        assert near(picture, color).sum() > 100


def test_without_a_size_the_picture_is_cut_to_the_mechanism(tmp_path):
    assert margins(shot(design_of("four-bar"), tmp_path / "a.png", size=None)).max() < 25


def test_from_above_x_is_right_and_y_is_up(tmp_path):
    for at in (0, 180):
        (picture,) = shot(design_of("four-bar"), tmp_path / "a.png", at, (400, 400), view=(-90, 90))
        ends = design_of("four-bar").motion(at).points
        along = ends["C"].position[0] - ends["B"].position[0]
        rows, columns = np.nonzero(near(picture, (46, 134, 222)))
        slope = np.degrees(np.arctan(np.polyfit(columns, -rows, 1)[0]))
        assert slope == pytest.approx(np.degrees(np.arctan2(along[1], along[0])), abs=3)


def test_a_cylinder_has_two_rims_and_two_outlines_but_no_seam():
    design = design_of("four-bar").with_obstacle(cq.Workplane().cylinder(10, 5), name="post")
    (edges,) = (piece.edges for piece in Scene(design._pipeline, 0).pieces if "post" in piece.part.name)
    assert np.linalg.norm(np.diff(edges.sharp, axis=1), axis=2).sum() == pytest.approx(20 * np.pi, rel=0.01)
    outline = edges.seen(np.array([1, 0.05, 0.5]))[len(edges.sharp) :]
    assert sorted(outline[:, 0, 1]) == pytest.approx([-5, 5], abs=0.2)


def test_parts_show_through_an_obstacle(tmp_path):
    lid = cq.Workplane().box(400, 400, 2).translate((50, 0, 60))
    (picture,) = shot(design_of("four-bar").with_obstacle(lid), tmp_path / "a.png", view=(-90, 90))
    assert not near(picture[20:100, 40:120], 255, 5).any()
    assert (picture[..., 1] > picture[..., [0, 2]].max(axis=-1) + 20).sum() > 10  # The green rocker.


def test_a_spring_stretches_with_the_lift():
    design = cadmech.make("disc-cam", spring_rate=1)
    scene = Scene(design._pipeline, design.home)
    (index,) = (index for index, piece in enumerate(scene.pieces) if piece.part.coil)
    poses = (scene.poses(scene.links_at(phase))[index] for phase in np.linspace(0, 1, 24))
    lengths = [np.ptp(moved(scene.pieces[index].mesh.points, pose), axis=0).max() for pose in poses]
    assert np.ptp(lengths) == pytest.approx(20, rel=0.05)


def test_a_trace_is_seen_whole_and_only_when_asked_for(tmp_path):
    design, options = design_of("jansen_leg.toml"), {"size": (400, 400), "view": (-90, 90)}
    assert not near(shot(design, tmp_path / "a.png", **options), TRACE).any()
    picture = shot(design, tmp_path / "a.png", traces=True, **options)
    rows, columns = np.nonzero(near(picture[0], TRACE))
    paths = (point.position for point in design.motion(np.arange(360)).points.values())
    width, height, _ = np.ptp(min(paths, key=lambda path: path[:, 1].min()), axis=0)
    assert np.ptp(rows) / np.ptp(columns) == pytest.approx(height / width, abs=0.04)
    assert margins(picture).min() >= 3


@pytest.mark.parametrize("suffix", [".gif", ".mp4"])
def test_a_video_starts_where_asked_stays_in_frame_and_loops_evenly(suffix, tmp_path):
    design = design_of("four-bar")
    frames = shot(design, tmp_path / f"-a %d{suffix}", at=100, frames=12)
    assert frames.shape == (12, 120, 160, 3)
    change = steps(frames)
    assert change[-1] == pytest.approx((change[0] + change[-2]) / 2, rel=0.2)
    later = shot(design, tmp_path / f"b{suffix}", at=160, frames=12)
    assert abs(later - np.roll(frames, -2, axis=0)).mean() < 0.3 * change.min()
    if suffix == ".gif":
        assert 2 <= margins(frames).min() <= 6
        assert len(np.unique(frames.reshape(-1, 3), axis=0)) <= 128
    else:
        header = next(imageio_ffmpeg.read_frames(str(tmp_path / "b.mp4")))
        assert (header["codec"], header["pix_fmt"][:7]) == ("h264", "yuv420p")


def test_a_stroke_runs_there_and_back(tmp_path):
    design = design_of("watt")
    frames = shot(design, tmp_path / "a.gif", at=design.cycle.start, frames=8)
    assert steps(frames).min() > 0.5
    assert abs(frames[1:] - frames[:0:-1]).mean() < 0.01


@pytest.mark.parametrize(
    ("name", "settings", "teeth", "cycles", "returns"),
    [
        ("gear-train", {"stages": [[12, 30]]}, 12, 2, False),
        ("gear-train", {"stages": [[13, 20]]}, 13, 1, True),
        ("planetary", {}, 24, 2, False),  # The planets are back after 6 cycles, but look it sooner.
    ],
)
def test_gears_loop_without_a_jump_and_their_teeth_run_forward(name, settings, teeth, cycles, returns):
    scene = Scene(cadmech.make(name, **settings)._pipeline, 0)
    loop = seen_loop(scene, 0, 1, [])
    assert (loop.span, loop.returns) == (cycles, returns)
    at = scene.travel.at(loop.phases(np.linspace(0, 1, frame_count(scene, loop) + 1)))
    assert 0.25 < abs(np.diff(at)).max() * teeth / 360 < 0.5


def test_a_linkage_takes_72_frames():
    scene = Scene(design_of("four-bar")._pipeline, 0)
    assert frame_count(scene, seen_loop(scene, 0, 1, [])) == 72


@pytest.mark.parametrize(
    ("option", "value", "advice"),
    [
        *(("frames", value, "2 to 3600") for value in (1, 10**6, 7.5, "9")),
        *(("size", value, "32 to 4096") for value in ((0, 100), (100, 10**5), 100, (64.5, 64), "64")),
        ("size", (161, 120), "162x120"),
        *(("view", value, "-90 to 90") for value in ((0, 91), (float("nan"), 0), "top")),
        ("traces", "no", "true or false"),
    ],
)
def test_a_bad_option_is_refused_before_the_design_is_touched(option, value, advice, tmp_path):
    with pytest.raises(cadmech.InputError, match=f"^{option} = .*{advice}"):
        writers.write_mp4(None, tmp_path / "a.mp4", 0, **{option: value})


def test_a_failure_of_ffmpeg_is_told(tmp_path, monkeypatch):
    with pytest.raises(cadmech.CadmechError, match=r"ffmpeg could not write a\.mp4: .*No such file"):
        shot(design_of("four-bar"), tmp_path / "missing" / "a.mp4", frames=9)
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(tmp_path / "none"))
    with pytest.raises(cadmech.CadmechError, match="videos need ffmpeg"):
        shot(design_of("four-bar"), tmp_path / "a.mp4", frames=2)


@pytest.mark.skipif(sys.platform != "linux", reason="hides Mesa's drivers")
def test_without_a_driver_it_says_what_to_install(tmp_path):
    hidden = {
        "DISPLAY": "",
        "__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "none.json"),
        "GALLIUM_DRIVER": "none",
    }
    command = [sys.executable, "-m", "cadmech", "export", "four-bar", "-o", tmp_path / "a.png"]
    result = subprocess.run(command, env=os.environ | hidden, capture_output=True, text=True, check=False)
    assert result.returncode == 3
    assert "libegl1" in result.stderr
    assert "Traceback" not in result.stderr
    assert list(tmp_path.iterdir()) == []
