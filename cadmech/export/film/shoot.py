"""From a design to its pictures."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import numpy as np
from PIL import Image

from cadmech.arrays import Array
from cadmech.export.film.camera import framing
from cadmech.export.film.driver import window_kind
from cadmech.export.film.encode import Film
from cadmech.export.film.options import Options
from cadmech.export.film.pace import frame_count, seen_loop
from cadmech.export.film.scene import Scene
from cadmech.export.film.studio import Studio
from cadmech.export.film.traces import traces_of
from cadmech.export.keyframes import fine_progress, loop_of
from cadmech.pipeline import Pipeline


def still(pipeline: Pipeline, at: float, options: Options) -> Image.Image:
    phase = pipeline.travel.phase(at)
    with closing(_studio(pipeline, _scene(pipeline, at), at, np.array([phase]), options)) as studio:
        return studio.picture(phase)


@contextmanager
def filming(pipeline: Pipeline, at: float, options: Options) -> Iterator[Film]:
    scene = _scene(pipeline, at)
    loop = seen_loop(scene, at, pipeline.drive.rates[0])
    phases = loop.phases(np.linspace(0, 1, options.frames or frame_count(scene, loop), endpoint=False))
    with closing(_studio(pipeline, scene, at, phases, options)) as studio:
        yield Film(studio.camera.size, len(phases), lambda frame: studio.picture(phases[frame]))


def _scene(pipeline: Pipeline, at: float) -> Scene:
    window_kind()  # A missing driver is told of before the solids are made.
    return Scene(pipeline, at)


def _studio(pipeline: Pipeline, scene: Scene, at: float, phases: Array, options: Options) -> Studio:
    traces = []
    if options.traces:
        loop = loop_of(scene.travel, at, pipeline.drive.rates[0])
        traces = traces_of(pipeline.mechanism, scene, loop.phases(fine_progress(scene.travel, loop)))
    return Studio(scene, framing(scene, phases, traces, options.size, options.view), traces)
