"""A bidiagonal factor, and the substitution that solves with it."""

from dataclasses import dataclass, field

import numpy as np

from darboux.base.arithmetic import Array, scalars, zeros
from darboux.kernels import dispatch


@dataclass(frozen=True, eq=False)
class Bidiagonal:
    """`off` runs below the diagonal in a lower factor and above it in an upper one."""

    name: str
    is_lower: bool
    diagonal: Array = field(repr=False)
    off: Array = field(repr=False)

    def toarray(self) -> Array:
        dense = zeros((len(self.diagonal),) * 2, self.diagonal.dtype)
        np.fill_diagonal(dense, self.diagonal)
        np.fill_diagonal(dense[1:] if self.is_lower else dense[:, 1:], self.off)
        return dense


def multiply(diagonal: Array, off: Array, is_lower: bool, x: Array) -> Array:
    """A bidiagonal matrix times the vector x."""
    y: Array = diagonal * x
    if is_lower:
        y[1:] += off * x[:-1]
    else:
        y[:-1] += off * x[1:]
    return y


def substitute(factor: Bidiagonal, b: Array, is_compiled: bool = False) -> Array:
    """Solve factor·x = b for a vector b: downwards if the factor is lower, else upwards."""
    way = slice(None, None, 1 if factor.is_lower else -1)
    if is_compiled:
        solution = b.copy()
        dispatch.run("substitute", factor.diagonal[way], factor.off[way], solution[way])
        return solution
    d, off, x = (scalars(array[way]) for array in (factor.diagonal, factor.off, b))
    with np.errstate(all="ignore"):
        x[0] = x[0] / d[0]
        for i in range(1, len(x)):
            x[i] = (x[i] - off[i - 1] * x[i - 1]) / d[i]
    return np.array(x[way], dtype=b.dtype)
