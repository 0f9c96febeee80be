"""One palette for a whole GIF."""

from collections.abc import Iterable

import numpy as np
from PIL import Image

from cadmech.arrays import Array

_COLORS = 128
_COMMONEST = 24  # Kept exactly: the background and the large flat faces.
_PIXELS = 40_000  # Taken from each picture.


def palette_of(pictures: Iterable[Image.Image]) -> Array:
    """256 rows of RGBA. The last is clear, for the pixels that stay as they were."""
    samples = []
    for picture in pictures:
        pixels = np.asarray(picture).reshape(-1, 3)
        pixels = pixels[pixels[:, 0] & pixels[:, 1] & pixels[:, 2] < 255]
        samples.append(pixels[:: len(pixels) // _PIXELS + 1].copy())
    colors, counts = np.unique(
        np.concatenate([*samples, np.zeros((1, 3), np.uint8)]), axis=0, return_counts=True
    )
    # By the root of its count, a rare color on a small part or an edge has its say too.
    weighted = Image.fromarray(np.repeat(colors, np.sqrt(counts).astype(int), axis=0)[None])
    blends = weighted.quantize(_COLORS - _COMMONEST - 1, Image.Quantize.MAXCOVERAGE, kmeans=50).getpalette()
    found = np.concatenate([colors[counts.argsort()[-_COMMONEST:]], np.reshape(blends or [], (-1, 3))])
    palette = np.full((256, 4), 255, np.uint8)
    palette[1 : len(found) + 1, :3], palette[-1] = found, (0, 255, 0, 0)
    return palette
