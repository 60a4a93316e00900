"""Files to try in one click, each of a kind that people bring."""

from collections.abc import Callable

import numpy as np

from darboux import gallery
from darboux.base import Array

# This is one small system in each of the forms that people keep it in.
FORMS = {
    "A, or [A | b]": "4 1 0 0 0  6\n2 5 1 0 0 15\n0 2 6 1 0 26\n0 0 2 7 1 39\n0 0 0 2 8 48\n",
    "Diagonals as rows": ("lower 2 2 2 2\ndiag  4 5 6 7 8\nupper 1 1 1 1\nrhs   6 15 26 39 48\n"),
    "As columns": "a b c  d\n0 4 1  6\n2 5 1 15\n2 6 1 26\n2 7 1 39\n2 8 0 48\n",
    "As vectors": ("a = [2 2 2 2]\nb = [4 5 6 7 8]\nc = [1 1 1 1]\nd = [6 15 26 39 48]\n"),
    "As equations": (
        "4x1 +  x2       =  6\n2x1 + 5x2 +  x3 = 15\n2x2 + 6x3 +  x4 = 26\n"
        "2x3 + 7x4 +  x5 = 39\n2x4 + 8x5       = 48\n"
    ),
    "A list of entries": (
        "row column value\n1 1 4\n1 2 1\n2 1 2\n2 2 5\n2 3 1\n3 2 2\n3 3 6\n3 4 1\n"
        "4 3 2\n4 4 7\n4 5 1\n5 4 2\n5 5 8\n"
    ),
}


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
