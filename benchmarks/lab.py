"""The stability map beside one factorization for each point: `python -m benchmarks.lab`."""

import numpy as np

import darboux
from benchmarks.measuring import best_times, show
from darboux import gallery
from darboux.stability import sweep

SIDE, SAMPLE = 200, 400


def main() -> None:
    A = gallery.constant_diagonals(30, 3, [1, 1, 1, 5, 1], False).matrix
    values = np.linspace(-1.5, 1.5, SIDE)
    rows, columns = np.random.default_rng(0).integers(SIDE, size=(2, SAMPLE))

    def whole_map() -> np.ndarray:
        return sweep(A, [values, values[:, None], 0.5]).values

    def one_by_one() -> list[float]:
        starts = ([values[j], values[i], 0.5] for i, j in zip(rows, columns, strict=True))
        return [darboux.factorize(A, start).growth for start in starts]

    np.testing.assert_allclose(whole_map()[rows, columns], one_by_one(), rtol=1e-9)
    ours, sample = best_times(whole_map, one_by_one, rounds=5)
    plain = sample * SIDE**2 / SAMPLE
    show(
        f"A {SIDE}×{SIDE} growth map, N = 30, p = 3",
        ["`sweep`, s", f"`factorize` at each point, from {SAMPLE}, s", "Speed ratio"],
        [[f"{ours:.3f}", f"{plain:.1f}", f"{plain / ours:.0f}"]],
    )


if __name__ == "__main__":
    main()
