"""A small linear system at each of many positions, of any shape and rank."""

import numpy as np

from cadmech.arrays import Array

_DEPENDENT = 1e-8  # What is left of a row whose entries are about 1.
_FEW = 12  # Rows. With so few, looking for zeros takes longer than it saves.


class Rows:
    """Makes the rows of (rows, columns, positions) square to each other, by modified Gram-Schmidt.

    That needs no pivots, so all positions go through the same steps at once: ten times as fast as a
    factorization for each. A row that depends on those before it becomes zero in `basis`.
    """

    def __init__(self, matrix: Array) -> None:
        self.basis, self._inverse, self._overlaps = matrix, np.empty(matrix.shape[::2]), list[Array]()
        for index, (stop, width) in enumerate(_reaches(matrix)):
            row, later = matrix[index, :width], matrix[index + 1 : stop, :width]
            size = np.sqrt(np.einsum("cn,cn->n", row, row))
            self._inverse[index] = (size > _DEPENDENT) / np.maximum(size, _DEPENDENT)
            row *= self._inverse[index]
            self._overlaps.append(overlap := np.einsum("rcn,cn->rn", later, row))
            for other, share in zip(later, overlap, strict=True):
                other -= share * row

    @property
    def is_independent(self) -> Array:
        """(rows, positions)."""
        return self._inverse > 0

    def alike(self, rows: Array) -> tuple[Array, Array]:
        """Puts (rows, ..., positions) through the same steps. Also gives the rest of the dependent ones."""
        rows, left = rows.copy(), np.empty_like(rows)
        for index, overlap in enumerate(self._overlaps):
            np.multiply(rows[index], self._inverse[index] == 0, out=left[index])
            rows[index] *= self._inverse[index]
            rows[index + 1 : index + 1 + len(overlap)] -= np.einsum("rn,...n->r...n", overlap, rows[index])
        return rows, left

    def solve(self, right: Array) -> tuple[Array, Array]:
        """The least solution, (columns, positions), and by how much it misses at each position."""
        weights, left = self.alike(right)
        return np.einsum("rcn,rn->cn", self.basis, weights), abs(left).max(axis=0, initial=0)

    def null_space(self) -> Array:
        """Rows that span what the matrix takes to zero: (rows, columns, positions). Some may be zero."""
        columns, count = self.basis.shape[1:]
        if self.is_independent.sum() == columns * count:
            return np.empty((0, columns, count))
        rest = np.eye(columns)[..., None] - np.einsum("ran,rbn->abn", self.basis, self.basis)
        # Taking the longest each time keeps rounding from passing for one more.
        found = []
        for _ in range(columns - self.is_independent.sum(axis=0).min()):
            squares = np.einsum("aan->an", rest)
            longest, square = squares.argmax(axis=0), squares.max(axis=0)
            row = rest[longest, :, np.arange(count)].T * (square > 1e-6) / np.sqrt(np.maximum(square, 1e-6))
            rest -= row[:, None] * row
            found.append(row)
        return np.array(found)


def _reaches(matrix: Array) -> list[tuple[int, int]]:
    """For each row, the later row and the column from which there are only zeros to work on.

    The rows of a long chain each meet only their neighbors, which saves a factor of its length.
    """
    rows, columns, _ = matrix.shape
    if rows <= _FEW or not columns:
        return [(rows, columns)] * rows
    is_filled: Array = np.asarray(matrix.any(axis=2))
    widths = np.maximum.accumulate((is_filled * np.arange(1, columns + 1)).max(axis=1))
    firsts = np.where(is_filled.any(axis=1), is_filled.argmax(axis=1), columns)
    stops = np.searchsorted(np.minimum.accumulate(firsts[::-1])[::-1], widths)
    return list(zip(stops.tolist(), widths.tolist(), strict=True))
