"""Whether A is exactly singular is decided here, without rounding.

Floats are fractions, so det A can be computed modulo a prime. That tells a singular matrix from
an ill-conditioned or a badly scaled one, which no threshold on a pivot can.
"""

import numpy as np

from darboux.base import limits
from darboux.base.arithmetic import Array, ordinal
from darboux.base.banded import BandedMatrix
from darboux.base.errors import SingularMatrixError
from darboux.base.norms import diagonal_blocks
from darboux.kernels import dispatch
from darboux.kernels.payoff import operations

# These primes are under 2³¹, so products fit int64. Each has a square root of −1 to stand for i.
_PRIMES = ((1_700_000_009, 270_730_868), (1_900_000_097, 816_246_954))


def refuse_zero_rows_and_columns(A: BandedMatrix, permutation: Array | None) -> None:
    in_row, in_column = np.zeros((2, A.n), bool)
    for rows, columns, values in diagonal_blocks(A):
        nonzero = values != 0
        in_row[rows] |= nonzero
        in_column[columns] |= nonzero
    for is_filled, line, index in ((in_row, "row", "{}, :"), (in_column, "column", ":, {}")):
        if not is_filled.all():
            empty = np.flatnonzero(~is_filled)
            k = (empty if permutation is None else permutation[empty]).min()
            raise SingularMatrixError(
                f"A is singular: its {ordinal(k)} {line} A[{index.format(k)}] is all zeros, so "
                "Ax = b has no unique solution. Check for a missing entry."
            )


def singular() -> SingularMatrixError:
    return SingularMatrixError(
        "A is singular: one of its rows is a combination of the others, so Ax = b has no unique "
        "solution. Check for a repeated equation or a missing boundary condition."
    )


def is_singular(A: BandedMatrix) -> bool:
    """Tell whether det A = 0. A wrong True has a chance of about 10⁻¹⁸.

    A band that is too large to test gives False.
    """
    if operations(A.n, len(A.ab)) > limits.SINGULARITY_WORK:
        return False
    for prime, i in _PRIMES:
        residues = np.array([_residues(diagonal, prime, i) for diagonal in A.ab])
        if dispatch.has_pivots(BandedMatrix(A.p, A.q, residues), prime):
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
