"""Output for a console that is not UTF-8."""

import codecs
import io
import sys
import unicodedata

_HANDLER = "cadmech.plain"
_STAND_INS = {"°": " deg", "²": "^2", "³": "^3", "·": "*", "×": "x", "−": "-", "±": "+/-", "µ": "u"}
_STAND_INS |= {"≤": "<=", "≥": ">=", "→": "->", "ω": "omega", "─": "-", "━": "-", "│": "|", "ß": "ss"}


def spell_out_what_the_console_lacks() -> None:
    codecs.register_error(_HANDLER, _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spelled_out(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if "\udc80" <= letter <= "\udcff" and "16" not in error.encoding:  # A byte of a file's name.
        return bytes([ord(letter) - 0xDC00]), error.start + 1
    unaccented = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _STAND_INS.get(letter) or unaccented or "?", error.start + 1
