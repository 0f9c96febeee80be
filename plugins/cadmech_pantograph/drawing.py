"""The one outline of a DXF file, as lines and arcs that run end to end."""

import cmath
import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, pairwise
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from cadmech.kit import Arc, InputError, Line

Edge: TypeAlias = Line | Arc

MOST_EDGES = 5000
MOST_BYTES = 10_000_000
_TOLERANCE = 0.01  # mm: the widest gap between two ends that meet, and a chord's error.


def lines_through(points: Iterable[complex]) -> list[Edge]:
    return [Line(a, b) for a, b in pairwise(points) if abs(b - a) > 1e-9]


def read_outline(path: str) -> list[Edge]:
    """In mm. Lines and arcs are exact, and other curves become chords. Text and dimensions are ignored."""
    size = 0
    with suppress(OSError, ValueError):  # Reading it will say what is wrong.
        size = Path(path).stat().st_size
    if size > MOST_BYTES:
        raise InputError(
            f"file = '{path}' has {size:,} bytes, and {MOST_BYTES:,} is the most; save the outline alone"
        )
    from ezdxf.enums import InsertUnits
    from ezdxf.filemanagement import readfile
    from ezdxf.units import conversion_factor

    try:
        drawing = readfile(path)
        # ezdxf gives a file without a header one that says meters.
        has_unit = drawing.units and b"$INSUNITS" in Path(path).read_bytes()
        unit = conversion_factor(InsertUnits(drawing.units), InsertUnits.Millimeters) if has_unit else 1.0
        every = (edge for entity in drawing.modelspace() for edge in _edges(entity, unit))
        edges = list(islice(every, MOST_EDGES + 1))  # Blocks within blocks can make very many.
    except OSError as error:
        raise InputError(f"file = '{path}' cannot be read: {error.strerror or 'it is no DXF file'}") from None
    except Exception as error:  # A damaged file makes ezdxf raise errors of many kinds.
        raise InputError(f"file = '{path}' is damaged ({error!r}); save it as DXF again") from None
    if not all(cmath.isfinite(edge.start + edge.end) for edge in edges):
        raise InputError(f"file = '{path}' has coordinates that are no numbers; save it as DXF again")
    if not 0 < len(edges) <= MOST_EDGES:
        count = f"over {MOST_EDGES}" if edges else "0"
        raise InputError(
            f"file = '{path}' has {count} lines and arcs in its model space; it needs 1 to {MOST_EDGES}"
        )
    return _chained(edges, path)


def _edges(entity: Any, unit: float) -> Iterator[Edge]:
    def flat(point: Any) -> complex:
        return complex(point.x, point.y) * unit

    kind = entity.dxftype()
    if kind in ("LWPOLYLINE", "POLYLINE", "INSERT"):
        for piece in entity.virtual_entities():
            yield from _edges(piece, unit)
    elif kind == "LINE":
        yield from lines_through([flat(entity.dxf.start), flat(entity.dxf.end)])
    elif kind in ("ARC", "CIRCLE") and abs(up := entity.dxf.extrusion.normalize().z) > 1 - 1e-12:
        first, last = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
        center, start = flat(entity.ocs().to_wcs(entity.dxf.center)), flat(next(entity.vertices([first])))
        sweep = math.radians((last - first) % 360 or 360)
        if first != last and start != center:  # A mirrored arc is stored as seen from below.
            yield Arc(center, abs(start - center), cmath.phase(start - center), math.copysign(sweep, up))
    elif kind in ("ARC", "CIRCLE", "ELLIPSE", "SPLINE"):
        for chord in pairwise(map(flat, entity.flattening(_TOLERANCE / unit))):
            yield from lines_through(chord)


def _chained(edges: list[Edge], path: str) -> list[Edge]:
    """Grows a chain from the first edge: forward as far as it goes, and then backward."""
    ends = np.array([(edge.start, edge.end) for edge in edges])
    chain, ends[0] = [edges[0]], np.inf
    for _ in range(2):
        while (gaps := abs(ends - chain[-1].end)).min() <= _TOLERANCE:
            index, is_backward = divmod(int(gaps.argmin()), 2)
            edge = _reversed(edges[index]) if is_backward else edges[index]
            chain += [*lines_through([chain[-1].end, edge.start]), edge]
            ends[index] = np.inf
        chain = [_reversed(edge) for edge in reversed(chain)]
    if len(left := ends[np.isfinite(ends)]):
        raise InputError(
            f"file = '{path}' holds more than one outline: the piece at [{left[0].real:g}, {left[0].imag:g}] "
            f"is not part of the first. Remove it, or join the ends to within {_TOLERANCE:g} mm"
        )
    gap = [chain[-1].end, chain[0].start]
    return chain + (lines_through(gap) if abs(gap[1] - gap[0]) <= _TOLERANCE else [])


def _reversed(edge: Edge) -> Edge:
    if isinstance(edge, Line):
        return Line(edge.end, edge.start)
    return Arc(edge.center, edge.radius, edge.angle + edge.sweep, -edge.sweep)
