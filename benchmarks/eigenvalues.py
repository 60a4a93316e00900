"""`eigenvalues` beside its peers: `python -m benchmarks.eigenvalues [laguerre|long|indefinite]`.

mpmath works in 200 digits, and is the reference. At N = 200 it takes minutes.
"""

import time
from collections.abc import Callable
from functools import partial

import mpmath
import numpy as np
from scipy.linalg import eigh_tridiagonal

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


def indefinite() -> None:
    n = 2000
    k = np.arange(1.0, n)
    ones, zeros = np.ones(n - 1), np.zeros(n)
    # Sines of angles about 0 keep their relative accuracy, where cosines near π/2 would not.
    sines = 2 * np.sin(np.arange(1 - n, n, 2) * np.pi / (2 * n + 2))
    matrices = {
        "Clement’s, not symmetric": (k, zeros, k[::-1], np.arange(1.0 - n, n, 2)),
        "Diagonals 1, 0, 1": (ones, zeros, ones, sines),
    }
    rows = []
    for title, (below, main, above, exact) in matrices.items():
        A = np.diag(below, -1) + np.diag(main) + np.diag(above, 1)
        ways: dict[str, Callable[[], Array]] = {
            "`darboux.eigenvalues`": partial(darboux.eigenvalues, A),
            "`eigh_tridiagonal`, made symmetric": partial(
                eigh_tridiagonal, main, np.sqrt(below * above), eigvals_only=True
            ),
            "`numpy.linalg.eigvals`": partial(np.linalg.eigvals, A),
        }
        times = best_times(*ways.values(), rounds=1)
        for (name, way), seconds in zip(ways.items(), times, strict=True):
            error = abs(np.sort(way()) / exact - 1).max()
            rows.append([title, name, f"{seconds:.2g}", f"{error:.1e}"])
    show("Indefinite tridiagonal, N = 2,000", ["Matrix", "By", "Seconds", "Largest error"], rows)


if __name__ == "__main__":
    run(laguerre, long, indefinite)
