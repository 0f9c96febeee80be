"""Draws a scene with VTK, off screen."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PIL import Image
from vtkmodules import vtkRenderingCore, vtkRenderingOpenGL2
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkPolyDataMapper, vtkRenderer

from cadmech.arrays import Array
from cadmech.export.film.camera import Camera
from cadmech.export.film.driver import window_kind
from cadmech.export.film.scene import Piece, Scene, moved
from cadmech.export.film.traces import Trace

_INK, _FAINT_INK, _TRACE, _WHITE = (0.11, 0.13, 0.17), (0.45, 0.53, 0.61), (0.8, 0.0, 0.35), (1.0, 1.0, 1.0)
_AMBIENT = 0.45
_LIGHTS = {(-0.45, 0.7, 0.75): 0.52, (0.6, -0.35, 0.7): 0.27}  # From right, up and the eye: their strengths.
_DOT = np.exp(1j * np.linspace(0, 2 * np.pi, 25))


class Studio:
    """Holds a graphics context until it is closed."""

    def __init__(self, scene: Scene, camera: Camera, traces: Sequence[Trace], fine: bool) -> None:
        """Each pixel is the mean of 4 samples, or of 16 in a `fine` picture."""
        self._scene, self._camera, self._traces = scene, camera, traces
        self._fineness = 2 if fine else 1
        self._pen = float(
            np.clip(max(camera.size) / 750, 0.7 if fine else 1, 3)
        )  # An edge's width, in pixels.
        self._renderer = _lit_renderer(camera)
        self._solids = [self._solid(piece) for piece in scene.pieces]
        self._ink, self._faint_ink = self._flat(_INK, 1, 0), self._flat(_FAINT_INK, 1, 0)
        self._dots = self._flat(_TRACE, 1, 1.3)
        if traces:
            strokes = np.concatenate([trace.strokes(2 * self._pen * camera.pixel) for trace in traces])
            _fill(self._flat(_TRACE, 2.2, 1.2), strokes)

        kind = window_kind()
        self._window = (getattr(vtkRenderingOpenGL2, kind, None) or getattr(vtkRenderingCore, kind))()
        self._window.SetOffScreenRendering(True)
        self._window.SetMultiSamples(4)
        self._window.SetSize(*(self._fineness * side for side in camera.size))
        self._window.AddRenderer(self._renderer)
        self._pixels = vtkUnsignedCharArray()

    def close(self) -> None:
        self._window.Finalize()

    def picture(self, phase: float) -> Image.Image:
        self._pose(self._scene.links_at(phase))
        self._window.Render()
        width, height = self._window.GetSize()
        self._window.GetPixelData(0, 0, width - 1, height - 1, 0, self._pixels, 0)
        drawn = Image.frombuffer("RGB", (width, height), vtk_to_numpy(self._pixels), "raw", "RGB", 0, -1)
        return drawn.reduce(self._fineness)

    def _pose(self, links: Array) -> None:
        right, up, eye = self._camera.axes
        lines = {is_faint: [np.zeros((0, 2, 3))] for is_faint in (False, True)}
        poses = self._scene.poses(links)
        for actor, (part, _, edges), pose in zip(self._solids, self._scene.pieces, poses, strict=True):
            actor.GetUserMatrix().DeepCopy(pose.ravel().tolist())
            lines[part.opacity < 1].append(moved(edges.seen(np.linalg.solve(pose[:3, :3], eye)), pose))
        _fill(self._ink, np.concatenate(lines[False]))
        _fill(self._faint_ink, np.concatenate(lines[True]))
        if self._traces:
            rim = (
                3.6 * self._pen * self._camera.pixel * (np.outer(_DOT.real, right) + np.outer(_DOT.imag, up))
            )
            fan = np.stack([0 * rim[1:], rim[:-1], rim[1:]], axis=1)
            _fill(self._dots, np.concatenate([fan + trace.point(links) for trace in self._traces]))

    def _solid(self, piece: Piece) -> Any:
        part, mesh, _ = piece
        actor = self._actor(part.rgb)
        shape = actor.GetMapper().GetInput()
        shape.SetPoints(_points(mesh.points))
        shape.SetPolys(_cells(mesh.triangles))
        shape.GetPointData().SetNormals(numpy_to_vtk(mesh.normals.astype(np.float32), deep=True))
        actor.SetUserMatrix(actor.GetMatrix().NewInstance())
        finish = actor.GetProperty()
        finish.SetOpacity(part.opacity)
        finish.SetAmbient(_AMBIENT)
        finish.BackfaceCullingOn()
        return actor

    def _flat(self, color: Sequence[float], width: float, lift: float) -> Any:
        """Unlit, and moved toward the eye: by a hair, and by `lift` times the scene's depth."""
        actor, camera = self._actor(color), self._camera
        actor.SetPosition(*camera.axes[2] * (1.2 * self._pen * camera.pixel + lift * camera.depth))
        actor.GetProperty().LightingOff()
        actor.GetProperty().SetLineWidth(width * self._pen * self._fineness)
        return actor

    def _actor(self, color: Sequence[float]) -> Any:
        actor, mapper = vtkActor(), vtkPolyDataMapper()
        mapper.SetInputData(vtkPolyData())
        actor.SetMapper(mapper)
        actor.GetProperty().SetColor(*color)
        self._renderer.AddActor(actor)
        return actor


def _lit_renderer(camera: Camera) -> Any:
    renderer = vtkRenderer()
    renderer.SetBackground(*_WHITE)
    renderer.SetUseOIT(False)  # It would turn off the smoothing.
    lens = renderer.GetActiveCamera()
    lens.ParallelProjectionOn()
    lens.SetFocalPoint(*camera.center)
    lens.SetPosition(*camera.center + 3 * camera.depth * camera.axes[2])
    lens.SetViewUp(*camera.axes[1])
    lens.SetParallelScale(camera.pixel * camera.size[1] / 2)
    lens.SetClippingRange(0.5 * camera.depth, 4 * camera.depth)
    for direction, strength in _LIGHTS.items():
        light = vtkLight()
        light.SetPosition(*np.array(direction) @ camera.axes)
        light.SetIntensity(strength)
        renderer.AddLight(light)
    return renderer


def _fill(actor: Any, corners: Array) -> None:
    """With loose lines or triangles: (count, 2 or 3, 3)."""
    shape, cells = actor.GetMapper().GetInput(), np.arange(corners.size // 3).reshape(corners.shape[:2])
    shape.SetPoints(_points(corners.reshape(-1, 3)))
    (shape.SetLines if corners.shape[1] == 2 else shape.SetPolys)(_cells(cells))


def _points(rows: Array) -> Any:
    points = vtkPoints()
    points.SetData(numpy_to_vtk(rows.astype(np.float32), deep=True))
    return points


def _cells(rows: Array) -> Any:
    cells = vtkCellArray()
    offsets = np.arange(len(rows) + 1, dtype=np.int64) * rows.shape[1]
    cells.SetData(
        *(numpy_to_vtkIdTypeArray(ids, deep=True) for ids in (offsets, rows.astype(np.int64).ravel()))
    )
    return cells
