"""The solver's speed and memory beside its peers, as Markdown tables.

    python -m benchmarks.solver [speed] [unrefined] [others] [scaling] [waiting]

Each time is the best of several warm runs, taken in turn with the peer's. A ratio above 1 means
that Darboux is the faster. The comparison with pentapy needs `pip install pentapy`.
"""

import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np
import scipy.linalg

import darboux
from benchmarks.measuring import best_times, run, show
from darboux import gallery
from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.factor.one_pass import factor_packed
from darboux.factor.starts import as_start
from darboux.kernels.dispatch import operations

MILLION = 10**6
AGAINST_SCIPY = ["Darboux, ms", "SciPy, ms", "Speed ratio"]


def dominant(n: int, p: int, q: int) -> tuple[BandedMatrix, Array]:
    """A random diagonally dominant matrix with entries of both signs, and a right-hand side."""
    rng = np.random.default_rng(0)
    ab = rng.uniform(-1, 1, (p + q + 1, n))
    ab[q] += np.copysign(p + q, ab[q])
    for k in range(1, q + 1):
        ab[q - k, :k] = 0
    for k in range(1, p + 1):
        ab[q + k, n - k :] = 0
    return BandedMatrix(p, q, ab), rng.standard_normal(n)


def race(ours: Callable[[], object], peer: Callable[[], object], rounds: int = 9) -> list[str]:
    mine, theirs = best_times(ours, peer, rounds=rounds)
    return [f"{1e3 * mine:,.2f}", f"{1e3 * theirs:,.2f}", f"{theirs / mine:.2g}"]


def race_scipy(A: BandedMatrix, b: Array, rounds: int = 9) -> list[str]:
    ours = partial(darboux.solve_banded, (A.p, A.q), A.ab, b)
    peer = partial(scipy.linalg.solve_banded, (A.p, A.q), A.ab, b)
    x = peer()
    assert abs(ours() - x).max() <= np.finfo(x.dtype).eps ** 0.5 * abs(x).max()
    return race(ours, peer, rounds)


def speed() -> None:
    cases = [(MILLION, *band) for band in ((1, 1), (2, 1), (2, 2), (4, 1), (4, 4), (8, 8))]
    rows = (
        [f"({p}, {q})", f"{n:,}", *race_scipy(*dominant(n, p, q))]
        for n, p, q in [*cases, (MILLION // 10, 32, 32)]
    )
    show("`solve_banded`, checked and refined", ["(p, q)", "N", *AGAINST_SCIPY], rows)


def unrefined() -> None:
    if not find_spec("pentapy"):
        print("pentapy is not installed, so that comparison is left out.\n")
        return
    import pentapy

    A, b = dominant(MILLION, 2, 2)
    # pentapy's quickest way: it is handed its own layout, and has nothing to shift.
    by_rows = pentapy.shift_banded(A.ab)
    peer = partial(pentapy.solve, by_rows, b, is_flat=True, index_row_wise=True)
    start = as_start("zeros", 2)

    def one_pass() -> Array:
        x = np.empty_like(b)
        factor_packed(A, start, start, b.dtype, operations(A.n, 5), b, x)
        return x

    ways: dict[str, Callable[[], Array]] = {
        "the one-pass kernel of `solve_banded`": one_pass,
        "`factorize(A).solve(b)`": lambda: darboux.factorize(A).solve(b),
    }
    assert all(abs(way() - peer()).max() < 1e-6 for way in ways.values())
    rows = ([name, *race(way, peer, 15)] for name, way in ways.items())
    header = ["By", "Darboux, ms", "pentapy, ms", "Speed ratio"]
    show("Unrefined factor and solve, (2, 2), N = 1,000,000", header, rows)


def others() -> None:
    def rows() -> Iterator[list[str]]:
        for n in (100, 10_000, 100_000):
            yield [f"Dominant (2, 2), N = {n:,}", *race_scipy(*dominant(n, 2, 2))]
        A, b = dominant(MILLION, 2, 2)
        for dtype in (np.float32, np.complex128):
            typed = BandedMatrix(2, 2, A.ab.astype(dtype))
            yield [f"Dominant (2, 2), {np.dtype(dtype)}", *race_scipy(typed, b.astype(dtype), 3)]
        yield ["Dominant (2, 2), 8 right-hand sides", *race_scipy(A, np.outer(b, range(1, 9)), 3)]
        yield ["Whittaker smoother", *race_scipy(gallery.whittaker(MILLION, False).matrix, b, 3)]
        poisson = gallery.poisson(3600, 60, False).matrix
        yield ["Poisson on a 60×60 grid, N = 3,600", *race_scipy(poisson, b[:3600], 3)]
        peer = partial(scipy.linalg.solve_banded, (2, 2), A.ab, b)
        yield [
            "Dominant (2, 2), `solve` with estimates",
            *race(partial(darboux.solve, A, b), peer, 3),
        ]

    show("Other systems; N = 1,000,000 unless stated", ["System", *AGAINST_SCIPY], rows())


def peak_memory(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def scaling() -> None:
    def row(p: int, q: int) -> list[str]:
        systems = [dominant(n, p, q) for n in (MILLION, 10 * MILLION)]
        calls = [partial(darboux.solve, A, b) for A, b in systems]
        assert all(call().method == "darboux" for call in calls)
        small, large = best_times(*calls, rounds=4)
        low, high = map(peak_memory, calls)
        figures = small, large, large / small, high / low, high / systems[1][0].ab.nbytes
        return [f"({p}, {q})", *(f"{figure:.2f}" for figure in figures)]

    header = ["(p, q)", "10⁶, s", "10⁷, s", "Time ratio", "Memory ratio", "Peak / band storage"]
    rows = (row(p, q) for p, q in ((1, 1), (2, 2), (4, 4)))
    show("`solve` with its estimates, from N = 10⁶ to 10⁷", header, rows)


def waiting() -> None:
    def first_solve(n: int, cache: str) -> str:
        script = (
            f"import numpy as np, darboux; ab = np.ones((5, {n})); ab[2] = 9; ab[0] = ab[4] = 0.1;"
            "darboux.solve(darboux.BandedMatrix(2, 2, ab), ab[1])"
        )
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        call = partial(subprocess.run, [sys.executable, "-c", script], env=environment, check=True)
        return f"{best_times(call, rounds=1)[0]:.1f}"

    with tempfile.TemporaryDirectory() as cache:
        cases = (100, "not used"), (MILLION, "empty"), (MILLION, "filled")
        rows = ([f"{n:,}", state, first_solve(n, cache)] for n, state in cases)
        show("A new process: import, then one `solve`, (2, 2)", ["N", "Cache", "Seconds"], rows)


if __name__ == "__main__":
    run(speed, unrefined, others, scaling, waiting)
