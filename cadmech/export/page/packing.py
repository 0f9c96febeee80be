"""Data and code as text that can stand anywhere in a page: gzip, in base64."""

import base64
import gzip
import json
import struct
from typing import Any

import numpy as np

_LEVEL = 4  # Beyond this it takes twice as long for a few percent.


def packed_bytes(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, _LEVEL, mtime=0)).decode()


def packed(data: Any) -> str:
    """The length of a JSON text, that text, and the arrays that it points to. page.js reads it."""
    arrays = bytearray()

    def pointer(array: np.ndarray) -> dict[str, Any]:
        kind = {"f": "<f8" if array.itemsize == 8 else "<f4", "u": "<u4", "i": "<i1"}[array.dtype.kind]
        start = len(arrays)
        arrays.extend(array.astype(kind).tobytes())
        return {"array": [kind[1:], start, len(arrays)]}

    text = json.dumps(data, default=pointer, allow_nan=False).encode()
    return packed_bytes(struct.pack("<I", len(text)) + text + arrays)
