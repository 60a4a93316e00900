"""Time `read_system` against `scipy.io.mmread` on a clean 30 MB Matrix Market file."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

import darboux

N = 180_000  # a pentadiagonal matrix of this order takes 30 MB
ROUNDS = 7
TARGET = 0.2


def seconds(read: Callable[[Path], object], path: Path) -> float:
    start = time.perf_counter()
    read(path)
    return time.perf_counter() - start


def mmread(path: Path) -> scipy.sparse.coo_array:
    return scipy.io.mmread(path, spmatrix=False)


def main() -> None:
    diagonals = np.random.default_rng(0).standard_normal((5, N))
    A = scipy.sparse.dia_array((diagonals, range(-2, 3)), shape=(N, N)).tocsr()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "band.mtx"
        scipy.io.mmwrite(path, A)
        megabytes = path.stat().st_size / 1e6
        if (darboux.read_system(path).matrix != mmread(path)).nnz:
            raise SystemExit("The two readers disagree.")
        # In turns, so that both meet the same load on the machine.
        rounds = [
            (seconds(darboux.read_system, path), seconds(mmread, path)) for _ in range(ROUNDS)
        ]
    ours, theirs = np.median(rounds, axis=0)
    print("| Task | `read_system` | `scipy.io.mmread` | Speed ratio | Target |")
    print("|---|---|---|---|---|")
    print(
        f"| Read {megabytes:.0f} MB of Matrix Market | {ours:.3f} s | {theirs:.3f} s "
        f"| {theirs / ours:.2f} | ≥ {TARGET} |"
    )


if __name__ == "__main__":
    main()
