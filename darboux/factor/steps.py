"""A step explains one computed cell of the γ table by the paper's formula."""

from dataclasses import dataclass, field

from darboux.base.arithmetic import Scalar
from darboux.kernels.recurrence import paths


def gamma_index(p: int, m: int, s: int) -> int:
    """Return the k of γ_k in row m = 1…N and column s = 0…p."""
    return (m - 1) * (p + 1) + s + 1


def step_number(p: int, k: int) -> int:
    """Count the cells that are computed, row by row, up to and including γ_k."""
    rows, s = divmod(k - 1, p + 1)
    return sum(min(m, p) for m in range(1, rows + 1)) + s - max(p - rows - 1, 0)


def divisor_cells(p: int, m: int, s: int) -> tuple[int, ...]:
    """Return the factors of Γ, which are the cells above (m, s) on its own secondary diagonal."""
    return tuple(gamma_index(p, m - j, s + j) for j in range(1, p - s + 1))


@dataclass(frozen=True)
class Step:
    """γ_k = (l − the sum of the products `terms`) / the product of `divisor`.

    Cells are named by their k. `numerator` and `denominator` are the two numbers that the
    algorithm divided; 0/0 is taken as 0. `value` is None at a breakdown.
    """

    p: int = field(repr=False)
    m: int
    s: int
    l: Scalar
    numerator: Scalar
    denominator: Scalar
    value: Scalar | None

    @property
    def k(self) -> int:
        return gamma_index(self.p, self.m, self.s)

    @property
    def diagonal(self) -> int:
        """This is the cell's secondary diagonal, counted from 1."""
        return self.m - self.p + self.s

    @property
    def entry(self) -> tuple[int, int]:
        """This is the row and column of `l` in L."""
        return self.m, self.diagonal - 1

    @property
    def terms(self) -> tuple[tuple[int, ...], ...]:
        """Each product is a path up the table, one cell a row."""
        return tuple(
            tuple(gamma_index(self.p, self.m - j, sigma) for j, sigma in enumerate(path))
            for path in paths(self.p, self.s)
        )

    @property
    def divisor(self) -> tuple[int, ...]:
        return divisor_cells(self.p, self.m, self.s)

    @property
    def reads(self) -> tuple[int, ...]:
        """These are the cells in `terms` or `divisor`, by rising k."""
        return tuple(
            gamma_index(self.p, self.m - j, sigma)
            for j in range(self.p - self.s, -1, -1)
            for sigma in range(j + 1, self.s + j + (j > 0))
        )
