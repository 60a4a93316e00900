"""Files to try in one click, each of a kind that people bring."""

from collections.abc import Callable

import numpy as np

from darboux import gallery
from darboux.base import Array


def _csv(rows: Array, header: str = "") -> str:
    return header + "".join(",".join(f"{x:.17g}" for x in row) + "\n" for row in rows)


def _loaded_beam() -> str:
    n = 40
    load = np.where(np.arange(n) == 12, -0.01, -0.0002)
    header = ",".join([*(f"x{j}" for j in range(n)), "b"]) + "\n"
    return _csv(np.column_stack([gallery.beam(n, False).matrix.toarray(), load]), header)


def _shuffled_grid() -> str:
    order = np.random.RandomState(0).permutation(120)
    A = gallery.poisson(120, 4, False).matrix.toarray()[np.ix_(order, order)]
    entries = [f"{i + 1} {j + 1} {A[i, j]:g}\n" for i, j in np.argwhere(np.tril(A))]
    header = f"%%MatrixMarket matrix coordinate real symmetric\n120 120 {len(entries)}\n"
    return header + "".join(entries)


def _zero_diagonal() -> str:
    return "[0 2 0 0; 1 0 3 0; 0 1 0 4; 0 0 1 0]"


def _hilbert() -> str:
    return "".join(" ".join(f"1/{i + j + 1}" for j in range(11)) + "\n" for i in range(11))


SAMPLES: dict[str, tuple[str, Callable[[], str]]] = {
    "A loaded beam": ("beam.csv", _loaded_beam),
    "A shuffled grid": ("grid.mtx", _shuffled_grid),
    "Zeros on the diagonal": ("zeros.txt", _zero_diagonal),
    "Ill-conditioned": ("hilbert.txt", _hilbert),
}
