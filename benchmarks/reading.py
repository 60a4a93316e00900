"""`read_system` beside SciPy's and Calamine's readers: `python -m benchmarks.reading`."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse
from python_calamine import CalamineWorkbook

import darboux
from benchmarks.measuring import best_times, run, show

N = 180_000  # a pentadiagonal matrix of this order takes 30 MB
SHEET_N = 1000
GROWTH_N = 900


def matrix_market() -> None:
    diagonals = np.random.default_rng(0).standard_normal((5, N))
    A = scipy.sparse.dia_array((diagonals, range(-2, 3)), shape=(N, N)).tocsr()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "band.mtx"
        scipy.io.mmwrite(path, A)
        megabytes = path.stat().st_size / 1e6
        mmread = partial(scipy.io.mmread, path, spmatrix=False)
        if (darboux.read_system(path).matrix != mmread()).nnz:
            raise SystemExit("The two readers disagree.")
        ours, theirs = best_times(partial(darboux.read_system, path), mmread)
    show(
        f"Reading {megabytes:.0f} MB of Matrix Market",
        ["`read_system`, s", "`scipy.io.mmread`, s", "Speed ratio"],
        [[f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.2f}"]],
    )


def xlsx() -> None:
    full = np.random.default_rng(0).standard_normal((SHEET_N, SHEET_N))
    band = np.triu(np.tril(full, 2), -2)
    cases = {
        "Full": (full, 0),
        "Banded, with zeros": (band, 0),
        "Banded, with blanks": (band, None),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sheet.xlsx"
        for name, (A, zero) in cases.items():
            book = openpyxl.Workbook(write_only=True)
            sheet = book.create_sheet()
            for row in A.tolist():
                sheet.append([x or zero for x in row])
            book.save(path)
            cells = [[x or 0 for x in row] for row in _by_calamine(path)]
            if not np.array_equal(darboux.read_system(path).matrix.toarray(), cells):
                raise SystemExit("The two readers disagree.")
            calls = partial(darboux.read_system, path), partial(_by_calamine, path)
            ours, theirs = np.min([[_processor_time(f) for f in calls] for _ in range(3)], axis=0)
            rows.append([name, f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.2f}"])
    show(
        f"Reading a {SHEET_N}×{SHEET_N} .xlsx, in processor time",
        ["Sheet", "`read_system`, s", "python-calamine, s", "Speed ratio"],
        rows,
    )


def growth() -> None:
    """Read each layout at N and at 10 N. Linear growth gives ratios near 10."""
    rows = []
    for name, write in _LAYOUTS.items():
        for variant, arrange in _ARRANGEMENTS.items():
            small, large = (_cost(arrange(write(n), n)) for n in (GROWTH_N, 10 * GROWTH_N))
            ratios = (
                f"{big / little:.1f}" for little, big in zip(small[:2], large[:2], strict=True)
            )
            rows.append([name, variant, large[2], f"{large[0]:.2f}", *ratios])
    show(
        f"Reading a tridiagonal matrix at N = {10 * GROWTH_N:,}, against N = {GROWTH_N:,}",
        ["Layout", "Written", "Result", "Time, s", "Time ratio", "Memory ratio"],
        rows,
    )


def _band(i: int, n: int) -> list[tuple[int, float]]:
    return [(j, 4.5 if i == j else -1.25 + j - i) for j in (i - 1, i, i + 1) if 0 <= j < n]


def _lengths(n: int) -> dict[str, list[str]]:
    return {"lower": ["-2.25"] * (n - 1), "diag": ["4.5"] * n, "upper": ["-0.25"] * (n - 1)}


# Each layout gives groups of lines. A dense matrix is left out, since its text grows like N².
_LAYOUTS: dict[str, Callable[[int], list[str]]] = {
    "List of entries": lambda n: [
        "\n".join(f"{i + 1} {j + 1} {x}" for j, x in _band(i, n)) for i in range(n)
    ],
    "Rows of a band": lambda n: [" ".join(str(x) for _, x in _band(i, n)) for i in range(n)],
    "Diagonals as columns": lambda n: [
        f"{-2.25 if i else 0} 4.5 {-0.25 if i < n - 1 else 0}" for i in range(n)
    ],
    "Diagonals as rows": lambda n: [" ".join(x) for x in _lengths(n).values()],
    "Diagonals as blocks": lambda n: ["\n".join(x) + "\n" for x in _lengths(n).values()],
    "Labelled blocks": lambda n: ["\n".join([name, *x]) for name, x in _lengths(n).items()],
    "Equations": lambda n: [
        " ".join(f"{x:+}x{j + 1}" for j, x in _band(i, n)) + " = 1" for i in range(n)
    ],
}
_ARRANGEMENTS: dict[str, Callable[[list[str], int], str]] = {
    "plainly": lambda groups, n: "\n".join(groups),
    "with gaps": lambda groups, n: "\n\n".join(groups),
    "b as a row": lambda groups, n: "\n".join(groups) + "\n\nrhs\n" + "1.5 " * n,
    "gaps, b as a row": lambda groups, n: "\n\n".join(groups) + "\n\n\n" + "1.5 " * n,
}


def _cost(text: str) -> tuple[float, float, str]:
    """Return the processor time, the peak of memory and what came of reading the text."""

    def read() -> str:
        try:
            return f"N = {darboux.read_system(text.encode()).matrix.shape[0]:,}"
        except darboux.AmbiguousInputError:
            return "a question"
        except darboux.InputError:
            return "refused"

    seconds = min(_processor_time(read) for _ in range(2))
    tracemalloc.start()
    result = read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak, result


def _by_calamine(path: Path) -> list[list[Any]]:
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def _processor_time(call: Callable[[], object]) -> float:
    begun = time.process_time()
    call()
    return time.process_time() - begun


if __name__ == "__main__":
    run(matrix_market, xlsx, growth)
