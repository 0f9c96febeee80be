"""The segments that users write, and the program that they make."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from cadmech.kit import Angle, Array, DataFile, InputError, Length, Number, Offset, Parameters, read_table
from cadmech_cam.laws import Curve, Law, Span, spans_of, table_span
from cadmech_cam.program import Piece, Program, dwell

MOST_SEGMENTS, MOST_ROWS = 100, 10_000
_SHORTEST = 1e-4  # Of the cycle.


class _Rise(Parameters):
    lift: Offset | None = Field(None, description="The rise, or a fall if negative. Left out: a dwell.")
    law: Law | None = Field(None, description="How the lift is made. Left out: cycloidal.")
    accelerating: Annotated[Number, Field(ge=0.01, le=0.99)] | None = Field(
        None, description="The share of a parabolic law that gains speed. Left out: half."
    )
    blend: Annotated[Number, Field(ge=0.01, le=0.49)] | None = Field(
        None, description="The share of a modified uniform law that rounds each end. Left out: a quarter."
    )
    file: DataFile | None = Field(None, description="A CSV table of the cam's travel and the lift.")


class _Turn(Parameters):
    angle: Annotated[Angle, Field(gt=0)] | None = Field(
        None, description="How far the cam turns. Left out: the table's own, or the rest of the turn."
    )


class _Push(Parameters):
    length: Length | None = Field(None, description="How far the wedge moves. Left out: the table's own.")


class Segment(_Rise, _Turn):
    swing: Angle | None = Field(None, description="For an oscillating follower, in place of `lift`.")


class WedgeSegment(_Rise, _Push):
    pass


DEFAULT_SEGMENTS = (
    Segment(angle=130, lift=20),
    Segment(angle=40),
    Segment(angle=130, lift=-20),
    Segment(angle=60),
)


@dataclass
class _Stretch:
    width: float | None
    rise: float
    law: str
    spans: list[Span]
    scale: float


def turning_program(segments: Sequence[Segment], arm: float | None) -> Program:
    """`arm` turns a swing into a lift, which is the length of the arc that the follower's tip moves."""
    _require_few(segments)
    stretches = []
    for index, segment in enumerate(segments):
        lift = segment.lift
        if segment.swing is not None:
            if arm is None or lift is not None:
                raise InputError(
                    f"segments[{index}].swing = {segment.swing:g} is for an "
                    "oscillating follower, in place of "
                    "lift; give one of the two"
                )
            lift = arm * math.radians(segment.swing)
        stretches.append(_stretch(index, segment, segment.angle, lift, periodic=len(segments) == 1))

    unset = [stretch for stretch in stretches if stretch.width is None]
    rest = 360 - sum(stretch.width or 0 for stretch in stretches)
    if len(unset) > 1:
        raise InputError(f"segments: {len(unset)} have no angle; only one may leave it out, to take the rest")
    if rest < 1e-4 if unset else abs(rest) > 1e-4:
        advice = "leave some for the one without an angle" if unset else f"change one by {rest:g}°"
        raise InputError(f"segments: the angles add up to {360 - rest:g}°, and a turn is 360°; {advice}")
    for stretch in unset:
        stretch.width = rest
    if abs(total := sum(stretch.rise for stretch in stretches)) > 1e-9:
        raise InputError(
            f"segments: the lifts add up to {total:g} mm, so the follower does not come back; change one by "
            f"{-total:g} mm (a fall is negative)"
        )
    return _program(stretches, math.tau)


def sliding_program(segments: Sequence[WedgeSegment]) -> Program:
    _require_few(segments)
    stretches = [_stretch(i, one, one.length, one.lift, periodic=False) for i, one in enumerate(segments)]
    for index, stretch in enumerate(stretches):
        if stretch.width is None:
            raise InputError(f"segments[{index}].length is missing; give how far the wedge moves")
    return _program(stretches, None)


def _require_few(segments: Sequence[_Rise]) -> None:
    if len(segments) > MOST_SEGMENTS:
        raise InputError(
            f"segments: there are {len(segments):,}, and {MOST_SEGMENTS} is the most; give the motion as a "
            "table"
        )


def _stretch(index: int, segment: _Rise, width: float | None, lift: float | None, periodic: bool) -> _Stretch:
    key, law = f"segments[{index}]", segment.law or ("table" if segment.file else "cycloidal")
    for name, own_law in (("accelerating", "parabolic"), ("blend", "modified-uniform"), ("file", "table")):
        if (value := getattr(segment, name)) is not None and law != own_law:
            raise InputError(f"{key}.{name} = {value!r} needs law = '{own_law}', not '{law}'")
    if law != "table":
        if segment.law and lift is None:
            raise InputError(f"{key}.law = '{law}' needs a lift; give one, or leave the law out for a dwell")
        spans = spans_of(law, segment.accelerating or 0.5, segment.blend or 0.25) if lift else []
        return _Stretch(width, lift or 0.0, law if lift else "dwell", spans, lift or 0.0)

    if segment.file is None:
        raise InputError(f"{key}.law = 'table' needs a file; name a CSV of the cam's travel and the lift")
    travel: dict[str, object] = {"angle": Angle} if isinstance(segment, _Turn) else {"length": Offset}
    x, table = read_table(segment.file, travel | {"lift": Offset})
    if len(x) > MOST_ROWS:
        raise InputError(f"{key}.file = '{segment.file}' has {len(x):,} rows, and {MOST_ROWS:,} is the most")
    if len(x) < 3 or (np.diff(x) <= 0).any() or not np.ptp(table):
        raise InputError(
            f"{key}.file = '{segment.file}' must have three or more rows, a first column that only rises, "
            "and a lift that changes"
        )
    if periodic and width is None and abs(x[-1] + x[1] - 2 * x[0] - 360) < 1e-6:  # The last row is implied.
        x, table = np.append(x, x[0] + 360), np.append(table, table[0])
    rise = float(table[-1] - table[0])
    if lift is not None and not rise:
        raise InputError(
            f"{key}.lift = {lift:g} cannot scale a table that ends where it starts; leave it out"
        )
    span = table_span((x - x[0]) / np.ptp(x), table - table[0], periodic and not rise)
    scale = 1.0 if lift is None else lift / rise
    return _Stretch(width or float(np.ptp(x)), scale * rise, law, [span], scale)


def _program(stretches: Sequence[_Stretch], period: float | None) -> Program:
    if not any(stretch.spans for stretch in stretches):
        raise InputError("segments: the follower never moves; give one a lift")
    widths = np.array([stretch.width for stretch in stretches])
    if widths.min() < _SHORTEST * widths.sum():
        raise InputError(
            f"segments[{widths.argmin()}] is too short at {widths.min():g}; it must be "
            f"{_SHORTEST * widths.sum():g} or more"
        )
    ends = np.append(0, np.cumsum(widths))
    ends = (ends / ends[-1] * period if period else ends).tolist()
    segments = tuple(zip(ends, ends[1:], (stretch.law for stretch in stretches), strict=False))

    def starting_at(level: float) -> Program:
        pieces = []
        for stretch, (start, stop, _) in zip(stretches, segments, strict=True):
            for low, high, curve in stretch.spans:
                placed = partial(_placed, curve, start, stop - start, level, stretch.scale)
                is_straight = period is None and stretch.law == "uniform"
                pieces.append(
                    Piece(start + low * (stop - start), start + high * (stop - start), placed, is_straight)
                )
            pieces += [] if stretch.spans else [dwell(start, stop, level)]
            level += stretch.rise
        return Program(tuple(pieces), segments, repeats=period is not None)

    # Lift counts from the lowest point, wherever in the program that is.
    return starting_at(round(starting_at(0.0).greatest(lambda _, lift: -lift[0])[0], 9))


def _placed(curve: Curve, start: float, width: float, level: float, scale: float, x: Array) -> Array:
    lift = curve((x - start) / width) * (scale / width ** np.arange(4))[:, None]
    lift[0] += level
    return lift
