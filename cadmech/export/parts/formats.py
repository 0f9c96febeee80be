"""What may be asked for. This loads no CAD kernel, so that a mistake is refused at once."""

from collections.abc import Sequence
from numbers import Real

from cadmech.errors import InputError, suggest

FORMATS = ("step", "stl", "3mf", "dxf")
FOLDER = "parts"
_WIDEST_KERF = 10.0  # mm


def require_workable(formats: Sequence[str], kerf: float) -> None:
    if isinstance(formats, str) or not isinstance(formats, Sequence | set | frozenset):
        raise InputError(f"parts = {formats!r}: must be a list of formats, such as {list(FORMATS)}")
    for name in formats:
        if name not in FORMATS:
            raise InputError(f"parts: {name!r} is no format; {suggest(str(name).lower(), FORMATS)}")
    if isinstance(kerf, bool) or not isinstance(kerf, Real) or not 0 <= kerf <= _WIDEST_KERF:
        raise InputError(f"kerf = {kerf!r}: must be the width of the cut, from 0 to {_WIDEST_KERF:g} mm")
    if kerf and "dxf" not in formats:
        raise InputError(f"kerf = {kerf:g} changes only DXF files; add dxf to parts, or leave kerf out")
