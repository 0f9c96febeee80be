"""Compass constructions for the sketches. Points are complex numbers."""

import math


def apex(start: complex, from_start: float, end: complex, from_end: float) -> complex:
    """The point at those distances from the two, on the left of start→end."""
    span = abs(end - start)
    along = (span**2 + from_start**2 - from_end**2) / (2 * span)
    return start + (end - start) / span * complex(along, math.sqrt(from_start**2 - along**2))


def places(**points: complex) -> dict[str, tuple[float, float]]:
    return {name: (point.real, point.imag) for name, point in points.items()}
