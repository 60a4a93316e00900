"""From a matrix and starting data to its factorization."""

from contextlib import suppress
from typing import Any

import numpy as np

from darboux.base.arithmetic import Array, arithmetic_of, choose_dtype, convert
from darboux.base.banded import BandedMatrix, as_banded, astype
from darboux.base.errors import BreakdownError, InputError
from darboux.base.limits import PAPER_FORMULA_P
from darboux.base.notation import gamma_name
from darboux.factor.deferred import DeferredFactorization
from darboux.factor.factorization import Factorization
from darboux.factor.lu import band_lu, unit_transpose
from darboux.factor.starts import PRESETS, as_start, start_indices, uneven_start
from darboux.factor.table import GammaTable, fill_table
from darboux.kernels import dispatch
from darboux.kernels.recurrence import ALGORITHMS


def factorize(
    A: Any,
    start: Any = None,
    upper_start: Any = None,
    arithmetic: str | None = None,
    algorithm: str = "peel",
) -> Factorization:
    """Write the banded matrix A as L⁽¹⁾ ⋯ L⁽ᵖ⁾ U⁽¹⁾ ⋯ U⁽ᑫ⁾, with bidiagonal factors.

    `start` and `upper_start` are each a sequence in the paper's order, one number for all cells,
    or "zeros", "ones", "golden" or "best". None keeps the first of a short list that does not
    break down; for the upper side that list begins with the preset named by `start`.
    `arithmetic` is "exact", "float64", "float32" or "float16"; None follows the input.
    `algorithm` is "peel" or "paper".

    >>> f = factorize([[1, 0, 0], [3, 1, 0], [2, 3, 1]], start=[1], arithmetic="exact")
    >>> print(f.gamma(3), f.gamma(5))
    2 1
    """
    band = as_banded(A)
    if isinstance(A, BandedMatrix) and band.ab is A.ab:
        # The result reads A later, when the caller may have overwritten it.
        band = BandedMatrix(band.p, band.q, band.ab.copy())
    return factor_band(band, start, upper_start, arithmetic, algorithm, may_defer=True)


def factor_band(
    A: BandedMatrix,
    start: Any,
    upper_start: Any,
    arithmetic: str | None,
    algorithm: str = "peel",
    max_digits: int | None = None,
    may_defer: bool = False,
) -> Factorization:
    """`factorize` for a matrix that is already checked, with a cap on exact digits.

    `may_defer` is for a caller who may only solve, and never read the tables.
    """
    _check_algorithm(algorithm, A)
    if _is_best(start) or _is_best(upper_start):
        from darboux.stability import best_start  # which factorizes in its turn

        start, upper_start = (None if _is_best(x) else x for x in (start, upper_start))
        found = best_start(A, arithmetic, start=start, upper_start=upper_start)
        start, upper_start = found.start, found.upper_start
    lower = None if start is None else as_start(start, A.p, "lower")
    upper = None if upper_start is None else as_start(upper_start, A.q, "upper")
    lower_tries = _fixed_list(A.p) if lower is None else [lower]
    upper_tries = _fixed_list(A.q) if upper is None else [upper]
    if upper is None and isinstance(start, str) and start in PRESETS:
        upper_tries.insert(0, as_start(start, A.q))

    typed = [values for values in (lower, upper) if values is not None]
    wanted_complex = [values for values in upper_tries if values.dtype.kind == "c"]
    dtype = choose_dtype(arithmetic, A.ab, *typed, *wanted_complex)
    # A real matrix keeps a real LU, whatever the starting data.
    A = astype(A, choose_dtype(arithmetic_of(dtype), A.ab))
    is_large = dtype == np.float64 and dispatch.is_large(A.n, A.p + A.q + 1)
    if may_defer and is_large and algorithm == "peel":
        with suppress(np.linalg.LinAlgError, InputError):  # the passes below retry or explain
            return DeferredFactorization(A, lower_tries[0], upper_tries[0], factor_band)
    L, U = band_lu(A, max_digits)

    def first_table(rows: Array, tries: list[Array], side: str) -> GammaTable:
        names = [gamma_name(k, side) for k in start_indices(rows.shape[1] - 1)]
        rows, failures = rows.astype(dtype, copy=False), []
        for values in tries:
            values = convert(values, dtype, lambda index: names[index[0]])
            try:
                return fill_table(rows, U[:, 0], values, side, algorithm, max_digits)
            except BreakdownError as error:
                failures.append(error)
        if len(tries) > 1:
            failures[0].add_note(f"So did the {len(tries) - 1} other default starts.")
        raise failures[0]

    table = first_table(L, lower_tries, "lower")
    upper_table = first_table(unit_transpose(U), upper_tries, "upper") if A.q > 1 else None
    return Factorization(A, U.astype(dtype, copy=False), table, upper_table)


def _is_best(start: Any) -> bool:
    return isinstance(start, str) and start == "best"


def _fixed_list(p: int) -> list[Array]:
    starts = ("zeros", "ones", uneven_start(p)) if p > 1 else ("zeros",)
    return [as_start(start, p) for start in starts]


def _check_algorithm(algorithm: str, A: BandedMatrix) -> None:
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        raise InputError(f'There is no algorithm {algorithm!r}. Use "peel" or "paper".')
    if algorithm == "paper" and max(A.p, A.q) > PAPER_FORMULA_P:
        raise InputError(
            f"The paper's formula doubles its work with each diagonal, so its limit is "
            f'p, q ≤ {PAPER_FORMULA_P}; here p = {A.p}, q = {A.q}. Use algorithm="peel".'
        )
