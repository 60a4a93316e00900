"""The solver's speed and memory beside its peers, as Markdown tables.

    python -m benchmarks.solver [part …]

The parts are loops, reuse, exchanges, speed, others, pentadiagonal, scaling, waiting, stages
and plot.

Each time is the best of several warm runs, taken in turn with the peer's. A ratio above 1 means
that Darboux is the faster. `plot` draws docs/speed.png.
The comparison with pentapy needs `pip install pentapy`.
"""

import os
import subprocess
import sys
import tempfile
import tracemalloc
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go
import scipy.linalg
from scipy.linalg.lapack import dgbtrf, dgbtrs

import darboux
from benchmarks.measuring import best_times, run, show
from benchmarks.serving import chromium
from darboux import gallery
from darboux.base.arithmetic import Array
from darboux.base.banded import BandedMatrix
from darboux.kernels.payoff import LARGE, operations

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


def zero_diagonal(n: int) -> tuple[BandedMatrix, Array]:
    A, b = dominant(n, 2, 2)
    A.ab[2] = 0
    return A, b


def poisson() -> tuple[BandedMatrix, Array]:
    return gallery.poisson(3600, 60, False).matrix, dominant(3600, 0, 0)[1]


def figures(mine: float, theirs: float) -> list[str]:
    return [f"{1e3 * mine:,.3f}", f"{1e3 * theirs:,.3f}", f"{theirs / mine:.2g}"]


def race(ours: Callable[[], object], peer: Callable[[], object], rounds: int = 9) -> list[str]:
    return figures(*best_times(ours, peer, rounds=rounds))


def times_per_call(
    calls: Sequence[Callable[[], Array]], repeats: int, rounds: int = 9
) -> list[float]:
    """Time our call and the peer's in loops, after a first loop that loads our kernels."""
    for _ in range(repeats):
        x = calls[0]()
    assert abs(calls[1]() - x).max() <= np.finfo(x.dtype).eps ** 0.4 * abs(x).max()

    def loop(call: Callable[[], object]) -> None:
        for _ in range(repeats):
            call()

    loops = (partial(loop, call) for call in calls)
    return [seconds / repeats for seconds in best_times(*loops, rounds=rounds)]


def times_in_a_loop(widths: tuple[int, int], ab: Array, b: Array, rounds: int = 9) -> list[float]:
    """Time one call of each `solve_banded`. Small systems are repeated, as by a time stepper."""
    calls = [partial(module.solve_banded, widths, ab, b) for module in (darboux, scipy.linalg)]
    return times_per_call(calls, 1 + LARGE // operations(b.size, sum(widths) + 1), rounds)


def race_scipy(A: BandedMatrix, b: Array, rounds: int = 9) -> list[str]:
    return figures(*times_in_a_loop((A.p, A.q), A.ab, b, rounds))


def loops() -> None:
    def rows() -> Iterator[list[str]]:
        for p, n in ((2, 100), (1, 1000), (2, 1000), (2, 10_000)):
            yield [f"({p}, {p}), N = {n:,}", *race_scipy(*dominant(n, p, p))]
        beam = gallery.beam(1000, False).matrix
        yield ["The beam, N = 1,000, not dominant", *race_scipy(beam, dominant(1000, 2, 2)[1])]
        A, b = dominant(MILLION, 1, 1)
        batch = A.ab.reshape(3, -1, 100).transpose(1, 0, 2).copy(), b.reshape(-1, 100, 1)
        times = times_in_a_loop((1, 1), *batch)
        yield ["A batch of 10,000 systems, (1, 1), N = 100", *figures(*times)]

    show("`solve_banded` in a loop", ["System", *AGAINST_SCIPY], rows())


def reuse() -> None:
    def row(call: str, system: str, A: BandedMatrix, b: Array) -> list[str]:
        p, q = A.p, A.q
        storage = np.asfortranarray(np.vstack([np.zeros((p, A.n)), A.ab]))
        LU, exchanges, _ = dgbtrf(storage, p, q)

        def by_lapack() -> Any:
            return dgbtrs(LU, p, q, b, exchanges)[0]

        def factor_and_solve() -> Any:
            LU, exchanges, _ = dgbtrf(storage, p, q)
            return dgbtrs(LU, p, q, b, exchanges)[0]

        calls: list[Callable[[], Array]]
        if call == "factorized":
            calls = [partial(darboux.factorized(A), b), by_lapack]
        elif call == "f.solve(b)":
            start = None if A.diagonal(-2).any() else "ones"  # A grid has no good default start.
            calls = [partial(darboux.factorize(A, start).solve, b), by_lapack]
        elif call == "factorize(A).solve(b)":
            calls = [lambda: darboux.factorize(A).solve(b), factor_and_solve]
        else:
            calls = [lambda: darboux.solve(A, b).x, factor_and_solve]
        # Even the lightest of these calls has loaded its kernel after this many rows.
        times = times_per_call(calls, LARGE // (10 * A.n))
        return [f"`{call}`", system, f"{A.n:,}", *figures(*times)]

    def rows() -> Iterator[list[str]]:
        for call in ("factorized", "f.solve(b)"):
            for n in (100, 1000, 100_000):
                yield row(call, "(2, 2)", *dominant(n, 2, 2))
        yield row("factorized", "(2, 2), zero diagonal", *zero_diagonal(1000))
        for call in ("factorized", "f.solve(b)"):
            yield row(call, "(12, 12)", *dominant(10_000, 12, 12))
            yield row(call, "Poisson on a 60×60 grid", *poisson())
        for call in ("factorize(A).solve(b)", "solve(A, b)"):
            yield row(call, "(2, 2)", *dominant(1000, 2, 2))

    header = ["Call", "System", "N", "Darboux, ms", "LAPACK, ms", "Speed ratio"]
    show("Loops against `gbtrs`, with `gbtrf` where A is factored too", header, rows())


def exchanges() -> None:
    def rows() -> Iterator[list[str]]:
        for n in (100, 1000, 10_000, 100_000):
            yield [f"(2, 2), zero diagonal, N = {n:,}", *race_scipy(*zero_diagonal(n))]
        yield ["(32, 32), N = 100,000", *race_scipy(*dominant(100_000, 32, 32))]
        yield ["Poisson on a 60×60 grid, N = 3,600", *race_scipy(*poisson())]
        beam = gallery.beam(100_000, False).matrix
        with warnings.catch_warnings(action="ignore"):
            times = best_times(
                *(
                    partial(m.solve_banded, (2, 2), beam.ab, beam.ab[2])
                    for m in (darboux, scipy.linalg)
                )
            )
        yield ["The beam, N = 100,000, singular to float64", *figures(*times)]

    show("`solve_banded` where the factors cannot pay", ["System", *AGAINST_SCIPY], rows())


def speed() -> None:
    cases = [(MILLION, *band) for band in ((1, 1), (2, 1), (2, 2), (4, 1), (4, 4), (8, 8))]
    rows = ([f"({p}, {q})", f"{n:,}", *race_scipy(*dominant(n, p, q))] for n, p, q in cases)
    show("`solve_banded`, checked and refined", ["(p, q)", "N", *AGAINST_SCIPY], rows)


def pentadiagonal() -> None:
    if not find_spec("pentapy"):
        print("pentapy is not installed, so that comparison is left out.\n")
        return
    import pentapy

    A, b = dominant(MILLION, 2, 2)
    # pentapy's quickest way: it is handed its own layout, and has nothing to shift.
    by_rows = pentapy.shift_banded(A.ab)
    peer = partial(pentapy.solve, by_rows, b, is_flat=True, index_row_wise=True)
    ways: dict[str, Callable[[], Array]] = {
        "`solve_banded`": lambda: darboux.solve_banded((2, 2), A.ab, b),
        "`factorize(A).solve(b)`": lambda: darboux.factorize(A).solve(b),
    }
    assert all(abs(way() - peer()).max() < 1e-6 for way in ways.values())
    rows = ([name, *race(way, peer, 15)] for name, way in ways.items())
    header = ["By", "Darboux, ms", "pentapy, ms", "Speed ratio"]
    show("Against a solver that neither checks nor refines, (2, 2), N = 1,000,000", header, rows)


def others() -> None:
    def rows() -> Iterator[list[str]]:
        A, b = dominant(MILLION, 2, 2)
        for dtype in (np.float32, np.complex128):
            typed = BandedMatrix(2, 2, A.ab.astype(dtype))
            yield [f"Dominant (2, 2), {np.dtype(dtype)}", *race_scipy(typed, b.astype(dtype), 3)]
        yield [
            "Dominant (2, 2), 8 right-hand sides",
            *race_scipy(A, np.random.default_rng(1).standard_normal((A.n, 8)), 3),
        ]
        yield ["Whittaker smoother", *race_scipy(gallery.whittaker(MILLION, False).matrix, b, 3)]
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


_HEAT = """
import numpy as np
from {module} import solve_banded
ab = np.outer([-0.5, 2, -0.5], np.ones(1000))
u = np.sin(np.linspace(0, np.pi, 1000))
for step in range({steps}):
    u = solve_banded((1, 1), ab, u)
"""

_STAGES = """
import sys, time
marks = [time.perf_counter()]
import numpy as np
from darboux import solve_banded
marks.append(time.perf_counter())
from darboux.kernels.notices import reporting

def import_numba(notice):
    if "numba" not in sys.modules:
        marks.append(time.perf_counter())
        import numba
        marks.append(time.perf_counter())

ab = np.outer([-0.5, 2, -0.5], np.ones(1000))
u = np.sin(np.linspace(0, np.pi, 1000))
with reporting(import_numba):
    for step in range(10_000):
        u = solve_banded((1, 1), ab, u)
        if len(marks) == 4:
            marks.append(time.perf_counter())
print(*np.diff([*marks, time.perf_counter()]))
"""


def new_process(script: str, folder: str, is_cached: bool = True) -> str:
    """Run a script with its caches in `folder`. It keeps bytecode, as an installed package has."""
    kernels = folder if is_cached else tempfile.mkdtemp(dir=folder)
    environment = os.environ | {"NUMBA_CACHE_DIR": kernels, "PYTHONPYCACHEPREFIX": folder}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)


def waiting() -> None:
    def row(steps: int, state: str, folder: str) -> list[str]:
        scripts = (_HEAT.format(module=name, steps=steps) for name in ("darboux", "scipy.linalg"))
        runs = (partial(new_process, script, folder, state != "empty") for script in scripts)
        mine, theirs = best_times(*runs, rounds=3)
        return [f"{steps:,}", state, f"{mine:.2f}", f"{theirs:.2f}", f"{theirs / mine:.2g}"]

    with tempfile.TemporaryDirectory() as folder:
        new_process(_STAGES, folder)  # This fills the caches.
        cases = (1, "not used"), (10_000, "empty"), (10_000, "filled"), (200_000, "filled")
        header = ["Steps", "Kernel cache", "Darboux, s", "SciPy, s", "Speed ratio"]
        rows = (row(*case, folder) for case in cases)
        show("The heat equation on 1,000 points, from a new process", header, rows)


def stages() -> None:
    def best(folder: str, is_cached: bool) -> list[str]:
        runs = [new_process(_STAGES, folder, is_cached).split() for _ in range(3)]
        return [f"{seconds:.2f}" for seconds in np.array(runs, float).min(axis=0)]

    names = ["Importing NumPy and Darboux", "The steps in plain Python", "Importing Numba"]
    names += ["Loading or compiling the kernel", "The compiled steps"]
    with tempfile.TemporaryDirectory() as folder:
        rows = zip(names, best(folder, True), best(folder, False), strict=True)
        header = ["Stage", "Cache filled, s", "Cache empty, s"]
        show("Where 10,000 steps of the heat equation spend their time", header, rows)


def plot() -> None:
    sizes = [m * 10**k for k in range(1, 6) for m in (1, 3)] + [MILLION]
    figure = go.Figure()
    for p, symbol in ((1, "circle"), (2, "square"), (4, "diamond"), (8, "x")):
        systems = (dominant(n, p, p) for n in sizes)
        times = (times_in_a_loop((p, p), A.ab, b, rounds=5) for A, b in systems)
        ratios = [theirs / mine for mine, theirs in times]
        figure.add_scatter(x=sizes, y=ratios, name=f"p = q = {p}", marker_symbol=symbol)
    level = {"mode": "lines", "line": {"color": "gray", "dash": "dash"}}
    figure.add_scatter(x=[sizes[0], sizes[-1]], y=[1, 1], name="SciPy", **level)
    figure.update_xaxes(type="log", title="N", exponentformat="power", dtick=1)
    figure.update_yaxes(title="Speed ratio", rangemode="tozero")
    figure.update_layout(template="simple_white", margin={"t": 20}, font_size=15)
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 820, "height": 420})
        page.set_content(figure.to_html(config={"staticPlot": True}, default_height=400))
        page.locator(".main-svg").first.wait_for()
        page.screenshot(path=Path(__file__).parents[1] / "docs" / "speed.png")


if __name__ == "__main__":
    run(loops, reuse, exchanges, speed, others, pentadiagonal, scaling, waiting, stages, plot)
