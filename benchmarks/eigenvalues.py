"""`eigenvalues` beside NumPy and mpmath: `python -m benchmarks.eigenvalues [laguerre] [long]`.

mpmath works in 200 digits, and is the reference. At N = 200 it takes minutes.
"""

import time
from collections.abc import Callable
from functools import partial

import mpmath
import numpy as np

import darboux
from benchmarks.measuring import best_times, run, show
from darboux import gallery
from darboux.base import Array


def by_mpmath(A: Array, digits: int) -> Array:
    with mpmath.workdps(digits):
        return np.array(mpmath.eig(mpmath.matrix(A.tolist()), right=False), complex)


def laguerre() -> None:
    A = gallery.multiple_laguerre(200, 3, False).matrix.toarray()
    begun = time.process_time()
    reference = np.sort(by_mpmath(A.T, 200))
    rows = [["`mpmath.eig` of Aᵀ, 200 digits", f"{time.process_time() - begun:.3g}", "reference"]]
    ways: dict[str, Callable[[], Array]] = {
        "`darboux.eigenvalues`": partial(darboux.eigenvalues, A),
        "`numpy.linalg.eigvals` of A": partial(np.linalg.eigvals, A),
        "`numpy.linalg.eigvals` of Aᵀ": partial(np.linalg.eigvals, A.T),
    }
    for (name, way), seconds in zip(ways.items(), best_times(*ways.values()), strict=True):
        rows.append([name, f"{seconds:.2g}", f"{abs(np.sort(way()) / reference - 1).max():.1e}"])
    show("Multiple Laguerre, N = 200, p = 3", ["By", "Seconds", "Largest relative error"], rows)


def long() -> None:
    def row(n: int) -> list[str]:
        A = gallery.beam(n, False).matrix
        exact = 16 * np.sin(np.arange(1, n + 1) * np.pi / (2 * n + 2)) ** 4
        ways = partial(darboux.eigenvalues, A), partial(np.linalg.eigvalsh, A.toarray())
        seconds = [f"{t:.2g}" for t in best_times(*ways, rounds=1)]
        return [f"{n:,}", *seconds, *(f"{abs(way() / exact - 1).max():.1e}" for way in ways)]

    header = ["N", "Darboux, s", "`eigvalsh`, s", "Darboux’s error", "`eigvalsh`’s error"]
    show("The beam, against its closed form", header, map(row, (1000, 2000)))


if __name__ == "__main__":
    run(laguerre, long)
