"""The bidiagonal factors are built from the γ tables, and measured and solved with, here.

Building and measuring also take arrays with a last axis that runs over many starts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context, localcontext

import numpy as np

from darboux.base.arithmetic import Array, approximate, ones, zeros
from darboux.base.banded import BandedMatrix, diagonals, zero_band
from darboux.base.notation import factor_name
from darboux.kernels import dispatch

# Sums of sizes cannot cancel, so these stand in for fractions. Unlike floats they cannot overflow.
_DECIMALS = Context(prec=36, Emax=MAX_EMAX, Emin=MIN_EMIN)


@dataclass(frozen=True, eq=False)
class Bidiagonal:
    """`off` runs below the diagonal in a lower factor and above it in an upper one."""

    name: str
    is_lower: bool
    diagonal: Array = field(repr=False)
    off: Array = field(repr=False)

    @property
    def direction(self) -> slice:
        """A solve runs down the rows of a lower factor, and up those of an upper one."""
        return slice(None, None, 1 if self.is_lower else -1)

    def toarray(self) -> Array:
        dense = zeros((len(self.diagonal),) * 2, self.diagonal.dtype)
        np.fill_diagonal(dense, self.diagonal)
        np.fill_diagonal(dense[1:] if self.is_lower else dense[:, 1:], self.off)
        return dense


def lower_factors(g: Array) -> tuple[Bidiagonal, ...]:
    """Build L⁽¹⁾ … L⁽ᵖ⁾ from g[m − 1, s − 1], the γ table without its pivots."""
    unit = ones((len(g) + 1, 1)[: g.ndim - 1], g.dtype)
    return tuple(
        Bidiagonal(factor_name("L", s + 1), True, unit, g[:, s]) for s in range(g.shape[1])
    )


def upper_factors(U: Array, M: Array | None) -> tuple[Bidiagonal, ...]:
    """Build U⁽¹⁾ … U⁽ᑫ⁾ from U by rows and, if q > 1, the upper table without its pivots."""
    D, q = U[:, 0], U.shape[1] - 1
    if M is None:
        return (Bidiagonal("U", False, D, U[:-1, 1] if q else D[:-1] * 0),)
    unit = ones(D.shape, D.dtype)
    with np.errstate(all="ignore"):
        first = Bidiagonal("U⁽¹⁾", False, D, D[:-1] * M[:, -1])
    rest = (Bidiagonal(factor_name("U", j), False, unit, M[:, q - j]) for j in range(2, q + 1))
    return first, *rest


def multiply(factors: Sequence[Bidiagonal], p: int, q: int, like: Array) -> BandedMatrix:
    """Multiply the factors' leading rows, with the length and the dtype of the vector `like`."""
    n, dtype = len(like), like.dtype
    ab = zero_band(n, p, q, dtype).ab
    ab[q] = ones(n, dtype)
    top = bottom = q  # The product so far fills only these rows of the storage.
    with np.errstate(all="ignore"):
        for factor in factors:
            # A factor on the right adds a multiple of each column to its neighbour.
            off, diagonal = factor.off[: n - 1].astype(dtype), factor.diagonal[:n].astype(dtype)
            if factor.is_lower:
                last = min(bottom + 1, p + q)
                added, target = ab[top:last, 1:] * off, ab[top + 1 : last + 1, :-1]
                bottom = last
            else:
                first = max(top - 1, 0)
                added, target = ab[first + 1 : bottom + 1, :-1] * off, ab[first:bottom, 1:]
                top = first
            if (diagonal != 1).any():
                ab[top : bottom + 1] *= diagonal
            target += added
    return BandedMatrix(p, q, ab)


def pull_out_pivots(uppers: Sequence[tuple[Array, Array]]) -> tuple[Array, list[Array]]:
    """Write a product of upper factors (diagonal, off) as D·(M⁽¹⁾ ⋯ M⁽ᑫ⁾)ᵀ, with unit M's."""
    D, M = uppers[-1][0], [uppers[-1][1] / uppers[-1][0][:-1]]
    for diagonal, off in reversed(uppers[:-1]):
        M.append(off / diagonal[:-1] * (D[1:] / D[:-1]))
        D = diagonal * D
    return D, M


def growth(A: BandedMatrix, factors: Sequence[Bidiagonal]) -> Array:
    """Compute ρ = ‖ |L⁽¹⁾|⋯|U⁽ᑫ⁾| ‖∞ / ‖A‖∞ by applying the factors to a vector of ones."""
    with np.errstate(all="ignore"), localcontext(_DECIMALS):
        A = BandedMatrix(A.p, A.q, _absolute(A.ab))
        # The scale cancels. It keeps the norms of a matrix near overflow finite.
        v = np.ones(factors[0].diagonal.shape, A.ab.dtype)
        v = v if v.dtype == object else v / max(A.ab.max(), 1)
        sums = np.zeros_like(v)
        for rows, columns, values in diagonals(A):
            sums[rows] += (values * v[columns].T).T
        norm = sums.max()
        for product in absolute_products(factors, v):
            v = product
        rho = approximate(np.asarray(v.max(axis=0) / norm))
    return np.where(np.isnan(rho), np.inf, rho)


def absolute_products(factors: Sequence[Bidiagonal], v: Array) -> Iterator[Array]:
    """Yield |U⁽ᑫ⁾|v, |U⁽ᑫ⁻¹⁾||U⁽ᑫ⁾|v and so on, from the last factor to the first."""
    for factor in reversed(factors):
        off = _absolute(factor.off)
        x = np.broadcast_to(v, np.broadcast_shapes(v.shape, (1, *off.shape[1:])))
        v = _absolute(factor.diagonal) * x
        if factor.is_lower:
            v[1:] += off * x[:-1]
        else:
            v[:-1] += off * x[1:]
        yield v


def substitute(factor: Bidiagonal, b: Array, work: int = 0, max_digits: int | None = None) -> Array:
    """Solve factor·x = b for a vector b, as one part of a task of `work` operations."""
    way, wide = factor.direction, np.promote_types(factor.off.dtype, b.real.dtype)
    diagonal, off = (part[way].astype(wide, copy=False) for part in (factor.diagonal, factor.off))
    x = dispatch.substitute(diagonal, off, b[way], work, max_digits)
    return np.ascontiguousarray(x[way])


def _absolute(values: Array) -> Array:
    if values.dtype != object:
        return np.asarray(abs(approximate(values)))
    sizes = [_DECIMALS.divide(abs(x.numerator), x.denominator) for x in values.flat]
    return np.array(sizes, object).reshape(values.shape)
