"""Similarities reduce nonnegative factors to one lower and one upper, without a subtraction.

The idea is Koev's (SIAM J. Matrix Anal. Appl. 27, 2005). Eᵢ(x) is the identity with x at (i+1, i).
"""

from decimal import Decimal

import numpy as np

from darboux.base.arithmetic import Array
from darboux.factor.bidiagonal import pull_out_pivots
from darboux.spectrum.bisection import Progress
from darboux.spectrum.gammas import Gammas

Vector = list[Decimal]


def tridiagonal(gammas: Gammas, progress: Progress) -> tuple[Array, Array]:
    """Return the qd arrays d and c: the eigenvalues are those of BᵀB, for B = bidiag(√d, √c)."""
    G, D, H = gammas
    if not G or not H:  # The eigenvalues of a triangular matrix are its pivots.
        return D, D[:-1] * 0
    done, total = 0, (len(G) + len(H) - 2) * (len(D) - 1)
    for _ in range(2):
        lower = [g.tolist() for g in G]
        upper = [(D.tolist(), (D[:-1] * H[-1]).tolist())]
        upper += [([Decimal(1)] * len(D), h.tolist()) for h in reversed(H[:-1])]
        while len(lower) > 1:
            for j in range(len(D) - 1):
                _chase(lower, upper, j)
                progress((done := done + 1) / total)
            del lower[0]
        # The transpose has the same eigenvalues, and its lower factors are these upper ones.
        D, G = pull_out_pivots([(np.array(d), np.array(e)) for d, e in upper])
        H = [np.array(lower[0])]
    return D, D[:-1] * G[0] * H[0]


def _chase(lower: list[Vector], upper: list[tuple[Vector, Vector]], j: int) -> None:
    """Take Eⱼ off the front, and move it round the product until it falls off the last row."""
    i, x, last = j, lower[0][j], len(lower[0]) - 1
    lower[0][j] = Decimal(0)
    while x:
        for d, e in reversed(upper):
            s = d[i] + e[i] * x
            ratio = d[i + 1] / s
            d[i], d[i + 1], x = s, d[i] * ratio, x * ratio
        for g in reversed(lower):
            s = g[i] + x
            if i == last or not g[i + 1]:
                g[i] = s
                return
            ratio = g[i + 1] / s
            g[i], g[i + 1], x = s, g[i] * ratio, x * ratio
            i += 1
