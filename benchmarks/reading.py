"""`read_system` beside SciPy's and Calamine's readers: `python -m benchmarks.reading`."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl  # type: ignore[import-untyped, unused-ignore]
import scipy.io
import scipy.sparse
from python_calamine import CalamineWorkbook

import darboux
from benchmarks.measuring import best_times, run, show

N = 180_000  # a pentadiagonal matrix of this order takes 30 MB
SHEET_N = 1000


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


def _by_calamine(path: Path) -> list[list[Any]]:
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def _processor_time(call: Callable[[], object]) -> float:
    begun = time.process_time()
    call()
    return time.process_time() - begun


if __name__ == "__main__":
    run(matrix_market, xlsx)
