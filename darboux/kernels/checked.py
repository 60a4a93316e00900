"""One call factors, solves, checks and refines a batch of systems, from the zero start.

It runs as it stands, or compiled. `loading.py` then puts the compiled kernels for the plain ones.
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
    the zero start, and get the factors with D. With `is_factored`, an earlier call has filled
    them and found A regular. r is scratch space.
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
                if step == limits.steps or not limits.goal < error <= before / 2:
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
            planted[i] = state * 2.0**-30 - 1
        size, allowed = 1.0, limits.first_step
        while size > limits.converged:
            residual(A, p, q, planted, zero, r)
            forward(G, p, D, r, r)
            backward(H, q, r, planted, np.True_)
            size = largest(planted)
            if not size <= allowed:
                return s
            allowed = size * limits.rate
    return len(x)
