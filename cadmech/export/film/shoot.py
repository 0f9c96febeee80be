"""From a design to its pictures."""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager

import numpy as np
from PIL import Image

from cadmech.export.film.camera import framing
from cadmech.export.film.driver import window_kind
from cadmech.export.film.encode import Film
from cadmech.export.film.options import Options
from cadmech.export.film.pace import frame_count, seen_loop
from cadmech.export.film.scene import Scene
from cadmech.export.film.studio import Studio
from cadmech.export.film.traces import Trace, traces_of
from cadmech.export.keyframes import fine_progress, loop_of
from cadmech.pipeline import Pipeline

_FINE_STILL, _FINE_FRAME = 2_000_000, 200_000  # The most pixels for which fine drawing is worth its time.


def still(pipeline: Pipeline, at: float, options: Options) -> Image.Image:
    scene, traces = _staged(pipeline, at, options)
    phase = pipeline.travel.phase(at)
    camera = framing(scene, [phase], traces, options.size, options.view)
    with closing(Studio(scene, camera, traces, fine=math.prod(camera.size) <= _FINE_STILL)) as studio:
        return studio.picture(phase)


@contextmanager
def filming(pipeline: Pipeline, at: float, options: Options) -> Iterator[Film]:
    scene, traces = _staged(pipeline, at, options)
    loop = seen_loop(scene, at, pipeline.drive.rates[0], traces)
    phases = loop.phases(np.linspace(0, 1, options.frames or frame_count(scene, loop), endpoint=False))
    camera = framing(scene, phases, traces, options.size, options.view)
    with closing(Studio(scene, camera, traces, fine=math.prod(camera.size) <= _FINE_FRAME)) as studio:
        yield Film(camera.size, len(phases), lambda frame: studio.picture(phases[frame]))


def _staged(pipeline: Pipeline, at: float, options: Options) -> tuple[Scene, list[Trace]]:
    window_kind()  # A missing driver is told of before the solids are made.
    scene = Scene(pipeline, at)
    if not options.traces:
        return scene, []
    loop = loop_of(scene.travel, at, pipeline.drive.rates[0])
    return scene, traces_of(pipeline.mechanism, scene, loop.phases(fine_progress(scene.travel, loop)))
