"""A small linear system at each of many positions, of any shape and rank."""

import numpy as np

from cadmech.arrays import Array

_DEPENDENT = 1e-8  # What is left of a row whose entries are about 1.


class Rows:
    """Makes the rows of (rows, columns, positions) square to each other, by modified Gram-Schmidt.

    That needs no pivots, so all positions go through the same steps at once: ten times as fast as a
    factorization for each. A row that depends on those before it becomes zero in `basis`.
    """

    def __init__(self, matrix: Array) -> None:
        self.basis, self._inverse, self._overlaps = matrix, np.empty(matrix.shape[::2]), list[Array]()
        for index, row in enumerate(matrix):
            size, later = np.sqrt(np.einsum("cn,cn->n", row, row)), matrix[index + 1 :]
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
            rows[index + 1 :] -= np.einsum("rn,...n->r...n", overlap, rows[index])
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
