"""`solve_banded` gives the same bits in plain Python and compiled."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import darboux
from darboux import gallery
from darboux.kernels import dispatch, payoff
from darboux.solving import quick
from darboux.solving.fused import solve_batch


def system(rng, p, q, dtype):
    """Draw a batch that may be dominant or not, sparse, badly scaled, singular or not finite."""
    n, columns = rng.integers(max(p, q) + 1, 30), rng.integers(1, 4)

    def draw(*shape):
        values = rng.normal(size=(2, *shape))
        values = values.round() if rng.random() < 0.3 else values
        return values[0] + 1j * values[1] if np.dtype(dtype).kind == "c" else values[0]

    ab, b = draw(3, p + q + 1, n), draw(3, n, columns) * rng.choice([0, 1, 1, 1, 1e-30])
    ab[:, q] += rng.choice([0, 3, -20])
    ab *= 10.0 ** (rng.integers(-9, 9, n) * (rng.random() < 0.2))
    ab[0, q, -1] *= rng.choice([1, 1, 1, 0, np.nan])
    return ab.astype(dtype), b.astype(dtype)


@pytest.mark.parametrize(
    ("dtype", "widths"),
    [
        (np.float64, [(2, 2)]),
        (np.float64, [(0, 0), (1, 1), (3, 0), (0, 2), (4, 1), (3, 5)]),
        (np.complex64, [(0, 0), (1, 1), (2, 3)]),
    ],
    ids=["unrolled", "general", "complex64"],
)
def test_both_ways_give_the_same_bits_and_doubt_the_same_systems(monkeypatch, dtype, widths):
    monkeypatch.setattr(dispatch, "UNROLLED", 2 if len(widths) == 1 else -1)
    rng = np.random.default_rng(0)
    cases = [(p, q, *system(rng, p, q, dtype)) for p, q in widths * (240 // len(widths))]

    def solve_all(large):
        monkeypatch.setattr(payoff, "LARGE", large)
        answers = [solve_batch(*case) for case in cases]
        assert bool(dispatch._loaded) == (large == 0)
        return [(x.tobytes(), doubtful) for x, doubtful in answers]

    plain = solve_all(np.inf)
    assert plain == solve_all(0)
    assert 0 < sum(len(doubtful) for _, doubtful in plain) < len(cases) * 3 / 2


def test_x_is_the_same_alone_in_a_batch_and_in_threads(monkeypatch):
    monkeypatch.setattr(payoff, "LARGE", 0)
    rng = np.random.default_rng(0)
    ab, b = rng.normal(size=(40, 5, 300)), rng.normal(size=(40, 300, 2))
    ab[:, 2] += 6
    ab[7, 2, 0] = 0  # This one needs a row exchange.
    darboux.solve_banded((2, 2), ab[0], b[0])
    monkeypatch.setattr(payoff, "LARGE", np.inf)  # That kernel stays, and no other is loaded.
    batch = darboux.solve_banded((2, 2), ab, b)
    with ThreadPoolExecutor(8) as pool:
        alone = pool.map(lambda s: darboux.solve_banded((2, 2), ab[s], b[s, :, 1]), range(40))
    assert np.array(list(alone)).tobytes() == batch[..., 1].tobytes()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_ordinary_systems_need_no_second_attempt(monkeypatch, dtype):
    monkeypatch.delattr(quick, "Solver")
    A, x = gallery.beam(8, False).matrix, np.arange(8.0)
    for scale in (1, 0):
        found = darboux.solve_banded((2, 2), A.ab.astype(dtype), (scale * (A @ x)).astype(dtype))
        assert found.dtype == dtype
        assert found == pytest.approx(scale * x, abs=1e4 * float(np.finfo(dtype).eps))


def test_single_precision_keeps_its_own_range_and_warning():
    ab = np.array([[1e-30]], np.float32)
    with pytest.raises(OverflowError, match="float32"):
        darboux.solve_banded((0, 0), ab, 1 / ab[0])
    with pytest.warns(RuntimeWarning, match="no digit"):
        darboux.solve_banded((0, 0), 1 / ab, ab[0])
    with pytest.warns(RuntimeWarning, match="no digit"):
        darboux.solve_banded(
            (2, 2), gallery.beam(400, False).matrix.ab.astype("f"), np.ones(400, "f")
        )


@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_the_residual_has_the_same_bits_both_ways(dtype):
    rng = np.random.default_rng(0)
    for _ in range(100):
        ab, B = system(rng, 2, 2, dtype)
        ab[1, rng.integers(5)] = 0  # The plain way skips this diagonal.
        A, found = darboux.BandedMatrix(2, 2, ab[1]), []
        for work in (0, 10**9):
            dispatch._loaded.clear()
            r = np.empty(A.n, dtype)
            found.append((dispatch.residual_of(A, work)(B[0, :, 0], B[1, :, 0], r), r.tobytes()))
        assert dispatch._loaded
        assert found[0] == found[1]
