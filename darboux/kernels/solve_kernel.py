"""One call factors, solves, checks and refines a batch of systems with narrow bands.

It fuses the steps of `darboux.solving`, and hands on whatever it cannot vouch for. It runs as it
stands, or compiled. Numba then calls the compiled twins of the plain loops.
"""

import numpy as np

from darboux.base.arithmetic import Array
from darboux.kernels.plain import backward, factor, forward, largest, residual
from darboux.kernels.signatures import Limits, Stop


def solve_checked(
    ab: Array,
    p: int,
    q: int,
    b: Array,
    x: Array,
    first: int,
    limits: Limits,
    is_factored: bool,
    G: Array,
    D: Array,
    H: Array,
    r: Array,
) -> int:
    """Solve the systems from `first` on, and return the one that is in doubt, or their number.

    x[s, k] is the solution for b[s, k]. ab has one matrix for each s, or one for all. G and H hold
    the starting data, and get the factors with D. With `is_factored`, an earlier call has filled
    them and found A far from singular. r is scratch space.
    """
    for s in range(first, len(x)):
        A, weight = ab[s % len(ab)], np.inf
        if not is_factored and factor(A, p, q, G, D, H, b[s, 0], x[s, 0])[0] != Stop.END:
            return s
        for k in range(x.shape[1]):
            y, before = x[s, k], np.inf
            if k or is_factored:
                forward(G, p, D, b[s, k], y)
            backward(H, q, y, y, np.False_)
            for step in range(limits.steps + 1):
                error, weight = residual(A, p, q, y, b[s, k], r)
                if step == limits.steps or not limits.tolerance < error <= before / 2:
                    break
                before = error
                forward(G, p, D, r, r)
                backward(H, q, r, y, np.True_)
            is_in_range = limits.low < largest(y) < limits.high or largest(b[s, k]) == 0
            if not (error <= limits.tolerance and is_in_range):
                return s
        if is_factored or weight <= limits.dominant:
            continue

        # A small residual does not show that A is regular. Refinement must remove a planted error.
        planted, zero, state = np.zeros(len(r), r.dtype), np.zeros(len(r), r.dtype), 1
        for i in range(len(r)):
            if abs(D[i].real) + abs(D[i].imag) <= limits.low:
                return s
            state = (state * 1103515245 + 12345) & 0x7FFFFFFF
            planted[i] = (state - 2**30) * (0.999 / 2**30)  # Short numbers would escape rounding.
        size, allowed, harmless = 1.0, limits.first_step, limits.harmless / len(r) ** 0.5
        while size > limits.converged:
            residual(A, p, q, planted, zero, r)
            forward(G, p, D, r, r)
            backward(H, q, r, planted, np.True_)
            is_first, size = size == 1, largest(planted)
            if not size <= allowed:
                return s
            allowed = size * limits.rate
            if is_first and size >= harmless:
                # The row of A⁻¹ that has kept the most of the error shows A's condition.
                row, i = np.zeros(len(r), r.dtype), 0
                while abs(planted[i].real) + abs(planted[i].imag) < size:
                    i += 1
                row[i] = 1
                forward(H, q, D, row, row)
                backward(G, p, row, row, np.False_)
                if not weighted_sum(A, p, q, row) <= limits.condition:
                    return s
    return len(x)


def weighted_sum(ab: Array, p: int, q: int, row: Array) -> float:
    """Return |row|·|A|·1. For a row of A⁻¹, that is a lower bound on Skeel's condition number."""
    total = 0.0
    for j in range(len(row)):
        in_column = 0.0
        for d in range(p + q + 1):
            if 0 <= j + d - q < len(row):
                term = ab[d, j] * row[np.uintp(j + d - q)]
                in_column += abs(term.real) + abs(term.imag)
        total += in_column
    return total
