"""Text files, as editors and spreadsheets save them."""

import codecs
import re
from pathlib import Path

from cadmech.errors import InputError

# UTF-32's mark starts with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_OFFICE_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")
# Any bytes pass for Windows-1252. These show another code page, or damaged UTF-8.
_NOT_WESTERN = re.compile(rb"([\x80-\xff])(?!\1)[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


def read_text(path: Path, most_bytes: int) -> str:
    """Unicode with or without a byte-order mark, or else Windows-1252. Every line ends in "\\n"."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path}: is larger than {most_bytes:,} bytes, the most for such a file")
    if data.startswith(_OFFICE_FILES):
        raise InputError(f"{path}: is a workbook or a document; save it as plain text or CSV")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x00\x1a")
        except UnicodeDecodeError:
            continue
        if "\x00" not in text:
            return re.sub("\r+\n|\r", "\n", text)
    raise InputError(f"{path}: is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")


def _encodings(data: bytes) -> list[str]:
    if marked := [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]:
        return marked[:1]
    if b"\x00" in data[:2]:
        return ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    return ["utf-8"] if _NOT_WESTERN.search(data) else ["utf-8", "cp1252"]
