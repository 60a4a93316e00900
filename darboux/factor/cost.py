"""Operation counts: each +, −, × and ÷ of the recurrences in `kernels/recurrence.py`."""

from math import comb


def _off_diagonal(n: int, width: int) -> int:
    """Count the entries on so many diagonals beside the main one."""
    return sum(max(n - d, 0) for d in range(1, width + 1))


def lu_operations(n: int, p: int, q: int) -> int:
    """Count the operations from A to L and U, without row exchanges."""
    return _off_diagonal(n, p) * (1 + 2 * q)


def table_operations(algorithm: str, n: int, p: int) -> int:
    """Count the operations from L to its p factors, by "peel" or "paper"."""
    if algorithm == "peel":
        return (n - 1) * p * (p - 1) + _off_diagonal(n, p)
    # A cell of L's diagonal w subtracts the other paths of w ramps, and divides by w − 1 ramps.
    return sum(max(n - w, 0) * ((comb(p, w) - 1) * w + max(w - 1, 1)) for w in range(1, p + 1))


def split_operations(n: int, p: int, q: int) -> int:
    """Count the operations from L and U to all factors. A bidiagonal side needs none."""
    lower = table_operations("peel", n, p) if p > 1 else 0
    # U is first divided by its pivots, which then go back into one factor.
    upper = _off_diagonal(n, q) + table_operations("peel", n, q) + n - 1 if q > 1 else 0
    return lower + upper


def solve_operations(n: int, p: int, q: int) -> tuple[int, int]:
    """Count the operations from b to x, by L and U and by the bidiagonal factors."""
    return n + 2 * (_off_diagonal(n, p) + _off_diagonal(n, q)), n + 2 * (p + q) * (n - 1)


def printed_operations(n: int, p: int) -> int:
    """Return the count M₁ + M₂ as the paper prints it, with its errata."""
    half = 1 << (p - 1)
    return (1 - half) * p * (p - 1) // 2 + (1 + (p - 2) * half) * n
