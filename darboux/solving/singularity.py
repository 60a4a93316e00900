"""Whether A is exactly singular, decided without rounding.

Floats are fractions, so det A can be computed modulo a prime. That tells a singular matrix from
an ill-conditioned or a badly scaled one, which no threshold on a pivot can.
"""

import numpy as np

from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.base.errors import SingularMatrixError
from darboux.factor.lu import by_rows
from darboux.kernels import dispatch
from darboux.solving.blocks import pieces

# Primes under 2³¹, so that products fit int64, each with a square root of −1 to stand for i.
_PRIMES = ((1_700_000_009, 270_730_868), (1_900_000_097, 816_246_954))
_MOST_WORK = 2 * 10**9


def refuse_empty_lines(A: BandedMatrix, permutation: Array | None) -> None:
    in_row, in_column = np.zeros((2, A.n), bool)
    for rows, columns, values in pieces(A):
        nonzero = values != 0
        in_row[rows] |= nonzero
        in_column[columns] |= nonzero
    for is_filled, line, index in ((in_row, "row", "{}, :"), (in_column, "column", ":, {}")):
        if not is_filled.all():
            empty = np.flatnonzero(~is_filled)
            k = (empty if permutation is None else permutation[empty]).min()
            raise SingularMatrixError(
                f"A is singular: its {line} A[{index.format(k)}] is all zeros, so Ax = b has no "
                "unique solution. Check for a missing entry."
            )


def singular() -> SingularMatrixError:
    return SingularMatrixError(
        "A is singular: one of its rows is a combination of the others, so Ax = b has no unique "
        "solution. Check for a repeated equation or a missing boundary condition."
    )


def is_singular(A: BandedMatrix) -> bool:
    """False also if the band is too wide to tell. A wrong True has a chance of about 10⁻¹⁸."""
    width = A.p + A.q + 1
    if dispatch.work(A.n, width) > _MOST_WORK:
        return False
    for prime, i in _PRIMES:
        residues = np.array([_residues(diagonal, prime, i) for diagonal in A.ab])
        arguments = by_rows(BandedMatrix(A.p, A.q, residues)), min(A.p, A.n - 1), A.p, prime
        if dispatch.is_large(A.n, width):
            is_regular = dispatch.run(_has_pivots, *arguments)
        else:
            is_regular = _has_pivots(*arguments)
        if is_regular:
            return False
    return True


def _residues(values: Array, prime: int, i: int) -> Array:
    if values.dtype == object:
        residues = [x.numerator * pow(x.denominator, prime - 2, prime) % prime for x in values]
        return np.array(residues, np.int64)
    if values.dtype.kind == "c":
        real, imag = _residues(values.real, prime, i), _residues(values.imag, prime, i)
        return np.asarray((real + i * imag) % prime)
    mantissas, powers = np.frexp(values.astype(float))
    low = int(powers.min())
    twos = np.array([pow(2, e - 53, prime) for e in range(low, int(powers.max()) + 1)], np.int64)
    return np.asarray((mantissas * 2.0**53).astype(np.int64) % prime * twos[powers - low] % prime)


def _has_pivots(rows: Array, depth: int, p: int, prime: int) -> bool:
    """Eliminate with row exchanges, modulo a prime. The window holds the rows still in play."""
    n, width = rows.shape
    window = np.zeros((depth + 1, width), np.int64)
    for i in range(depth + 1):
        for e in range(width - p + i):
            window[i, e] = rows[i, p - i + e]
    pivot = np.zeros(width, np.int64)
    for k in range(n):
        chosen = 0
        while window[chosen, 0] == 0:
            chosen += 1
            if chosen > depth:
                return False
        for e in range(width):
            pivot[e] = window[chosen, e]
        for i in range(depth + 1):
            if i != chosen:
                row, l = window[i], window[i, 0]
                for e in range(1, width):
                    row[e - 1] = (pivot[0] * row[e] - l * pivot[e]) % prime if l else row[e]
                row[width - 1] = 0
        for e in range(width):
            window[chosen, e] = rows[k + depth + 1, e] if k + depth + 1 < n else 0
    return True
