"""PNG, GIF and MP4 files. Cheap to import: VTK and the CAD kernel load only once the options are found good.

`size` is (width, height); left out, the picture is cut to the mechanism's shape. `view` is (azimuth,
elevation) in degrees.
"""

from pathlib import Path

from cadmech.export.film.options import Options, Size, View, checked
from cadmech.pipeline import Pipeline


def write_png(
    pipeline: Pipeline,
    path: Path,
    at: float,
    *,
    size: Size | None = None,
    traces: bool = False,
    view: View | None = None,
) -> None:
    options = checked(Options(None, size, traces, view))
    from cadmech.export.film.shoot import still

    still(pipeline, at, options).save(path, "PNG")


def write_gif(
    pipeline: Pipeline,
    path: Path,
    at: float,
    *,
    frames: int | None = None,
    size: Size | None = None,
    traces: bool = False,
    view: View | None = None,
) -> None:
    options = checked(Options(frames, size, traces, view))
    from cadmech.export.film.encode import encode_gif
    from cadmech.export.film.shoot import filming

    with filming(pipeline, at, options) as film:
        encode_gif(path, film)


def write_mp4(
    pipeline: Pipeline,
    path: Path,
    at: float,
    *,
    frames: int | None = None,
    size: Size | None = None,
    traces: bool = False,
    view: View | None = None,
) -> None:
    options = checked(Options(frames, size, traces, view), even=True)
    from cadmech.export.film.encode import encode_mp4
    from cadmech.export.film.shoot import filming

    with filming(pipeline, at, options) as film:
        encode_mp4(path, film)
