"""The Darboux transformation moves L⁽¹⁾ from the front of the product to its back.

That is the similarity (L⁽¹⁾)⁻¹ A L⁽¹⁾, so the band and the eigenvalues stay.
"""

from collections.abc import Sequence

import numpy as np

from darboux.base.arithmetic import Array, first_nonfinite, ordinal, overflow, scalars, zeros
from darboux.base.errors import InputError, ZeroPivotError, at_row
from darboux.base.notation import gamma_name
from darboux.factor.bidiagonal import Bidiagonal, lower_factors, pull_out_pivots, upper_factors
from darboux.factor.steps import gamma_index

LowerAndUpper = tuple[tuple[Bidiagonal, ...], tuple[Bidiagonal, ...]]


def transform(lower: Sequence[Bidiagonal], upper: Sequence[Bidiagonal]) -> LowerAndUpper:
    """Return the factors of L⁽²⁾ ⋯ L⁽ᵖ⁾ U⁽¹⁾ ⋯ U⁽ᑫ⁾ L⁽¹⁾, with the lower ones in front again."""
    if not lower:
        raise InputError(
            "A has no diagonal below the main one, so there is no L⁽¹⁾ to move. "
            "Transform its transpose instead."
        )
    g, swapped = lower[0].off, []
    with np.errstate(all="ignore"):
        for factor in reversed(upper):
            g, diagonal = _swap(factor, g, len(lower))
            swapped.append((diagonal, factor.off))
        D, M = pull_out_pivots(swapped[::-1])
    U = zeros((len(D), len(upper) + 1), D.dtype)
    U[:, 0], U[:-1, 1] = D, upper[0].off
    factors = (
        lower_factors(np.column_stack([*(factor.off for factor in lower[1:]), g])),
        upper_factors(U, np.column_stack(M) if len(upper) > 1 else None),
    )
    for factor in (factors[0][-1], *factors[1]):
        for values in (factor.diagonal, factor.off):
            if (index := first_nonfinite(values)) is not None:
                raise overflow(index[0], f"The transformed {factor.name}", values)
    for row in np.flatnonzero(D == 0)[:1]:  # No swap has met this zero, so it is an underflow.
        message = f"The new pivot in the {ordinal(row)} row underflows. Use a wider arithmetic."
        raise at_row(ZeroPivotError(message), int(row))
    return factors


def _swap(U: Bidiagonal, g: Array, p: int) -> tuple[Array, Array]:
    """Write U·L as L′·U′, and return the subdiagonal of L′ and the diagonal of U′."""
    d, e, new_g = scalars(U.diagonal), scalars(U.off), scalars(g)
    t = d[0]
    for i in range(len(new_g)):
        d[i] = t + e[i] * new_g[i]
        if d[i] == 0:
            raise _zero_pivot(i, U, p)
        ratio = d[i + 1] / d[i]
        new_g[i], t = new_g[i] * ratio, t * ratio
    d[-1] = t
    return np.array(new_g, g.dtype), np.array(d, g.dtype)


def _zero_pivot(row: int, U: Bidiagonal, p: int) -> Exception:
    message = (
        f"The transformation stops in the {ordinal(row)} row: moving L⁽¹⁾ through {U.name} leaves "
        f"a zero pivot, which the new {gamma_name(gamma_index(p, row + 1, p))} would be divided "
        "by. Choose other starting data, or add a multiple of the identity to A."
    )
    return at_row(ZeroPivotError(message), row)
