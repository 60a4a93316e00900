"""Elimination modulo a prime. Plain Python and Numba run the same function."""

import numpy as np

from darboux.base.arithmetic import Array


def has_pivots(rows: Array, depth: int, p: int, prime: int) -> bool:
    """Tell whether elimination with row exchanges finds N pivots. `window` holds active rows."""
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
