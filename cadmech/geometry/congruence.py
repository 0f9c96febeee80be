"""Whether one set of points is another, moved and turned. A mirror image is not."""

import numpy as np

from cadmech.arrays import Array

_SAME = 1e-4  # mm


def are_congruent(first: Array, second: Array) -> bool:
    """Each row is a point and a length that must match too, such as a radius: (points, 4)."""
    if first.shape != second.shape:
        return False
    first, second = (marks - (*marks[:, :3].mean(axis=0), 0) for marks in (first, second))
    reach, other_reach = (np.linalg.norm(marks[:, :3], axis=1) for marks in (first, second))
    if abs(np.sort(reach) - np.sort(other_reach)).max() > _SAME:
        return False
    # Two points fix a turn: the farthest from the middle, and the farthest from the line to that.
    far = first[reach.argmax(), :3]
    wide = first[np.linalg.norm(np.cross(far, first[:, :3]), axis=1).argmax(), :3]
    fars, wides = (second[abs(other_reach - np.linalg.norm(one)) < _SAME, :3] for one in (far, wide))
    apart = np.linalg.norm(fars[:, None] - wides, axis=2)
    for i, j in np.argwhere(abs(apart - np.linalg.norm(far - wide)) < _SAME):
        left, _, right = np.linalg.svd(np.outer(far, fars[i]) + np.outer(wide, wides[j]))
        left[:, 2] *= np.linalg.det(left @ right)
        if _coincide(np.column_stack([first[:, :3] @ left @ right, first[:, 3]]), second):
            return True
    return False


def _coincide(first: Array, second: Array) -> bool:
    """Seen along two slanting lines, which no symmetry of a part lines up with."""
    slants = np.sqrt([[2, 3], [5, 13], [11, 7], [17, 19]]) / 4
    return bool(abs(np.sort(first @ slants, axis=0) - np.sort(second @ slants, axis=0)).max() < 4 * _SAME)
