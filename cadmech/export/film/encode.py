"""Streams pictures through ffmpeg, one at a time."""

import errno
import os
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import imageio_ffmpeg
from PIL import Image

from cadmech.errors import CadmechError
from cadmech.export.film.options import Size
from cadmech.export.film.palette import palette_of

_RATE = 25  # Frames a second. A GIF counts in hundredths.
_PALETTE_FRAMES = 5
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Film(NamedTuple):
    """`picture` draws the frame of a number."""

    size: Size
    frames: int
    picture: Callable[[int], Image.Image]


def encode_gif(path: Path, film: Film) -> None:
    """The palette comes from a few frames drawn first, since ffmpeg would hold all of them to find one."""
    samples = {film.frames * step // _PALETTE_FRAMES for step in range(_PALETTE_FRAMES)}
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        palette = Path(folder, "palette")
        palette.write_bytes(palette_of(map(film.picture, sorted(samples))).tobytes())
        second_input = [*_raw("rgba", (16, 16)), f"file:{palette}"]
        _encode(path, film, [*second_input, "-lavfi", "paletteuse=dither=none", "-loop", "0", "-f", "gif"])


def encode_mp4(path: Path, film: Film) -> None:
    colors = "-vf scale=out_color_matrix=bt709:flags=accurate_rnd -colorspace bt709 -pix_fmt yuv420p"
    codec = "-c:v libx264 -preset veryfast -tune animation -crf 18 -threads 2"
    _encode(path, film, f"{colors} {codec} -movflags +faststart -f mp4".split())


def _raw(pixel_format: str, size: Size) -> list[str]:
    return f"-f rawvideo -pix_fmt {pixel_format} -s {size[0]}x{size[1]} -framerate {_RATE} -i".split()


def _encode(path: Path, film: Film, settings: list[str]) -> None:
    arguments = ["-v", "error", "-y", *_raw("rgb24", film.size), "pipe:", *settings, f"file:{path}"]
    try:
        # Its log is a pipe, as a full disk could not hold one. A limit on file size must not kill it unheard.
        process = subprocess.Popen(
            [imageio_ffmpeg.get_ffmpeg_exe(), *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            restore_signals=False,
        )
    except (OSError, RuntimeError):
        raise CadmechError(
            "videos need ffmpeg, and it does not start; install it, and name it in IMAGEIO_FFMPEG_EXE"
        ) from None
    said = _feed(process, film)
    for number in _NO_ROOM:  # Some versions tell of these and yet exit with 0.
        if os.strerror(number) in said:
            raise OSError(number, os.strerror(number))
    if process.returncode:
        reason = said.strip().rpartition("\n")[2] or "it gave no reason"
        raise CadmechError(f"ffmpeg could not write {path.name}: {reason}")


def _feed(process: "subprocess.Popen[bytes]", film: Film) -> str:
    """Gives ffmpeg's log. However this ends, ffmpeg has ended, and so writes no more."""
    assert process.stdin
    assert process.stdout
    with process.stdout, ThreadPoolExecutor(1) as reader:
        try:
            log = reader.submit(process.stdout.read)
            with suppress(BrokenPipeError):  # If it stops early, its log says why.
                for frame in range(film.frames):
                    process.stdin.write(film.picture(frame).tobytes())
                process.stdin.close()
            process.wait()
        finally:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()
        return log.result().decode(errors="replace")
