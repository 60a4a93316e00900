"""Operation counts, taken by running the recurrences on a number that counts."""

from collections.abc import Iterable
from typing import Self

from darboux.factor.starts import start_cells
from darboux.kernels.recurrence import ALGORITHMS, eliminate


class _Counter:
    """This stands for every number of a computation, and counts each +, −, × and ÷ done with it."""

    def __init__(self) -> None:
        self.operations = 0

    def _operate(self, other: object) -> Self:
        self.operations += 1
        return self

    __add__ = __sub__ = __mul__ = __truediv__ = _operate

    def after(self, rows: Iterable[object]) -> int:
        for _ in rows:
            pass
        return self.operations


def table_operations(algorithm: str, n: int, p: int) -> int:
    """Count the operations from L to its p factors, by "peel" or "paper"."""
    x = _Counter()
    start = dict.fromkeys(start_cells(p), x)
    return x.after(ALGORITHMS[algorithm]([[x] * (p + 1)] * n, p, start, lambda m, s, a, b: a / b))


def lu_operations(n: int, p: int, q: int) -> int:
    """Count the operations from A to L and U, without row exchanges."""
    x = _Counter()
    return x.after(eliminate([[x] * (p + q + 1)] * n, p, q))


def printed_operations(n: int, p: int) -> int:
    """Return the count M₁ + M₂ as the paper prints it, with its errata."""
    half = 1 << (p - 1)
    return (1 - half) * p * (p - 1) // 2 + (1 + (p - 2) * half) * n
