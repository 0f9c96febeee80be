"""What a user may ask of a picture or a video."""

from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

from cadmech import limits
from cadmech.errors import InputError

Size: TypeAlias = tuple[int, int]
View: TypeAlias = tuple[float, float]

_FRAMES = 2, limits.FRAMES
_PIXELS = 32, limits.PIXELS


class Options(NamedTuple):
    frames: int | None
    size: Size | None
    traces: bool
    view: View | None


def checked(options: Options, even: bool = False) -> Options:
    """`even` is for a format that keeps one color for each four pixels."""
    frames, size, traces, view = options
    if frames is not None and not _within(frames, Integral, *_FRAMES):
        raise InputError(f"frames = {frames!r}: must be a whole number from {_FRAMES[0]} to {_FRAMES[1]}")
    if size is not None:
        if not (_is_pair(size) and all(_within(side, Integral, *_PIXELS) for side in size)):
            raise InputError(
                f"size = {size!r}: must be a width and a height, each from {_PIXELS[0]} to {_PIXELS[1]} "
                "whole pixels"
            )
        width, height = size = int(size[0]), int(size[1])
        if even and (width % 2 or height % 2):
            raise InputError(
                f"size = {width}x{height}: an MP4 needs even sides, such as "
                f"{width + width % 2}x{height + height % 2}"
            )
    if traces not in (True, False):
        raise InputError(f"traces = {traces!r}: must be true or false")
    if view is not None and not (
        _is_pair(view) and _within(view[0], Real, -360, 360) and _within(view[1], Real, -90, 90)
    ):
        raise InputError(
            f"view = {view!r}: must be an azimuth from -360 to 360 and an elevation from -90 to 90 degrees"
        )
    return options._replace(size=size)


def _is_pair(value: Any) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _within(value: Any, kind: Any, least: float, most: float) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool) and least <= value <= most
