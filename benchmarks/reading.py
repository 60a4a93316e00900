"""`read_system` beside `scipy.io.mmread` on a clean 30 MB file: `python -m benchmarks.reading`."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

import darboux
from benchmarks.measuring import best_times, show

N = 180_000  # a pentadiagonal matrix of this order takes 30 MB


def main() -> None:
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


if __name__ == "__main__":
    main()
